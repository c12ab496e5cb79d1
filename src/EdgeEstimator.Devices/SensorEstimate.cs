namespace EdgeEstimator.Devices;

/// <summary>One tick's estimate, in the model's unit. The deviations are standard deviations.</summary>
public readonly record struct SensorEstimate
{
    /// <summary>When the tick began, counted from the first.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>What the first sensor gave; NaN if it gave nothing.</summary>
    public double Reading { get; init; }

    /// <summary>The model's first state.</summary>
    public double Position { get; init; }

    /// <summary>How far that may be off.</summary>
    public double PositionDeviation { get; init; }

    /// <summary>The state that is called velocity; NaN if the model has none.</summary>
    public double Velocity { get; init; }

    /// <summary>How far that may be off.</summary>
    public double VelocityDeviation { get; init; }

    /// <summary>What became of the reading.</summary>
    public SampleStatus Status { get; init; }

    /// <summary>Why the sample is missing, if it is.</summary>
    public MissingCause Cause { get; init; }

    /// <inheritdoc cref="Estimator.IsStale" />
    public bool IsStale { get; init; }
}
