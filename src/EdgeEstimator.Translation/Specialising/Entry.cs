using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

/// <summary>A member of an estimator that a header offers, if the estimator has it.</summary>
/// <param name="Name">Its name in C.</param>
/// <param name="Member">Its name in C#.</param>
/// <param name="Parameters">An integer is an index. The first array is the readings, and a second the inputs.</param>
internal sealed record Entry(string Name, string Member, params Sort[] Parameters)
{
    public static readonly Entry Update = new("update_all", nameof(Estimator.Update), Sort.Array, Sort.Array),
        UpdateAfter = new("update_after", nameof(Estimator.Update), Sort.Real, Sort.Array),
        State = new("state", nameof(Estimator.State), Sort.Int),
        Deviation = new("deviation", nameof(Estimator.Deviation), Sort.Int),
        IsStale = new("is_stale", nameof(Estimator.IsStale)),
        HasFault = new("has_fault", nameof(Estimator.HasFault)),
        Reset = new("reset", nameof(Estimator.Reset));

    public static readonly Entry[] All =
    [
        Update,
        UpdateAfter,
        State,
        Deviation,
        IsStale,
        HasFault,
        Reset,
        new("status_of", nameof(Fusion.FusionEstimator.StatusOf), Sort.Int) { Count = info => info.ChannelCount },
        new("is_fault_source", nameof(Joint.JointEstimator.IsFaultSource), Sort.Int),
        new("up", nameof(Tilt.TiltEstimator.Up), Sort.Int) { Count = _ => 3 },
        new("bias", nameof(Tilt.TiltEstimator.Bias), Sort.Int) { Count = _ => 3 },
        new("rate", nameof(Tilt.TiltEstimator.Rate), Sort.Int) { Count = _ => 3 },
    ];

    /// <summary>How many values its index may have.</summary>
    public Func<ModelInfo, int> Count { get; private init; } = info => info.StateCount;
}
