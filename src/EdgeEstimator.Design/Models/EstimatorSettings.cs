using EdgeEstimator.Adaptive;

namespace EdgeEstimator.Design.Models;

internal enum GapFilling
{
    Coast,
    Mlpc,
}

internal enum Linearization
{
    Corrected,
    Predicted,
}

internal enum Gains
{
    Precomputed,
    Online,
}

internal enum Output
{
    Current,
    Predicted,
}

/// <summary>The [estimator] section.</summary>
internal sealed record EstimatorSettings(EstimatorKind Kind)
{
    public const int UsualGapWindow = 256;

    public bool IsLinearFilter => Kind <= EstimatorKind.Scoo;

    public Gains Gains { get; init; }

    public Output Output { get; init; }

    /// <summary>Whether the estimator tells false readings from true ones.</summary>
    public bool Judges => Kind == EstimatorKind.Robust || Adapts;

    /// <summary>Whether the estimator is the adaptive one, or is built of it.</summary>
    public bool Adapts => Kind is EstimatorKind.Adaptive or EstimatorKind.Fusion;

    /// <summary>In deviations. At 4, one healthy reading in 16,000 is rejected. For coo, 0 is no gate.</summary>
    public double Gate { get; init; } =
        Kind is EstimatorKind.Adaptive or EstimatorKind.Fusion ? new AdaptiveSettings().Gate : 4;

    /// <summary>For adaptive: how many readings must agree on a jump.</summary>
    public int JumpReadings { get; init; } = new AdaptiveSettings().JumpReadings;

    /// <summary>In seconds; null for the default.</summary>
    public double? StaleAfter { get; init; }

    public Linearization Linearize { get; init; }

    public GapFilling Gaps { get; init; }

    /// <summary>
    /// In readings: mlpc's ring, joint's fault test, or a window of cauchy. Null here and below is the default.
    /// </summary>
    public int? Window { get; init; }

    public int? LargestOrder { get; init; }

    public int? Delay { get; init; }

    public int? Terms { get; init; }

    /// <summary>The autocorrelation at which mlpc stops raising its order.</summary>
    public double Correlation { get; init; } = -0.8;

    /// <summary>The chance that joint flags a healthy sample.</summary>
    public double FalseAlarm { get; init; } = 0.001;
}
