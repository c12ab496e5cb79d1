using EdgeEstimator.Design.Models;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting;

/// <summary>Finds the model of a log: its failure codes, its outliers, the likeliest preset and noises, and the gate.</summary>
internal static class ModelFitter
{
    public const int LeastReadings = 20;

    private const int MostRounds = 4;

    /// <summary>Beyond this the variances are more than a model file may hold.</summary>
    private const double LargestNoise = 1e23;

    /// <summary>Presets are compared on an excerpt, and only the winner is fitted to the whole log.</summary>
    private const int ExcerptRows = 6000;
    private const int OscillatorRows = 1600;

    /// <summary>The least weight of the past. The robust judge measures by the sensor's noise, which must not vanish beside the plant's.</summary>
    private const double LeastRobustMemory = 0.1;
    private const double LeastPlainMemory = 1e-3;

    private static readonly PlantKind[] Integrators = [PlantKind.RandomWalk, PlantKind.ConstantVelocity, PlantKind.ConstantAcceleration];

    /// <param name="intervals">The seconds before each row.</param>
    /// <param name="readings">The reading of each row, or NaN.</param>
    /// <param name="plant">The preset, or null to choose it.</param>
    /// <param name="estimator">Null for the better of adaptive and robust. For kalman the fit is plain maximum likelihood, since that filter fuses outliers too.</param>
    /// <param name="source">What messages call the log.</param>
    /// <exception cref="InputException">The log has too few readings, or they never change.</exception>
    public static FittedModel Fit(double[] intervals, double[] readings, PlantKind? plant, EstimatorKind? estimator, string source)
    {
        if (estimator == EstimatorKind.Adaptive && plant is not (null or PlantKind.ConstantVelocity))
        {
            throw new InputException("The adaptive estimator has its own ways of moving. Leave out --plant, or use --estimator robust.");
        }

        readings = [.. readings.Select(reading => ReadingScreen.IsSane(reading) ? reading : double.NaN)];
        double[] codes = FailureCodes.Find(RequireVaried(readings, source));
        Range rows = Array.FindIndex(readings, double.IsFinite)..(Array.FindLastIndex(readings, double.IsFinite) + 1);
        var logged = new Series(intervals[rows], readings[rows], PeriodOf(intervals));
        Series raw = logged.Blank(row => codes.Contains(logged.Readings[row]));
        double[] usable = RequireVaried(raw.Readings, source);
        Turns? turns = Turns.Find(usable);
        raw = turns is null ? raw : raw with { Readings = turns.Unwrap(raw.Readings) };

        bool judges = estimator != EstimatorKind.Kalman;
        double leastNoise = Math.Max(judges ? Roughness.Resolution(usable) / Math.Sqrt(12) : 0, Math.Max(1e-9 * Roughness.UsualStep(Roughness.Steps(usable)), 1e-25));
        (Series clean, bool failsToZero) = judges ? CleanRepeatedly(raw, leastNoise, wraps: turns is not null) : (raw, true);
        var likelihood = new Likelihood(clean.Compact(), leastNoise, judges ? LeastRobustMemory : LeastPlainMemory);
        Candidate[] presets = FitPresets(likelihood, estimator == EstimatorKind.Adaptive ? null : plant);
        Candidate Refined(IEnumerable<Candidate> rivals)
        {
            // An oscillator's step over an odd interval is several times dearer than the others'.
            Candidate likeliest = Choose([.. rivals]);
            likeliest = (likeliest.Kind == PlantKind.Oscillator ? likelihood.On(likelihood.Series.Excerpt(2 * ExcerptRows, 4)) : likelihood).Refine(likeliest);
            return double.IsFinite(likeliest.Score) && likeliest.PlantNoise + (likeliest.SensorNoise / Math.Min(raw.Period * raw.Period, 1)) < LargestNoise
                ? likeliest with { FailsToZero = failsToZero }
                : throw new InputException($"No preset fits {source}: its times or readings are too far apart. Check --time and --value, or give a model.");
        }

        FittedModel fitted = estimator is EstimatorKind.Kalman or EstimatorKind.Scoo
            ? new FittedModel(Refined(presets), estimator.Value, raw.Period)
            : new EstimatorChoice(raw, clean, likelihood, plant).Choose(estimator, Choose(presets), Refined(presets.Where(preset => preset.Kind != PlantKind.RandomWalk || plant == PlantKind.RandomWalk)));
        int present = logged.Readings.Count(double.IsFinite), kept = clean.Readings.Count(double.IsFinite);
        return fitted with
        {
            FailureCodes = codes,
            Turns = turns,
            FirstReading = clean.Readings.First(double.IsFinite),
            Rows = logged.Count,
            Missing = logged.Count - present,
            Coded = present - usable.Length,
            Outliers = usable.Length - kept,
        };
    }

