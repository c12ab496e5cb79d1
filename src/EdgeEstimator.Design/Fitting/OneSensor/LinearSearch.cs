using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>Finds the plant's noise and the gate of the linear estimators.</summary>
/// <param name="trial">What scores a candidate on the log as it is.</param>
/// <param name="good">Stretches of its good readings.</param>
/// <param name="plant">The preset that was asked for, if one was.</param>
internal sealed class LinearSearch(Trial trial, Series good, PlantKind? plant)
{
    private const int Generations = 5;

    /// <summary>The shares of the error that a wider gate, and a quicker filter, must get down to.</summary>
    private const double GateGain = 0.95;
    private const double ClearGain = 0.8;

    private static readonly double[] WiderGates = [6, 9, 15, 30, 100, 1000];
    private static readonly double[] QuickMemories = [0.03, 0.15, 0.5, 1.5, 4];

    /// <param name="likeliest">The likeliest preset, if the sensor's noise is white.</param>
    /// <param name="sensor">The sensor's errors, if they are known.</param>
    /// <param name="estimator">The estimator.</param>
    public Candidate Find(Candidate likeliest, Candidate? sensor, EstimatorKind estimator)
    {
        Candidate[] shapes =
        [
            .. new[]
            {
                likeliest,
                plant is null ? likeliest with { Kind = PlantKind.ConstantVelocity, CentreNoise = null } : likeliest,
            }.Distinct(),
        ];
        Candidate start = sensor is null
            ? likeliest
            : shapes
                .Select(shape => FindPlant(shape.WithErrorsOf(sensor), estimator))
                .MinBy(model => trial.Error(model, estimator))!;
        if (estimator != EstimatorKind.Robust || trial.RejectsLittle(start))
        {
            return start;
        }

        // Real motion has heavier tails than a Gaussian, so the likeliest model may reject good readings when they matter.
        (Candidate Model, double Error) gated = Gated(start);
        Candidate shape = shapes[^1].WithErrorsOf(start);
        (Candidate Model, double Error) quick =
            shape.Kind == PlantKind.Oscillator
                ? gated
                : Gated(
                    Try(QuickMemories.Select(memory => shape.Remembering(memory, good.Period)))
                        .MinBy(tried => tried.Error)
                        .Model
                );
        return quick.Error < ClearGain * gated.Error ? quick.Model : gated.Model;
    }

    private (Candidate Model, double Error) Gated(Candidate model) =>
        Try(WiderGates.Select(gate => model with { Gate = gate }).Prepend(model))
            .Aggregate((best, wider) => wider.Error < GateGain * best.Error ? wider : best);

    private (Candidate Model, double Error)[] Try(IEnumerable<Candidate> models) =>
        [
            .. models
                .ToArray()
                .AsParallel()
                .AsOrdered()
                .Select(model => (model, trial.Error(model, EstimatorKind.Robust))),
        ];

    /// <summary>By its likelihood, or by the error where the truth is known.</summary>
    private Candidate FindPlant(Candidate shape, EstimatorKind estimator)
    {
        Candidate At(double[] point) => shape.Remembering(Math.Exp(Math.Clamp(point[0], -6, 10)), good.Period);
        double Cost(double[] point) =>
            trial.Errors is null ? -At(point).LogLikelihood(good) : trial.Error(At(point), estimator);
        return At(
            Evolution.Minimise(Cost, Enumerable.Range(-3, 11).Select(log => (double[])[log]), [0.4], Generations).Point
        );
    }
}
