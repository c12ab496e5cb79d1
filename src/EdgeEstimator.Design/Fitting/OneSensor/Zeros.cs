using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Tells whether a sensor fails to zero. If it does, the readings leap there and soon come back to the
/// track that they left.
/// </summary>
/// <param name="readings">The readings, without those that are missing.</param>
/// <param name="noise">The deviation of a good reading.</param>
internal sealed class Zeros(double[] readings, double noise)
{
    /// <summary>
    /// As in the core: readings within this many deviations of zero could be noise alone, and so many
    /// in a row are believed.
    /// </summary>
    private const double Band = 4.5;
    private const int LongestFailure = 64;

    /// <summary>
    /// A track that has come back is off by less than this many deviations, and this many times its usual travel.
    /// </summary>
    private const double NoiseReach = 6;
    private const double TravelReach = 4;

    /// <summary>A sensor that was dead for long stretches of a fifth of the time would have been thrown away.</summary>
    private const double CommonShare = 0.2;

    private readonly Dictionary<int, double> _travels = [];

    /// <summary>
    /// Whether runs of zeros last too long to be failures, or too long for the share of the log that they
    /// fill: a load is off.
    /// </summary>
    public static bool AreSpells(double middlingRun, double share) =>
        middlingRun > (share > CommonShare ? Excursions.Brief : LongestFailure);

    public bool AreFailures()
    {
        Range[] runs =
        [
            .. Runs(atZero: true).Where(run => run.Start.Value > 0 && run.End.Value < readings.Length && IsLeap(run)),
        ];
        Range[] failures = [.. runs.Where(Resumes)];

        // Spikes land on zero by chance, about as often as they land just beside it.
        bool IsBeside(int row) => !IsZero(readings[row]) && IsZero(readings[row] / 3) && !IsZero(readings[row - 1] / 6);
        return 2 * failures.Length > runs.Length
            && !AreSpells(runs.Select(run => (double)Length(run)).Median(), (double)runs.Sum(Length) / readings.Length)
            && failures.Sum(Length) > 1 + Enumerable.Range(1, readings.Length - 1).Count(IsBeside);
    }

    private static int Length(Range run) => run.End.Value - run.Start.Value;

    private bool IsZero(double reading) => Math.Abs(reading) <= Band * noise;

    private double Before(Range run) => readings[run.Start.Value - 1];

    private bool IsLeap(Range run) =>
        Math.Abs(Before(run)) > (2 * Band * noise) + (TravelReach * Travel(1)) && Before(run) * readings[run.End] > 0;

    private bool Resumes(Range run) =>
        Length(run) <= LongestFailure
        && Math.Abs(readings[run.End] - Before(run)) < (NoiseReach * noise) + (TravelReach * Travel(Length(run) + 1));

    private IEnumerable<Range> Runs(bool atZero)
    {
        for (int first = 0, end; first < readings.Length; first = end + 1)
        {
            end = Array.FindIndex(readings, first, reading => IsZero(reading) != atZero) is >= 0 and int other
                ? other
                : readings.Length;
            if (end > first)
            {
                yield return first..end;
            }
        }
    }

    /// <summary>How far the signal usually goes in a number of readings, while it stays clear of zero.</summary>
    private double Travel(int steps)
    {
        if (!_travels.TryGetValue(steps, out double travel))
        {
            double[] distances =
            [
                .. Runs(atZero: false)
                    .Select(run => readings[run])
                    .SelectMany(run => run.Skip(steps).Zip(run, (later, earlier) => Math.Abs(later - earlier))),
            ];
            _travels[steps] = travel =
                distances.Length > 0 ? ArrayStatistics.MedianInplace(distances)
                : steps == 1 ? 0
                : 2 * Travel(steps / 2);
        }

        return travel;
    }
}
