using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// A log with its readings sorted into failure codes, false readings and good ones, before any model is chosen for it.
/// </summary>
internal sealed class SortedLog
{
    public const int LeastReadings = 20;

    /// <param name="log">The log.</param>
    /// <param name="judges">False to keep outliers, for a filter that fuses them.</param>
    /// <param name="mayWrap">False for a plant that cannot take readings that wrap.</param>
    /// <exception cref="InputException">The log has too few readings, or they never change.</exception>
    public SortedLog(Recording log, bool judges, bool mayWrap)
    {
        double[] readings = [.. log.Readings.Select(reading => ReadingScreen.IsSane(reading) ? reading : double.NaN)];
        RequireVaried(readings, log.Source);
        Range rows = Array.FindIndex(readings, double.IsFinite)..(Array.FindLastIndex(readings, double.IsFinite) + 1);
        Start = log.Intervals[..(rows.Start.Value + 1)].Sum();
        Logged = new Series(log.Intervals[rows], readings[rows], PeriodOf(log.Intervals));
        Account = new Account(Logged, mayWrap, code =>
            log.Truths is { } known && IsTrue(code, Logged.Readings, known[rows])
        );
        Series usable = Logged.Blank(row => Codes.Contains(Logged.Readings[row]));
        double[] present = [.. Logged.Readings.Where(double.IsFinite)];
        LeastNoise = Math.Max(
            judges ? Roughness.Resolution(present) / Math.Sqrt(12) : 0,
            Math.Max(1e-9 * Roughness.UsualStep(Roughness.Steps(present)), 1e-25)
        );
        if (log.Truths is { } truths)
        {
            double Error(double reading, double truth) =>
                ReadingScreen.IsSane(reading - truth)
                    ? Circle.Difference(reading, truth, Turns?.Length ?? 0)
                    : double.NaN;
            Errors = usable with { Readings = [.. usable.Readings.Zip(truths[rows], Error)] };
        }

        bool[] isFalse = Errors is null ? new bool[Raw.Count] : SensorErrors.FindFalse(Errors.Readings, LeastNoise);
        Clean = judges ? Account.Clean.Blank(row => isFalse[row]) : Raw;
        Clean = Clean.Readings.Count(double.IsFinite) < LeastReadings / 2 ? Raw : Clean;
    }

    public Account Account { get; }

    /// <summary>The seconds from the log's first row to its first reading.</summary>
    public double Start { get; }

    /// <summary>The rows from the first reading to the last.</summary>
    public Series Logged { get; }

    /// <summary>The same without failure codes, and with whole turns added so that they run on.</summary>
    public Series Raw => Account.Raw;

    /// <summary>The same without false readings, and with a break at each jump.</summary>
    public Series Clean { get; }

    /// <summary>Each reading less its true value; null if the log has no truth.</summary>
    public Series? Errors { get; }

    public double[] Codes => Account.Codes;

    public Turns? Turns => Account.Turns;

    /// <summary>The least sensor noise that is believed.</summary>
    public double LeastNoise { get; }

    /// <summary>The usual interval, to three digits unless the log keeps to a finer one.</summary>
    public static double PeriodOf(double[] intervals)
    {
        double[] steps = [.. intervals.Where(interval => interval > 0).DefaultIfEmpty(1)];
        double median = ArrayStatistics.OrderStatisticInplace(steps, (steps.Length + 1) / 2);
        bool regular = 10 * steps.Count(step => Math.Abs(step - median) < 1e-7 * median) > 7 * steps.Length;
        return Math.Clamp(
            regular
                ? FittedModel.Round(median, 8)
                : FittedModel.Round(steps.Where(step => Math.Abs(step - median) < 0.3 * median).Average(), 3),
            1e-6,
            1e9
        );
    }

    /// <summary>A trial on stretches of the log that have so many rows in all.</summary>
    public Trial Trial(int rows, double noise, int jumpReadings) =>
        new(Raw.Excerpt(rows, 5), Clean.Excerpt(rows, 5), noise, jumpReadings) { Errors = Errors?.Excerpt(rows, 5) };

    /// <summary>
    /// Whether the target really is about where a value says, as nearly as it is for the other readings.
    /// </summary>
    private static bool IsTrue(double value, double[] readings, double[] truths)
    {
        double Error(bool ofValue) =>
            readings
                .Zip(truths)
                .Where(row => (row.First == value) == ofValue)
                .Select(row => Math.Abs(row.First - row.Second))
                .Where(double.IsFinite)
                .Median();
        return Error(ofValue: true) <= 8 * Error(ofValue: false);
    }

    private static void RequireVaried(double[] readings, string source)
    {
        double[] present = [.. readings.Where(double.IsFinite)];
        if (present.Length < LeastReadings)
        {
            throw new InputException(
                $"{source} has {present.Length} usable reading{(present.Length == 1 ? "" : "s")}: too few to fit a model to, which takes at least {LeastReadings}. Record for longer, or give replay a --model."
            );
        }

        if (present.Min() == present.Max())
        {
            throw new InputException(
                $"There is no usable track: every reading in {source} is {present[0]}, and constant data shows no noise to fit. Check the sensor and --value, or record while the target moves."
            );
        }
    }
}
