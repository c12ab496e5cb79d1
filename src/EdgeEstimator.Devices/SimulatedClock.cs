using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices;

/// <summary>A clock that jumps to whatever time is waited for.</summary>
public sealed class SimulatedClock : IClock
{
    /// <summary>The present time, which a test may set.</summary>
    public long Microseconds { get; set; }

    /// <inheritdoc />
    public void WaitUntil(long microseconds) => Microseconds = Math.Max(Microseconds, microseconds);
}
