using System;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Sensors;

/// <summary>
/// Reads a VL53L0X time-of-flight ranger in millimetres. Registers and status codes are those of ST's API.
/// </summary>
/// <param name="registers">The chip.</param>
/// <param name="clock">The loop's clock.</param>
/// <param name="mode">How it is to range.</param>
/// <param name="calibrate">
/// Creates the board's stock binding, which loads the settings and calibrates. Unless the mode is long range, it also
/// sets the binding's <c>Precision</c> to <c>ShortRange</c>.
/// </param>
public sealed class Vl53l0xChip(IRegisters registers, IClock clock, Vl53l0xMode mode, Action calibrate) : IChip
{
    /// <summary>Its usual address on the I2C bus.</summary>
    public const int Address = 0x29;

    private const byte InterruptClear = 0x0B;
    private const byte InterruptStatus = 0x13;
    private const byte Result = 0x14;
    private const int SampleReady = 0x07;
    private const int ResultLength = 12;
    private const int NothingInRange = 8190;

    private const int WeakSignal = 4;
    private const int PhaseCheckFailed = 6;
    private const int PhaseInconsistent = 9;
    private const int RangeComplete = 11;

    /// <summary>
    /// A sample takes about 33 ms. A chip that lost power for a moment still answers, but never ranges again.
    /// </summary>
    private const long LongestSampleMicroseconds = 250_000;

    private readonly Vl53l0xSetUp _setUp = new(registers, mode, calibrate);
    private readonly byte[] _buffer = new byte[ResultLength];
    private readonly byte[] _clear = { InterruptClear, 1 };
    private long _lastSample;

    /// <inheritdoc />
    public bool TryStart()
    {
        bool started = _setUp.Run();
        _lastSample = clock.Microseconds;
        return started;
    }

    /// <inheritdoc />
    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        byte[] buffer = _buffer;
        if (!registers.TryRead(InterruptStatus, buffer, 1))
        {
            return MissingCause.BusError;
        }

        if ((buffer[0] & SampleReady) == 0)
        {
            return clock.Microseconds - _lastSample < LongestSampleMicroseconds
                ? MissingCause.NotReady
                : MissingCause.Timeout;
        }

        // A sample that could not be cleared comes again, so it is used then and not now.
        if (!registers.TryRead(Result, buffer, ResultLength) || !registers.TryWrite(_clear))
        {
            return MissingCause.BusError;
        }

        _lastSample = clock.Microseconds;
        int status = (buffer[0] >> 3) & 0x0F;
        int millimetres = (buffer[10] << 8) | buffer[11];
        if (
            millimetres >= NothingInRange
            || status == WeakSignal
            || status == PhaseCheckFailed
            || status == PhaseInconsistent
        )
        {
            return MissingCause.NoTarget;
        }

        if (status != RangeComplete)
        {
            return MissingCause.Invalid;
        }

        readings[0] = millimetres;
        return MissingCause.None;
    }
}
