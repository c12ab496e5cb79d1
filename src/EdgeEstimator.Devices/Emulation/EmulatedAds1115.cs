using System.Buffers.Binary;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>
/// An ADS1115 in single-shot mode, with a voltage on one input and the rest grounded. A failed measurement
/// is beyond full scale.
/// </summary>
internal sealed class EmulatedAds1115(IClock clock, int input) : EmulatedI2cChip(0x48)
{
    private const int Idle = 0x8000;
    private const int DefaultConfiguration = 0x8583;

    private static readonly double[] FullScaleVolts = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];
    private static readonly int[] SamplesPerSecond = [8, 16, 32, 64, 128, 250, 475, 860];

    private int _configuration = DefaultConfiguration;
    private short _conversion;
    private long _done;

    /// <summary>Makes conversions never end.</summary>
    public bool IsHung { get; set; }

    protected override void LosePower() => (_configuration, _conversion) = (DefaultConfiguration, 0);

    protected override void ReadRegisters(byte first, Span<byte> values)
    {
        if ((_configuration & Idle) == 0 && clock.Microseconds >= _done && !IsHung)
        {
            double volts =
                ((_configuration >> 12) & 7) != 4 + input ? 0
                : double.IsNaN(Value) ? double.MaxValue
                : Value;
            _conversion = (short)
                Math.Clamp(
                    Math.Round(volts / FullScaleVolts[(_configuration >> 9) & 7] * 32768),
                    short.MinValue,
                    short.MaxValue
                );
            _configuration |= Idle;
        }

        int register = (first & 3) switch
        {
            0 => _conversion,
            1 => _configuration,
            _ => 0,
        };
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (byte)(i % 2 == 0 ? register >> 8 : register);
        }
    }

    protected override void WriteRegisters(byte first, ReadOnlySpan<byte> values)
    {
        if (first == 1 && values.Length == 2)
        {
            // Writing the top bit starts a conversion, during which it reads as zero.
            _configuration = BinaryPrimitives.ReadUInt16BigEndian(values) ^ Idle;
            _done = clock.Microseconds + (1_000_000 / SamplesPerSecond[(_configuration >> 5) & 7]);
        }
    }
}
