using System.Buffers.Binary;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>
/// An MPU-6050 that is tilted about its X axis, or that senses all six axes. It wakes asleep. A failed
/// measurement of the tilt is a moment of free fall.
/// </summary>
internal sealed class EmulatedMpu6050(IClock clock) : EmulatedI2cChip(0x68), IEmulatedChip
{
    private const int Divider = 0x19,
        GyroRange = 0x1B,
        AccelerometerRange = 0x1C,
        InterruptEnable = 0x38,
        InterruptStatus = 0x3A;
    private const int AccelerationX = 0x3B,
        AccelerationY = 0x3D,
        AccelerationZ = 0x3F,
        RateX = 0x43,
        PowerManagement = 0x6B,
        WhoAmI = 0x75;
    private const byte Asleep = 0x40,
        DataReady = 0x01;
    private const double G = 9.80665;

    private static readonly byte[] AtPowerOn =
    [
        .. Enumerable.Range(0, 128).Select(at => at == PowerManagement ? Asleep : (byte)0),
    ];

    private readonly byte[] _registers = [.. AtPowerOn];
    private readonly double[] _axes = new double[6];
    private long _lastSample;

    /// <summary>Whether its outputs are the three accelerations and the three rates. A failed sample is then late.</summary>
    public bool SensesAllAxes { get; init; }

    /// <summary>What it says that it is.</summary>
    public byte Id { get; set; } = 0x68;

    /// <summary>In degrees a second.</summary>
    public double Rate { get; set; }

    /// <summary>Along Z, in metres a second squared with gravity; null to take it from the tilt.</summary>
    public double? Acceleration { get; set; }

    /// <summary>After this many bytes of each read, the chip lets go of the bus.</summary>
    public int SoundBytes { get; set; } = int.MaxValue;

    /// <summary>An aid that fails reads beyond its range.</summary>
    public void Sense(int output, double value)
    {
        _axes[output] = value;
        double aid = double.IsNaN(value) ? double.MaxValue : value;
        Sense(output == 0 ? value : Value);
        Rate = output == 1 ? aid : Rate;
        Acceleration = output == 2 ? aid : Acceleration;
    }

    protected override void LosePower() => AtPowerOn.CopyTo(_registers, 0);

    protected override void ReadRegisters(byte first, Span<byte> values)
    {
        if (
            (_registers[PowerManagement] & Asleep) == 0
            && clock.Microseconds - _lastSample >= 1000 * (1 + _registers[Divider])
        )
        {
            Sample();
        }

        _registers[WhoAmI] = Id;
        _registers.AsSpan(first, values.Length).CopyTo(values);
        values[Math.Min(SoundBytes, values.Length)..].Fill(0xFF);
        if (first <= InterruptStatus && InterruptStatus < first + values.Length)
        {
            _registers[InterruptStatus] = 0;
        }
    }

    protected override void WriteRegisters(byte first, ReadOnlySpan<byte> values) =>
        values.CopyTo(_registers.AsSpan(first));

    private void Sample()
    {
        if (SensesAllAxes && double.IsNaN(_axes[0]))
        {
            return;
        }

        (double sine, double cosine) = double.IsNaN(Value) ? (0, 0) : Math.SinCos(double.DegreesToRadians(Value));
        double stepsPerG = 16384 >> ((_registers[AccelerometerRange] >> 3) & 3),
            stepsPerDegree = 131.072 / (1 << ((_registers[GyroRange] >> 3) & 3));
        Store(AccelerationY, sine * stepsPerG);
        Store(AccelerationZ, (Acceleration / G ?? cosine) * stepsPerG);
        Store(RateX, Rate * stepsPerDegree);
        for (int axis = 0; axis < 3 && SensesAllAxes; axis++)
        {
            Store(AccelerationX + (2 * axis), _axes[axis] / G * stepsPerG);
            Store(RateX + (2 * axis), _axes[3 + axis] * stepsPerDegree);
        }

        _registers[InterruptStatus] |= (byte)(_registers[InterruptEnable] & DataReady);
        _lastSample = clock.Microseconds;
    }

    private void Store(int register, double steps) =>
        BinaryPrimitives.WriteInt16BigEndian(
            _registers.AsSpan(register),
            (short)Math.Clamp(Math.Round(steps), short.MinValue, short.MaxValue)
        );
}
