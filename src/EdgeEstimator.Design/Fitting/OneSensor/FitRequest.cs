namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>What a user may say about a fit. Whatever is left out is worked out.</summary>
/// <param name="Plant">The preset.</param>
/// <param name="Estimator">
/// Null for the better of adaptive and robust. For kalman the fit is plain maximum likelihood, since that
/// filter fuses outliers too.
/// </param>
internal sealed record FitRequest(PlantKind? Plant = null, EstimatorKind? Estimator = null)
{
    /// <summary>A log of the same sensor at rest, to learn its errors from.</summary>
    public Recording? Still { get; init; }

    /// <summary>Is told each stage of the work as it begins.</summary>
    public Action<string>? Progress { get; init; }
}
