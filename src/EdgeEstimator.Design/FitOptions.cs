namespace EdgeEstimator.Design;

/// <summary>What you may say about a fit. Whatever is left out is worked out.</summary>
public sealed record FitOptions
{
    /// <summary>The preset, for any estimator but adaptive.</summary>
    public PlantKind? Plant { get; init; }

    /// <summary>Adaptive, robust, kalman or scoo. The default is the better of the first two.</summary>
    public EstimatorKind? Estimator { get; init; }

    /// <summary>The unit of the readings, such as "mm", where the log does not state one.</summary>
    public string? Unit { get; init; }

    /// <summary>The path of a log of the same sensors at rest, from which their errors are learnt.</summary>
    public string? StillLog { get; init; }

    /// <summary>The same for one sensor, as readings one period apart.</summary>
    public IReadOnlyList<double>? StillReadings { get; init; }

    /// <summary>Is told each stage of the work as it begins.</summary>
    public Action<string>? Progress { get; init; }
}
