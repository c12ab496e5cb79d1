using System;
using System.Threading;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Sensors;

/// <summary>
/// Reads a chip, and brings it back when it goes away. Setting up is slow, so it is left to another
/// thread, and ticks are missing meanwhile. The chip is the loop's while it is up, and that thread's while it is not.
/// </summary>
public sealed class RecoveringSensor(IChip chip, IClock clock) : ISensor
{
    /// <summary>One or two failures in a row are a glitch on the wires, and the chip has kept its settings.</summary>
    private const int FailuresToGiveUp = 3;

    private const long FirstPauseMicroseconds = 100_000;
    private const long LongestPauseMicroseconds = 2_000_000;
    private const int TendingMilliseconds = 50;

    private MissingCause _outageCause = MissingCause.BusError;
    private int _failures;
    private long _pause = FirstPauseMicroseconds;
    private long _nextAttempt;
    private bool _stopping;

    /// <summary>Whether the chip has been started, and still answers.</summary>
    public bool IsUp { get; private set; }

    /// <summary>What the last try to start it threw; null if it threw nothing.</summary>
    internal Exception? StartFailure { get; private set; }

    /// <inheritdoc />
    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        if (!IsUp)
        {
            return _outageCause;
        }

        MissingCause cause = ReadChip(readings, deadlineMicroseconds);
        if (cause != MissingCause.BusError && cause != MissingCause.Timeout)
        {
            _failures = 0;
        }
        else if (
            ++_failures == FailuresToGiveUp
            || (cause == MissingCause.BusError && deadlineMicroseconds < clock.Microseconds)
        )
        {
            // A jammed bus holds each transfer for as long as its driver likes, so it gets no second one from the loop.
            _failures = 0;
            _outageCause = cause;
            IsUp = false;
        }

        return cause;
    }

    /// <summary>
    /// Tries to start the chip if it is down and the pause since the last try is over. The pause doubles each time.
    /// </summary>
    public void Tend()
    {
        if (IsUp || clock.Microseconds < _nextAttempt)
        {
            return;
        }

        bool started = StartChip();
        _nextAttempt = clock.Microseconds + _pause;
        _pause =
            started ? FirstPauseMicroseconds
            : 2 * _pause < LongestPauseMicroseconds ? 2 * _pause
            : LongestPauseMicroseconds;
        IsUp = started;
    }

    /// <summary>The whole work of the other thread.</summary>
    /// <param name="changed">Called on that thread when the chip has gone, or is back.</param>
    public void TendUntilStopped(Action changed)
    {
        bool wasUp = IsUp;
        while (!_stopping)
        {
            if (wasUp != IsUp)
            {
                wasUp = !wasUp;
                changed();
            }

            if (!wasUp)
            {
                Tend();
            }

            Thread.Sleep(TendingMilliseconds);
        }
    }

    /// <summary>Ends <see cref="TendUntilStopped"/>.</summary>
    public void StopTending() => _stopping = true;

    private MissingCause ReadChip(double[] readings, long deadlineMicroseconds)
    {
        try
        {
            return chip.Read(readings, deadlineMicroseconds);
        }
        catch (Exception)
        {
            return MissingCause.BusError;
        }
    }

    private bool StartChip()
    {
        try
        {
            StartFailure = null;
            return chip.TryStart();
        }
        catch (Exception error)
        {
            // The stock bindings throw a bare Exception when a calibration fails.
            StartFailure = error;
            return false;
        }
    }
}
