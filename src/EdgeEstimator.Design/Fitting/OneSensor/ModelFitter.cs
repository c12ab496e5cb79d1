using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Finds the model of a log: its failure codes, its outliers, the likeliest preset and noises, and the gate.
/// </summary>
internal static class ModelFitter
{
    /// <summary>Beyond this the variances are more than a model file may hold.</summary>
    private const double LargestNoise = 1e23;

    /// <summary>Presets are compared on an excerpt, and only the winner is fitted to the whole log.</summary>
    private const int ExcerptRows = 6000;
    private const int OscillatorRows = 1600;

    /// <summary>
    /// The least weight of the past. The robust judge measures by the sensor's noise, which must not
    /// vanish beside the plant's.
    /// </summary>
    private const double LeastRobustMemory = 0.1;
    private const double LeastPlainMemory = 1e-3;

    private static readonly PlantKind[] Integrators =
    [
        PlantKind.RandomWalk,
        PlantKind.ConstantVelocity,
        PlantKind.ConstantAcceleration,
    ];

    /// <param name="log">The log. If it has true values, the sensor's errors are learnt from those.</param>
    /// <param name="request">What is asked for.</param>
    /// <exception cref="InputException">A log has too few readings, or they never change.</exception>
    public static FittedModel Fit(Recording log, FitRequest request)
    {
        (PlantKind? plant, EstimatorKind? estimator) = request;
        Recording? still = request.Still;
        if (estimator == EstimatorKind.Adaptive && plant is not (null or PlantKind.ConstantVelocity))
        {
            throw new InputException(
                "The adaptive estimator has its own ways of moving. Leave out --plant, or use --estimator robust."
            );
        }

        if (estimator == EstimatorKind.Scoo && (still is not null || log.Truths is not null))
        {
            throw new InputException(
                "scoo cannot carry a sensor's drift. Leave out --still and --truth, or choose another --estimator."
            );
        }

        bool judges = estimator != EstimatorKind.Kalman;
        request.Progress?.Invoke("Finding false readings");
        var sorted = new SortedLog(log, judges, mayWrap: plant != PlantKind.Oscillator);
        Series raw = sorted.Raw;
        Likelihood likelihood = LikelihoodOf(sorted, judges);
        request.Progress?.Invoke("Comparing ways of moving");
        PlantKind? asked = estimator == EstimatorKind.Adaptive ? null : plant;
        Candidate[] presets = FitPresets(likelihood, asked, maySwing: sorted.Turns is null);
        SensorErrors? errors =
            still is not null ? SensorErrors.AtRest(still, sorted)
            : sorted.Errors is not null ? SensorErrors.AgainstTruth(sorted, log.Source)
            : null;
        request.Progress?.Invoke("Tuning the estimator");

        // A random walk gives no velocity, so only a plain fit takes one unasked.
        bool isPlain = estimator is EstimatorKind.Kalman or EstimatorKind.Scoo;
        Candidate likeliest = Choose([
            .. presets.Where(preset =>
                (isPlain && errors is null) || preset.Kind != PlantKind.RandomWalk || plant == preset.Kind
            ),
        ]);

        // An oscillator's step over an odd interval is several times dearer than the others'.
        int rows =
            likeliest.Kind == PlantKind.Oscillator ? 2 * ExcerptRows
            : isPlain ? int.MaxValue
            : 5 * ExcerptRows;
        likeliest = likelihood.On(likelihood.Series.Excerpt(rows, 4)).Refine(likeliest);
        if (
            !double.IsFinite(likeliest.Score)
            || !(likeliest.PlantNoise + (likeliest.SensorNoise / Math.Min(raw.Period * raw.Period, 1)) < LargestNoise)
        )
        {
            throw new InputException(
                $"No preset fits {log.Source}: its times or readings are too far apart. Check --time and --value, or give a model."
            );
        }

        bool failsToZero = !judges || sorted.Account.IsSilentAtZero || errors?.FailsToZero == true;
        likeliest = likeliest with
        {
            FailsToZero = failsToZero,
            DetectsStuck = !judges || !sorted.Account.RepeatsAtRest,
            JumpReadings = Math.Max(sorted.Account.JumpReadings(failsToZero), errors?.JumpReadings ?? 0),
        };
        var choice = new EstimatorChoice(sorted, likelihood, plant);
        FittedModel fitted = choice.Choose(estimator, likeliest, errors?.Model);
        fitted =
            isPlain || errors is null
                ? fitted
                : Calibration.Choose(sorted, choice.Choose(estimator, likeliest, null), fitted);
        int present = sorted.Logged.Readings.Count(double.IsFinite),
            usable = raw.Readings.Count(double.IsFinite);
        return fitted with
        {
            FailureCodes = [.. sorted.Codes.Union(errors?.Codes ?? []).Order()],
            Turns = sorted.Turns
                ?? (plant is PlantKind.Oscillator || fitted.Model.Kind == PlantKind.Oscillator ? null : errors?.Turns),
            Log = sorted,
            Errors = errors,
            IsConstrained = plant is not null || estimator is not null,
            FirstReading = sorted.Clean.Readings.First(double.IsFinite),
            Rows = raw.Count,
            Missing = raw.Count - present,
            Coded = present - usable,
            Outliers = judges ? sorted.Account.Strays : 0,
        };
    }

    /// <summary>The likelihood of a log's good readings.</summary>
    public static Likelihood LikelihoodOf(SortedLog log, bool judges) =>
        new(log.Clean.Compact(), log.LeastNoise, judges ? LeastRobustMemory : LeastPlainMemory);

    /// <summary>The likeliest of some presets of the integrating kind.</summary>
    public static Candidate Likeliest(Likelihood likelihood, params PlantKind[] kinds) =>
        Choose(FitIntegrators(likelihood, kinds));

    private static Candidate[] FitIntegrators(Likelihood whole, PlantKind[] kinds) =>
        [.. kinds.AsParallel().AsOrdered().Select(whole.On(whole.Series.Excerpt(ExcerptRows, 4)).Maximise)];

    private static Candidate[] FitPresets(Likelihood whole, PlantKind? asked, bool maySwing)
    {
        bool isOpen = asked is null or PlantKind.Oscillator;
        Candidate[] integrators = FitIntegrators(whole, isOpen ? Integrators : [asked!.Value]);
        Likelihood part = whole.On(whole.Series.Excerpt(OscillatorRows, 2));
        Candidate? oscillator =
            maySwing && isOpen
                ? OscillatorSearch.Find(part, whole.Series, Choose(integrators), asked is not null)
                : null;
        if (oscillator is null)
        {
            return integrators;
        }

        oscillator = whole.On(whole.Series.Excerpt(ExcerptRows, 4)).Evaluate(oscillator).Scaled;
        return asked is null ? [.. integrators, oscillator] : [oscillator];
    }

    /// <summary>The likeliest, less a handicap for states and numbers that a simpler preset does without.</summary>
    private static Candidate Choose(Candidate[] rivals) =>
        rivals.MaxBy(rival =>
            rival.Score
            - rival.Kind switch
            {
                PlantKind.RandomWalk => 0,
                PlantKind.ConstantVelocity => 1,
                PlantKind.ConstantAcceleration => 5,
                _ => 15,
            }
        )!;
}
