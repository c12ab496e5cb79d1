using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Fusion;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>
/// Judges an aid's numbers by how well the estimate, carried on by the aid alone, foretells a reading about a second
/// later, when the sensor's error of the moment has died away. A plain likelihood would reward following that error.
/// </summary>
internal sealed class Forecast(FeedLog log, PositionFit position, Course path)
{
    private const double Lead = 1;
    private const double LeastLeadReadings = 4;

    private int Settling => Math.Min(SortedLog.LeastReadings, _aim.Points.Length / 4);

    private readonly Course _aim = position.Truth ?? Course.Of(position.Alone.Log!, position.Alone.Log!.Raw.Readings);

    /// <summary>The mean miss, and that of the better of two lazy forecasts: the last reading, moved or not.</summary>
    public (double Miss, double Lazy) Of(FittedFeed aid)
    {
        bool isExact = position.Truth is not null;
        Pairing.Pair[] pairs = new Pairing(_aim, path, (isExact ? 0 : position.Feed.Delay) - aid.Delay).Pairs;
        double lead = isExact ? 0 : Math.Max(Lead, LeastLeadReadings * _aim.Period);
        (double misses, double moved, double unmoved, int count, int now) = (0, 0, 0, 0, 0);
        var model = new FusedFit(path.Period, 0, [position.Feed with { Bias = null, IsBackup = false }, aid], 0);
        foreach ((Course.Point at, (_, FusionEstimator estimator)) in path.Points.Zip(model.Run(position.Column, log)))
        {
            for (; now < pairs.Length && pairs[now].Time <= at.Time + (0.01 * path.Period); now++)
            {
                // Leads of many lengths keep a steady swing from favouring any one. Every trial has the same.
                double share = 0.5 + (pairs[now].Time / _aim.Period * 0.618 % 1);
                int skipped = (int)Math.Ceiling(share * lead / _aim.Period);
                Pairing.Pair later = pairs[Math.Min(now + skipped, pairs.Length - 1)];
                bool isInside = _aim.Points[Settling].Time < at.Time && later.Time < _aim.Points[^Settling].Time;
                if (isInside && later.Stretch == at.Stretch && later.Time - at.Time <= (3 * lead) + path.Period)
                {
                    double ahead = later.Time - at.Time - position.Feed.Delay + aid.Delay;
                    double gap = estimator.Anchor.Follower.Filter.Foresee(ahead) - at.Position - (at.Velocity * ahead);
                    misses += Math.Abs(Circle.Difference(later.Apart, gap, position.Turn));
                    moved += Math.Abs(later.Apart - pairs[now].Apart);
                    unmoved += Math.Abs(later.Reading - pairs[now].Reading);
                    count++;
                }
            }
        }

        return (misses / count, Math.Min(moved, unmoved) / count);
    }
}
