using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// A log with its readings sorted into failure codes, false readings and good ones, before any model is chosen for it.
/// </summary>
internal sealed class SortedLog
{
    public const int LeastReadings = 20;

    private const int MostRounds = 4;

    /// <summary>A sensor that gives a real reading less often than this is of no use.</summary>
    private const double Alive = 0.15;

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
        (Codes, Turns) = FindCodesAndTurns(Logged, mayWrap ? Turns.Find : _ => null);
        Codes = log.Truths is null ? Codes : [.. Codes.Where(code => !IsTrue(code, Logged.Readings, log.Truths[rows]))];
        Series usable = Logged.Blank(row => Codes.Contains(Logged.Readings[row]));
        Raw = Turns?.Unwrap(usable) ?? usable;

        double[] present = [.. usable.Readings.Where(double.IsFinite)];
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
        (Clean, FailsToZero) = judges ? CleanRepeatedly(Raw.Blank(row => isFalse[row])) : (Raw, true);
    }

    /// <summary>The seconds from the log's first row to its first reading.</summary>
    public double Start { get; }

    /// <summary>The rows from the first reading to the last.</summary>
    public Series Logged { get; }

    /// <summary>The same without failure codes, and with whole turns added so that they run on.</summary>
    public Series Raw { get; }

    /// <summary>The same without false readings, and with a break at each jump.</summary>
    public Series Clean { get; }

    /// <summary>Each reading less its true value; null if the log has no truth.</summary>
    public Series? Errors { get; }

    public double[] Codes { get; }

    public Turns? Turns { get; }

    public bool FailsToZero { get; }

    /// <summary>
    /// Whether nearly every reading is a failure code, or a value that drivers give for one with nothing
    /// but spikes beside it.
    /// </summary>
    public bool IsDead
    {
        get
        {
            int present = Logged.Readings.Count(double.IsFinite),
                usable = Raw.Readings.Count(double.IsFinite);
            int[] customary =
            [
                .. Enumerable
                    .Range(0, Raw.Count)
                    .Where(row => FailureCodes.IsCustomary(Logged.Readings[row]) && !double.IsNaN(Raw.Readings[row])),
            ];
            int others = usable - customary.Length,
                believed =
                    Clean.Readings.Count(double.IsFinite) - customary.Count(row => !double.IsNaN(Clean.Readings[row]));
            bool isFailing = others == 0 ? customary.Any(row => Logged.Readings[row] > 1) : 2 * believed < others;
            return usable < Alive * present || (others < Alive * present && isFailing);
        }
    }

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

    /// <summary>
    /// At its seam a counter gives values that look like codes, while a real code may lie outside any
    /// turn and so hide it.
    /// </summary>
    private static (double[] Codes, Turns? Turns) FindCodesAndTurns(Series logged, Func<Series, Turns?> findTurns)
    {
        double[] readings = [.. logged.Readings.Where(double.IsFinite)],
            codes = FailureCodes.Find(readings);
        Turns? turns = findTurns(logged);
        codes = turns is null ? codes : [.. codes.Where(code => FailureCodes.IsLeaptTo(code, readings, turns))];

        // A sensor that gives nothing but codes is dead, which the verdict on its log will say.
        double[] rest = [.. readings.Where(reading => !codes.Contains(reading))];
        return rest.Length < LeastReadings || rest.Min() == rest.Max()
            ? ([], turns)
            : (
                codes,
                turns
                    ?? (codes.Length > 0 ? findTurns(logged.Blank(row => codes.Contains(logged.Readings[row]))) : null)
            );
    }

    /// <summary>
    /// Outliers are found with a model and a model is fitted without them, in turns, starting from a quick filter.
    /// </summary>
    private (Series Clean, bool FailsToZero) CleanRepeatedly(Series raw)
    {
        double[] readings = raw.Compact().Readings;
        PlantKind kind =
            Roughness.Noise(readings, 3) < 0.5 * Roughness.Noise(readings, 2)
                ? PlantKind.ConstantAcceleration
                : PlantKind.ConstantVelocity;
        double noise = Math.Max(Roughness.Noise(readings, Presets.Order(kind)), LeastNoise);
        var model = new Candidate(kind, noise * Candidate.NoiseFor(kind, 1, raw.Period), noise);
        bool failsToZero = Turns is null && new Zeros(Raw.Compact().Readings, noise).AreFailures();
        Series clean = raw;
        for (int round = 0, keptBefore = -1; round < MostRounds; round++)
        {
            Series next = Hindsight.Clean(raw, model with { FailsToZero = failsToZero }),
                compact = next.Compact();
            if (compact.Count - (4 * compact.Breaks.Count(jump => jump)) < LeastReadings / 2)
            {
                break;
            }

            clean = next;
            if (round == MostRounds - 1 || Math.Abs(compact.Count - keptBefore) <= 0.004 * compact.Count)
            {
                break;
            }

            keptBefore = compact.Count;
            model = ModelFitter.Likeliest(
                new Likelihood(compact, LeastNoise, ModelFitter.LeastRobustMemory),
                ModelFitter.Integrators
            );
            if (!double.IsFinite(model.Score))
            {
                break;
            }
        }

        return (clean, failsToZero);
    }
}
