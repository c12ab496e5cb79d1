namespace EdgeEstimator.Design.Estimating.Verdicts;

/// <summary>Watches a replay, and tells the user in the end what it saw.</summary>
internal abstract class Review
{
    /// <summary>Notes the step that the estimator has just made.</summary>
    public abstract void Add(ReplayRow row);

    public abstract IEnumerable<string> Say(IReadOnlyList<ChannelFacts> channels);
}

/// <summary>What is known of a channel from outside the estimator.</summary>
/// <param name="Name">What its column is called.</param>
/// <param name="Fit">What a fit to this very log found; null if the model came from elsewhere.</param>
/// <param name="IsWorseThanReadings">Whether true values show the estimate to err more than the readings.</param>
internal sealed record ChannelFacts(string Name, FitFinding? Fit, bool IsWorseThanReadings);

/// <param name="IsDead">Whether nearly all readings are values that a failing sensor gives.</param>
/// <param name="Remedy">What to try if the model does not fit.</param>
internal sealed record FitFinding(bool IsDead, string Remedy);

/// <summary>
/// A reading, how it missed its prediction (NaN unless it was fused), and how it misses the estimate.
/// </summary>
internal readonly record struct Sighting(double Reading, (double Value, double Deviation) Innovation, double Residual);
