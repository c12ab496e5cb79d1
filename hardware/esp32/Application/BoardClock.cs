using EdgeEstimator.Sampling;

namespace EdgeEstimator.Firmware;

/// <summary>The loop's clock. It spends the time between ticks feeding the UART.</summary>
internal sealed class BoardClock(IBoard board, UartQueue output) : IClock
{
    /// <summary>
    /// A nap ends on one of the system's 10 ms ticks, so the last stretch before a deadline is spent awake.
    /// </summary>
    private const long LongestNapMicroseconds = 12_000;

    public long Microseconds => board.Microseconds;

    public void WaitUntil(long microseconds)
    {
        if (!output.IsEmpty)
        {
            output.Pump();
        }
        else if (board.Microseconds + LongestNapMicroseconds < microseconds)
        {
            board.Nap();
        }
    }
}
