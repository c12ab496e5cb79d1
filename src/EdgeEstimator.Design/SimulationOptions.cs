namespace EdgeEstimator.Design;

/// <summary>How a simulated target moves and its sensor fails. Whatever is left out suits the model.</summary>
public sealed record SimulationOptions
{
    /// <summary>
    /// Each fault's share of the samples, as in "loss=0.2,spikes=0.05". They are loss, outages, silent, bursts, spikes,
    /// echoes and stuck; or none.
    /// </summary>
    public string? Faults { get; init; }

    /// <summary>How the target moves.</summary>
    public TargetMotion? Motion { get; init; }

    /// <summary>The same seed gives the same readings.</summary>
    public int Seed { get; init; } = 1;
}
