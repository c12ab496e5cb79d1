namespace EdgeEstimator.Design;

/// <summary>
/// How the plant, which is the thing that is measured, moves. The first four are presets that need no matrices.
/// </summary>
public enum PlantKind
{
    /// <summary>It stays about where it is.</summary>
    RandomWalk,

    /// <summary>It keeps about its speed.</summary>
    ConstantVelocity,

    /// <summary>It keeps about its acceleration.</summary>
    ConstantAcceleration,

    /// <summary>It swings.</summary>
    Oscillator,

    /// <summary>By matrices over one period.</summary>
    Discrete,

    /// <summary>By matrices of rates.</summary>
    Continuous,

    /// <summary>By equations.</summary>
    Nonlinear,
}
