using EdgeEstimator.Sampling;

namespace EdgeEstimator.Sensors;

/// <summary>
/// Reads one input of an ADS1115 in volts. It asks for each conversion, because in continuous mode the chip cannot say
/// whether a value is new.
/// </summary>
public sealed class Ads1115Chip : IChip
{
    /// <summary>Its usual address on the I2C bus.</summary>
    public const int Address = 0x48;

    private const byte Conversion = 0;
    private const byte Configuration = 1;

    /// <summary>
    /// In the configuration's high byte: written, it starts a conversion; read, it says that none is running.
    /// </summary>
    private const int Idle = 0x80;
    private const int AgainstGround = 0x40;
    private const int Range4096Millivolts = 0x02;
    private const int SingleShot = 0x01;

    private const int Rate475 = 0xC0;
    private const int ComparatorOff = 0x03;

    private const double VoltsPerStep = 4.096 / 32768;

    /// <summary>One 475th of a second, and a tenth more for the tolerance of the chip's oscillator.</summary>
    private const long ConversionMicroseconds = 2350;
    private const long LongestConversionMicroseconds = 20_000;

    private readonly IRegisters _registers;
    private readonly IClock _clock;
    private readonly byte[] _request;
    private readonly byte[] _buffer = new byte[2];
    private bool _converting;
    private long _requested;

    /// <summary>Creates a reader of one input, from 0 to 3, against ground.</summary>
    public Ads1115Chip(IRegisters registers, IClock clock, int input)
    {
        Arguments.Require(input >= 0 && input <= 3, "An ADS1115 has the inputs 0 to 3.");
        _registers = registers;
        _clock = clock;
        _request = new byte[]
        {
            Configuration,
            (byte)(Idle | AgainstGround | (input << 4) | Range4096Millivolts | SingleShot),
            Rate475 | ComparatorOff,
        };
    }

    private bool HoldsOurSettings => (_buffer[0] | Idle) == _request[1] && _buffer[1] == _request[2];

    /// <inheritdoc />
    public bool TryStart()
    {
        _converting = false;
        return _registers.TryWrite(_request) && _registers.TryRead(Configuration, _buffer, 2) && HoldsOurSettings;
    }

    /// <inheritdoc />
    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        if (!_converting)
        {
            if (!_registers.TryWrite(_request))
            {
                return MissingCause.BusError;
            }

            _converting = true;
            _requested = _clock.Microseconds;
        }

        // In a loop that is quicker than the chip, a later tick collects the result.
        long done = _requested + ConversionMicroseconds;
        if (deadlineMicroseconds < done)
        {
            return MissingCause.NotReady;
        }

        while (_clock.Microseconds < done)
        {
            _clock.WaitUntil(done);
        }

        MissingCause cause = Collect(readings);
        _converting = cause == MissingCause.NotReady;
        return cause;
    }

    private MissingCause Collect(double[] readings)
    {
        // A chip that lost power is idle and holds 0 V. Only its default settings give that away.
        byte[] buffer = _buffer;
        if (!_registers.TryRead(Configuration, buffer, 2) || !HoldsOurSettings)
        {
            return MissingCause.BusError;
        }

        if ((buffer[0] & Idle) == 0)
        {
            return _clock.Microseconds - _requested < LongestConversionMicroseconds
                ? MissingCause.NotReady
                : MissingCause.Timeout;
        }

        if (!_registers.TryRead(Conversion, buffer, 2))
        {
            return MissingCause.BusError;
        }

        int steps = (buffer[0] << 8) | buffer[1];
        steps = steps <= short.MaxValue ? steps : steps - 0x10000;
        if (steps == short.MaxValue || steps == short.MinValue)
        {
            return MissingCause.OutOfRange;
        }

        readings[0] = steps * VoltsPerStep;
        return MissingCause.None;
    }
}
