using System.Diagnostics;
using EdgeEstimator.Devices.Systems;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices;

/// <summary>The operating system's monotonic clock.</summary>
public sealed class MonotonicClock : IClock
{
    /// <summary>Longer waits are taken in pieces, so that a loop with a long period still stops promptly.</summary>
    private const long LongestWaitMicroseconds = 100_000;

    private readonly long _origin = Stopwatch.GetTimestamp();

    /// <inheritdoc />
    public long Microseconds => Stopwatch.GetElapsedTime(_origin).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <inheritdoc />
    public void WaitUntil(long microseconds)
    {
        long wait = Math.Min(microseconds - Microseconds, LongestWaitMicroseconds);
        if (wait > 0)
        {
            HostSystem.Current.Wait(wait);
        }
    }

    /// <summary>
    /// Asks the system to wake the calling thread on time, where it would be late on purpose to save power.
    /// </summary>
    public static void WakePunctually() => HostSystem.Current.WakePunctually();
}
