namespace EdgeEstimator.Design.Estimating.Smoothing;

/// <summary>
/// Keeps every row of a replay, and then improves each estimate with the readings that came after it.
/// </summary>
internal abstract class Smoother : IDisposable
{
    /// <summary>Keeps the row that the estimator has just taken in.</summary>
    public abstract void Add(ReplayRow row, double[]? inputs);

    /// <summary>Replaces the states and deviations of all rows by smoothed ones.</summary>
    public abstract IEnumerable<ReplayRow> Smooth(Action<double> progress);

    public abstract void Dispose();
}
