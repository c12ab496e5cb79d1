using System.Buffers.Binary;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>A VL53L0X, faithful enough for the stock binding to set it up. Registers with no role here are plain memory.</summary>
internal sealed class EmulatedVl53l0x : EmulatedI2cChip
{
    public const long SampleMicroseconds = 33_000;

    private const int Pages = 8;
    private const int FactoryPage = 7;
    private const int FactoryStrobe = 0x83;
    private const int Start = 0x00;
    private const int InterruptClear = 0x0B;
    private const int InterruptStatus = 0x13;
    private const int RangeStatus = 0x14;
    private const int Range = 0x1E;
    private const int ModelId = 0xC0;
    private const int PageSelect = 0xFF;
    private const int NewSampleReady = 4;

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

    /// <summary>The range status to report. Null for 11, complete, or for 4, too weak a signal, when there is no target.</summary>
    public int? Status { get; set; }

    public bool IsRanging { get; private set; }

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
            // Bit 1 ranges back to back. Bit 0 takes one sample or calibrates, which is done at once here.
            IsRanging = (value & 2) != 0;
            _nextSample = _clock.Microseconds + SampleMicroseconds;
            if ((value & 1) != 0)
            {
                FinishSample();
            }
        }
        else
        {
            _memory[(_page * 256) + register] = value;
        }
    }

    private void FinishSample()
    {
        bool seen = !double.IsNaN(Value);
        _memory[InterruptStatus] = NewSampleReady;
        _memory[RangeStatus] = (byte)((Status ?? (seen ? 11 : 4)) << 3);
        BinaryPrimitives.WriteUInt16BigEndian(
            _memory.AsSpan(Range),
            (ushort)(seen ? Math.Clamp(Math.Round(Value), 0, 8191) : 8190)
        );
    }
}
