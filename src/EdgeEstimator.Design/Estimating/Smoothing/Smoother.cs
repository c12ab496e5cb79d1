using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating.Smoothing;

/// <summary>
/// Keeps every row of a replay, and then improves each estimate with the readings that came after it.
/// </summary>
internal abstract class Smoother : IDisposable
{
    /// <exception cref="InputException">The model's estimator cannot be smoothed.</exception>
    public static Smoother For(Model model, Pacer pacer) =>
        model.Design.CreateSmoother(pacer.Estimator)
        ?? pacer.Estimator switch
        {
            AdaptiveEstimator adaptive => new TwoWaySmoother(model, adaptive),

            LinearFilter filter
                when model.Definition is not { Settings.Kind: EstimatorKind.Scoo, Plant.ANoise.Count: > 0 } =>
                new LinearSmoother(model.Definition.WithDriftStates(), pacer, filter),
            _ => throw new InputException(
                "--smooth needs a linear plant with a fixed A, and the adaptive, fusion, robust, kalman, scoo or joint estimator with gaps = \"coast\". Leave it out for this model."
            ),
        };

    /// <summary>Keeps the row that the estimator has just taken in.</summary>
    public abstract void Add(ReplayRow row, double[]? inputs);

    /// <summary>Replaces the states and deviations of all rows by smoothed ones.</summary>
    public abstract IEnumerable<ReplayRow> Smooth(Action<double> progress);

    public abstract void Dispose();
}
