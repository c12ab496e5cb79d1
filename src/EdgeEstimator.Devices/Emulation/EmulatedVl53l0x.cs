using System.Buffers.Binary;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>
/// A VL53L0X, faithful enough for the stock binding to set it up. Registers with no role here are plain memory.
/// </summary>
internal sealed class EmulatedVl53l0x : EmulatedI2cChip
{
    private const int Pages = 8;
    private const int FactoryPage = 7;
    private const int FactoryStrobe = 0x83;
    private const int Start = 0x00;
    private const int InterruptClear = 0x0B;
    private const int InterruptStatus = 0x13;
    private const int RangeStatus = 0x14;
    private const int Range = 0x1E;
    private const int SignalLimit = 0x44;
    private const int ModelId = 0xC0;
    private const int PageSelect = 0xFF;
    private const int NewSampleReady = 4;

    /// <summary>
    /// With ST's default limit of 0.25 million counts a second, in 128ths, a target is seen up to 1.2 m.
    /// </summary>
    private const int DefaultSignalLimit = 32;
    private const double DefaultReach = 1200;

    private readonly IClock _clock;
    private readonly byte[] _memory = new byte[Pages * 256];
    private int _page;
    private long _nextSample;

    public EmulatedVl53l0x(IClock clock)
        : base(0x29)
    {
        _clock = clock;
        LosePower();
    }

    /// <summary>
    /// The range status to report. Null for 11, complete, or for 4, too weak a signal, when there is no target.
    /// </summary>
    public int? Status { get; set; }

    public bool IsRanging { get; private set; }

    /// <summary>How many of the next reference calibrations never finish.</summary>
    public int FailingCalibrations { get; set; }

    /// <summary>Whether a calibration was begun while it was ranging.</summary>
    public bool WasDisturbed { get; private set; }

    /// <summary>The time for a sample that its timing registers give, as ST's API reckons it.</summary>
    public long SampleMicroseconds
    {
        get
        {
            double Periods(int at) => (_memory[at + 1] * Math.Pow(2, _memory[at])) + 1;
            double Period(int at) => (_memory[at] + 1) * 7.62624;
            double checks = 2 * (((_memory[0x46] + 1) * Period(0x50)) + 690);
            double preRange = (Periods(0x51) * Period(0x50)) + 660;
            double finalRange = ((Periods(0x71) - Periods(0x51)) * Period(0x70)) + 550;
            return (long)(1910 + checks + preRange + finalRange + 960);
        }
    }

    protected override void LosePower()
    {
        Array.Clear(_memory);
        _memory[ModelId] = 0xEE;
        _page = 0;
        IsRanging = false;
    }

    protected override void ReadRegisters(byte first, Span<byte> values)
    {
        if (IsRanging && _clock.Microseconds >= _nextSample)
        {
            _nextSample += SampleMicroseconds * (1 + ((_clock.Microseconds - _nextSample) / SampleMicroseconds));
            FinishSample();
        }

        for (int i = 0; i < values.Length; i++)
        {
            byte register = (byte)(first + i);
            values[i] =
                _page == FactoryPage && register == FactoryStrobe ? (byte)0x10 : _memory[(_page * 256) + register];
        }
    }

    protected override void WriteRegisters(byte first, ReadOnlySpan<byte> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            WriteRegister((byte)(first + i), values[i]);
        }
    }

    private void WriteRegister(byte register, byte value)
    {
        if (register == PageSelect)
        {
            _page = value % Pages;
        }
        else if (_page == 0 && register == InterruptClear)
        {
            _memory[InterruptStatus] = 0;
        }
        else if (_page == 0 && register == Start)
        {
            StartOrStop(value);
        }
        else
        {
            _memory[(_page * 256) + register] = value;
        }
    }

    /// <summary>
    /// Bit 1 ranges back to back. Bit 0 takes one sample, and with bit 6 calibrates; both are done at once here.
    /// </summary>
    private void StartOrStop(byte command)
    {
        bool calibrates = (command & 0x40) != 0;
        WasDisturbed |= calibrates && IsRanging;
        IsRanging = (command & 2) != 0;
        _nextSample = _clock.Microseconds + SampleMicroseconds;
        if ((command & 1) != 0 && !(calibrates && FailingCalibrations-- > 0))
        {
            FinishSample();
        }
    }

    private void FinishSample()
    {
        bool takesWeakEchoes = BinaryPrimitives.ReadUInt16BigEndian(_memory.AsSpan(SignalLimit)) < DefaultSignalLimit;
        bool seen = takesWeakEchoes ? !double.IsNaN(Value) : Value <= DefaultReach;
        _memory[InterruptStatus] = NewSampleReady;
        _memory[RangeStatus] = (byte)((Status ?? (seen ? 11 : 4)) << 3);
        BinaryPrimitives.WriteUInt16BigEndian(
            _memory.AsSpan(Range),
            (ushort)(seen ? Math.Clamp(Math.Round(Value), 0, 8191) : 8190)
        );
    }
}
