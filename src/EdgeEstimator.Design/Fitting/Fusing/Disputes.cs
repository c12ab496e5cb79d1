using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>
/// The times when two position sensors disagree outright. Alone, a long false run cannot be told from a jump and back,
/// and beside another sensor it can.
/// </summary>
internal sealed class Disputes
{
    /// <summary>
    /// The two dispute if they differ by eight deviations, and by this share of the target's travel, which a
    /// delay cannot explain.
    /// </summary>
    private const double Deviations = 8;
    private const double TravelShare = 0.5;

    private readonly List<(double Start, double End)> _runs = [];

    public Disputes(Course first, Course other)
    {
        double[] beside = first.At(other, 0).Positions;
        int[] rows = [.. Enumerable.Range(0, beside.Length).Where(row => !double.IsNaN(beside[row]))];
        double travel = rows.Select(row => beside[row]).InterquartileRange(),
            ratio = travel / rows.Select(row => other.Positions[row]).InterquartileRange();

        // The other may be in another unit, which is not known yet.
        (double[] Differences, double Deviation) Under(double factor)
        {
            double[] differences = [.. beside.Zip(other.Positions, (mine, theirs) => mine - (factor * theirs))];
            double middle = rows.Select(row => differences[row]).Median();
            return (
                [.. differences.Select(difference => difference - middle)],
                rows.Select(row => Math.Abs(differences[row] - middle)).Median() / 0.674
            );
        }

        (double[] apart, double deviation) = new[] { 1, ratio, -ratio }
            .Where(factor => double.IsFinite(factor) && factor != 0)
            .Select(Under)
            .MinBy(trial => trial.Deviation);
        double reach = Math.Max(Deviations * deviation, TravelShare * travel);
        bool wasApart = false;
        foreach (int row in reach > 0 ? rows : [])
        {
            bool isApart = Math.Abs(apart[row]) > reach;
            _runs.AddRange(isApart && !wasApart ? [(other.Times[row], 0)] : []);
            if (isApart)
            {
                _runs[^1] = (_runs[^1].Start, other.Times[row]);
            }

            wasApart = isApart;
        }
    }

    /// <summary>A course without them.</summary>
    public Course Outside(Course course) => course.Where(row => RunAt(course.Times[row], 0) is null);

    /// <summary>
    /// How many readings a sensor should wait before it follows a jump, if the other saw hardly any
    /// of its jumps; else 0.
    /// </summary>
    public int JumpReadings(SortedLog log)
    {
        double time = log.Start - log.Clean.Intervals[0],
            period = log.Raw.Period;
        double[] jumps =
        [
            .. log
                .Clean.Intervals.Select(interval => time += interval)
                .ToArray()
                .Where((_, row) => row > 0 && log.Clean.Breaks[row]),
        ];

        // A false run begins and ends with a jump of the same sensor. If the other ends it, that one was only late.
        double[] lengths =
        [
            .. jumps
                .Select(jump => RunAt(jump, 4 * period))
                .OfType<(double Start, double End)>()
                .CountBy(run => run)
                .Where(run => run.Value > 1)
                .Select(run => run.Key.End - run.Key.Start),
        ];
        return 2 * lengths.Length > 0.7 * jumps.Length ? (int)Math.Min(2 * ((lengths.Max() / period) + 1), 10_000) : 0;
    }

    private (double Start, double End)? RunAt(double time, double slack)
    {
        int next = _runs.BinarySearch((time + slack, double.PositiveInfinity));
        int at = (next < 0 ? ~next : next) - 1;
        return at >= 0 && time <= _runs[at].End + slack ? _runs[at] : null;
    }
}
