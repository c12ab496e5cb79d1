using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>Fits only the motion of a log whose sensor is known, and chooses the estimator.</summary>
/// <param name="log">The log.</param>
/// <param name="errors">Its sensor.</param>
/// <param name="plant">The preset that was asked for, if one was.</param>
internal sealed class MotionFit(SortedLog log, SensorErrors errors, PlantKind? plant)
{
    private const int SearchRows = 5000;
    private const int TuningRows = 15_000;
    private const int Generations = 5;

    /// <summary>Errors within this factor of each other are alike.</summary>
    private const double Tie = 1.03;

    /// <summary>Hindsight drops about this share of readings whose noise is Gaussian.</summary>
    private const double FewFalseReadings = 0.002;

    /// <param name="asked">The estimator that was asked for, if one was.</param>
    /// <param name="likeliest">The likeliest preset if the sensor's noise were white.</param>
    public FittedModel Choose(EstimatorKind? asked, Candidate likeliest)
    {
        Candidate sensor = errors.Model;
        bool failsToZero = likeliest.FailsToZero || errors.FailsToZero;
        Candidate known = likeliest with
        {
            SensorNoise = sensor.SensorNoise,
            Drift = sensor.Drift,
            SlowDrift = sensor.SlowDrift,
            FailsToZero = failsToZero,
        };

        // At rest every leap is false, so that log shows how long a false run can be.
        int jumpReadings = new Leaps(log.Raw, log.Clean, likeliest.SensorNoise).JumpReadings(failsToZero);
        jumpReadings =
            log.Errors is null && !errors.FailsToZero
                ? Math.Max(jumpReadings, errors.LongestFalseRun + 1)
                : jumpReadings;
        bool holds = Roughness.Holds(log.Clean.Compact().Readings);
        Trial TrialOf(int rows, int stretches) =>
            new(
                log.Raw.Excerpt(rows, stretches),
                log.Clean.Excerpt(rows, stretches),
                sensor.SensorNoise,
                jumpReadings,
                holds
            )
            {
                Errors = log.Errors?.Excerpt(rows, stretches),
            };

        Trial search = TrialOf(SearchRows, 5),
            whole = TrialOf(TuningRows, 6);
        bool moves = Stillness.EverMoves(log.Clean.Compact(), errors.Deviation) || log.Errors is not null;
        FittedModel Adaptive()
        {
            var basis = new Candidate(PlantKind.ConstantVelocity, 0, sensor.SensorNoise)
            {
                Drift = sensor.Drift,
                SlowDrift = sensor.SlowDrift,
                FailsToZero = failsToZero,
                JumpReadings = jumpReadings,
            };
            return new FittedModel(
                new AdaptiveSearch(search, basis, log.LeastNoise, log.Raw.Period).FindMotion(moves),
                EstimatorKind.Adaptive,
                log.Raw.Period
            );
        }

        FittedModel Linear(EstimatorKind estimator)
        {
            Candidate[] shapes =
                plant is not null || known.Kind == PlantKind.ConstantVelocity
                    ? [known]
                    : [known, known with { Kind = PlantKind.ConstantVelocity, CentreNoise = null }];
            return new FittedModel(
                shapes
                    .Select(shape => FitLinear(shape, estimator, search))
                    .MinBy(fitted => whole.Error(fitted, estimator))!,
                estimator,
                log.Raw.Period
            );
        }

        if (asked is not null || plant is not null)
        {
            return asked == EstimatorKind.Adaptive ? Adaptive() : Linear(asked ?? EstimatorKind.Robust);
        }

        // Adaptive copes with what the log did not show, so robust gets only a tame log, and must explain it
        // better and err no more.
        FittedModel adaptive = Adaptive();
        bool isTame = log.Clean.Compact().Count > (1 - FewFalseReadings) * log.Raw.Compact().Count;
        if (!moves || !isTame || jumpReadings != likeliest.JumpReadings)
        {
            return adaptive;
        }

        FittedModel robust = Linear(EstimatorKind.Robust);
        bool isLikelier =
            whole.LogLikelihood(robust.Model, EstimatorKind.Robust)
            > whole.LogLikelihood(adaptive.Model, EstimatorKind.Adaptive);
        return
            isLikelier
            && whole.Error(robust.Model, EstimatorKind.Robust)
                < Tie * whole.Error(adaptive.Model, EstimatorKind.Adaptive)
            ? robust
            : adaptive;
    }

    /// <summary>
    /// The plant's noise by its likelihood, or by the error where the truth is known, and then the gate.
    /// </summary>
    private Candidate FitLinear(Candidate shape, EstimatorKind estimator, Trial trial)
    {
        Series good = log.Clean.Compact().Excerpt(SearchRows, 5);
        Candidate At(double[] point) =>
            shape with
            {
                PlantNoise =
                    shape.SensorNoise
                    * Candidate.NoiseFor(shape.Kind, Math.Exp(Math.Clamp(point[0], -6, 10)), good.Period),
            };
        double Cost(double[] point) =>
            trial.Errors is null ? -At(point).LogLikelihood(good) : trial.Error(At(point), estimator);
        Candidate best = At(
            Evolution.Minimise(Cost, Enumerable.Range(-3, 11).Select(log => (double[])[log]), [0.4], Generations).Point
        );
        return estimator == EstimatorKind.Robust
            ? GateTuning
                .Gates.Select(gate => best with { Gate = gate })
                .Aggregate((usual, wider) => Better(usual, wider, trial))
            : best;
    }

    private static Candidate Better(Candidate usual, Candidate wider, Trial trial) =>
        trial.Error(wider, EstimatorKind.Robust) < 0.97 * trial.Error(usual, EstimatorKind.Robust) ? wider : usual;
}
