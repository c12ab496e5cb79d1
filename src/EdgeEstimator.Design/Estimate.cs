namespace EdgeEstimator.Design;

/// <summary>
/// An estimate in physical units. The deviations are standard deviations, and are vast while nothing is known.
/// </summary>
public readonly record struct Estimate<TPosition, TVelocity>
    where TPosition : struct
    where TVelocity : struct
{
    /// <summary>Where the target is.</summary>
    public TPosition Position { get; init; }

    /// <summary>How far that may be off.</summary>
    public TPosition PositionDeviation { get; init; }

    /// <summary>How fast it moves; zero for a model that has no velocity.</summary>
    public TVelocity Velocity { get; init; }

    /// <summary>How far that may be off.</summary>
    public TVelocity VelocityDeviation { get; init; }

    /// <summary>What became of the last reading.</summary>
    public SampleStatus Status { get; init; }

    /// <inheritdoc cref="Estimator.IsStale" />
    public bool IsStale { get; init; }
}
