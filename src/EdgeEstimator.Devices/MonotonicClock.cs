using System.Diagnostics;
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
        if (wait <= 0)
        {
            return;
        }

        if (OperatingSystem.IsWindows())
        {
            Thread.Sleep((int)(wait / 1000));
        }
        else
        {
            // Thread.Sleep counts whole milliseconds, which is a whole period at 1 kHz.
            _ = Libc.SleepMicroseconds((uint)wait);
        }
    }

    /// <summary>Linux wakes a thread up to 50 microseconds late on purpose, to save power. This turns that off for the calling one.</summary>
    public static void WakePunctually()
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Libc.ControlThread(Libc.SetTimerSlack, 1, 0, 0, 0);
        }
    }
}
