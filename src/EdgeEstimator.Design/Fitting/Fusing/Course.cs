using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Fusion;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>The positions that one sensor gives over time. Those of an aid come from dead reckoning.</summary>
/// <param name="Points">In the order of their times, which are seconds from the log's first row.</param>
/// <param name="Period">The usual time between two.</param>
internal sealed record Course(Course.Point[] Points, double Period)
{
    /// <summary>Readings that lie more than this many periods apart have an outage between them.</summary>
    private const double LongestGap = 3.5;

    /// <summary>
    /// A position sensor's course, without the farthest reading, which a ranger repeats out of reach.
    /// </summary>
    public static Course Of(SortedLog log, IEnumerable<double> positions)
    {
        double time = log.Start - log.Raw.Intervals[0],
            farthest = log.Clean.Readings.Where(double.IsFinite).MaxBy(Math.Abs);
        IEnumerable<Point> rows = log.Raw.Intervals.Zip(positions, (gap, position) => new Point(time += gap, position));
        Point[] points = [.. rows.Where(point => !double.IsNaN(point.Position))],
            inReach = [.. points.Where(point => point.Position != farthest)];
        return new Course(inReach.Length < SortedLog.LeastReadings ? points : inReach, log.Raw.Period);
    }

    /// <summary>Integrates an aid as the core does, with a point for each row.</summary>
    public static Course Reckon(FeedLog log, Aid aid, double rowPeriod, double positionNoise)
    {
        Reckoner path = log.Measure == Measure.Rate ? new(aid, null, rowPeriod, 0) : new(null, aid, rowPeriod, 0);
        path.Reset();
        Point at = default;
        Point Step(double seconds, double reading)
        {
            path.Step(seconds, reading, reading, positionNoise * positionNoise);
            double position = at.Position + (at.Velocity * seconds) + path.Distance;
            return at = new(at.Time + seconds, position, at.Velocity + path.Gain, at.Stretch + (aid.IsLost ? 1 : 0));
        }

        return new Course([.. log.Log.Intervals.Zip(log.Log.Readings, Step)], rowPeriod);
    }

    /// <summary>This course at some rising times; NaN where it is not known.</summary>
    public IEnumerable<Point> At(IEnumerable<double> times)
    {
        int next = Math.Min(1, Points.Length - 1);
        foreach (double time in times)
        {
            while (next < Points.Length - 1 && Points[next].Time < time)
            {
                next++;
            }

            (Point before, Point after) = (Points[Math.Max(next - 1, 0)], Points[next]);
            double span = after.Time - before.Time,
                share = (time - before.Time) / span;
            bool isKnown = share is >= 0 and <= 1 && span < LongestGap * Period && before.Stretch == after.Stretch;
            double position = isKnown ? double.Lerp(before.Position, after.Position, share) : double.NaN;
            yield return new Point(time, position, 0, after.Stretch);
        }
    }

    /// <summary>A new stretch begins where the aid was lost. Different stretches cannot be compared.</summary>
    internal readonly record struct Point(double Time, double Position, double Velocity = 0, int Stretch = 0);
}