    /// <summary>The likeliest of some presets of the integrating kind.</summary>
    public static Candidate Likeliest(Likelihood likelihood, params PlantKind[] kinds) => Choose(FitIntegrators(likelihood, kinds));

    private static double[] RequireVaried(double[] readings, string source)
    {
        double[] present = [.. readings.Where(double.IsFinite)];
        return present.Length < LeastReadings
            ? throw new InputException($"{source} has {present.Length} usable reading{(present.Length == 1 ? "" : "s")}: too few to fit a model to, which takes at least {LeastReadings}. Record for longer, or give replay a --model.")
            : present.Min() == present.Max()
            ? throw new InputException($"Every reading in {source} is {present[0]}, and constant data shows no noise to fit. Check --value, or record while the target moves.")
            : present;
    }

    /// <summary>The usual interval, to three digits unless the log keeps to a finer one.</summary>
    private static double PeriodOf(double[] intervals)
    {
        double[] steps = [.. intervals.Where(interval => interval > 0).DefaultIfEmpty(1)];
        double median = ArrayStatistics.OrderStatisticInplace(steps, (steps.Length + 1) / 2);
        bool regular = 10 * steps.Count(step => Math.Abs(step - median) < 1e-7 * median) > 7 * steps.Length;
        return Math.Clamp(regular ? FittedModel.Round(median, 8) : FittedModel.Round(steps.Where(step => Math.Abs(step - median) < 0.3 * median).Average(), 3), 1e-6, 1e9);
    }

    /// <summary>Outliers are found with a model and a model is fitted without them, in turns, starting from a quick filter.</summary>
    private static (Series Clean, bool FailsToZero) CleanRepeatedly(Series raw, double leastNoise, bool wraps)
    {
        double[] readings = raw.Compact().Readings;
        PlantKind kind = Roughness.Noise(readings, 3) < 0.5 * Roughness.Noise(readings, 2) ? PlantKind.ConstantAcceleration : PlantKind.ConstantVelocity;
        double noise = Math.Max(Roughness.Noise(readings, Presets.Order(kind)), leastNoise);
        var model = new Candidate(kind, noise * Candidate.NoiseFor(kind, 1, raw.Period), noise);
        bool failsToZero = !wraps && new Zeros(readings, noise).AreFailures();
        Series clean = raw;
        for (int round = 0, keptBefore = -1; round < MostRounds; round++)
        {
            Series next = Hindsight.Clean(raw, model with { FailsToZero = failsToZero }), compact = next.Compact();
            if (compact.Count - (4 * compact.Breaks.Count(jump => jump)) < LeastReadings / 2 || compact.Readings.Min() == compact.Readings.Max())
            {
                break;
            }

            clean = next;
            if (round == MostRounds - 1 || Math.Abs(compact.Count - keptBefore) <= 0.004 * compact.Count)
            {
                break;
            }

            keptBefore = compact.Count;
            model = Likeliest(new Likelihood(compact, leastNoise, LeastRobustMemory), Integrators);
            if (!double.IsFinite(model.Score))
            {
                break;
            }
        }

        return (clean, failsToZero);
    }

    private static Candidate[] FitIntegrators(Likelihood whole, PlantKind[] kinds) =>
        [.. kinds.AsParallel().AsOrdered().Select(whole.On(whole.Series.Excerpt(ExcerptRows, 4)).Maximise)];

    private static Candidate[] FitPresets(Likelihood whole, PlantKind? asked)
    {
        Candidate[] integrators = FitIntegrators(whole, asked is null or PlantKind.Oscillator ? Integrators : [asked.Value]);
        if (asked is not (null or PlantKind.Oscillator) || OscillatorSearch.Find(whole.On(whole.Series.Excerpt(OscillatorRows, 2)), whole.Series, Choose(integrators), asked is not null) is not { } oscillator)
        {
            return integrators;
        }

        oscillator = whole.On(whole.Series.Excerpt(ExcerptRows, 4)).Evaluate(oscillator).Scaled;
        return asked is null ? [.. integrators, oscillator] : [oscillator];
    }

    /// <summary>The likeliest, less a handicap for states and numbers that a simpler preset does without.</summary>
    private static Candidate Choose(Candidate[] rivals) => rivals.MaxBy(rival => rival.Score - rival.Kind switch
    {
        PlantKind.RandomWalk => 0,
        PlantKind.ConstantVelocity => 1,
        PlantKind.ConstantAcceleration => 5,
        _ => 15,
    })!;
}
