using EdgeEstimator.Maths;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Sensors;

/// <summary>
/// Reads an MPU-6050: its tilt about X in degrees, its rate about X in degrees a second, and its acceleration along Z
/// in metres a second squared. Given room for one reading, it gives only the tilt. The numbers are those of
/// InvenSense's register map, RM-MPU-6000A. It takes the later chips that are sold under that name too.
/// </summary>
public sealed class Mpu6050Chip(IRegisters registers, IClock clock) : IChip, IChecksId
{
    /// <summary>Its usual address on the I2C bus.</summary>
    public const int Address = 0x68;

    /// <summary>How many readings it gives, if there is room for them.</summary>
    public const int Outputs = 3;

    private const byte SampleRateDivider = 0x19;
    private const byte AccelerometerFilter = 0x1D;
    private const byte InterruptEnable = 0x38;
    private const byte PowerManagement = 0x6B;
    private const byte WhoAmI = 0x75;

    /// <summary>
    /// The status comes just before the accelerations, the temperature and the rates, so one transfer
    /// reads a whole sample.
    /// </summary>
    private const byte InterruptStatus = 0x3A;
    private const int SampleLength = 15;
    private const int AccelerationX = 1,
        AccelerationY = 3,
        AccelerationZ = 5,
        RateX = 9;

    private const byte DataReady = 0x01;

    /// <summary>Awake, on the X gyro's clock, which is steadier than the chip's own.</summary>
    private const byte AwakeOnGyroClock = 0x01;

    /// <summary>A thousand samples a second, filtered to 20 Hz, which suits a loop of 50 Hz or more.</summary>
    private const byte FullRate = 0,
        Filter20Hertz = 4;
    private const byte Range1000DegreesASecond = 2 << 3,
        Range4G = 1 << 3,
        TwiceAsWide = 1 << 3;
    private const double DegreesASecondPerStep = 1000.0 / 32768;
    private const double StepsPerG = 8192;
    private const double G = 9.80665;

    /// <summary>
    /// With less than a quarter of gravity across Y and Z, the chip is falling or stands on its X
    /// axis, and shows no tilt.
    /// </summary>
    private const double LeastGravitySquared = StepsPerG * StepsPerG / 16;

    /// <summary>
    /// The gyro settles within 30 ms of waking. A chip that has lost power wakes asleep, and never has a new sample.
    /// </summary>
    private const long SettlingMicroseconds = 50_000;
    private const long LongestSilenceMicroseconds = 100_000;

    private readonly byte[] _sample = new byte[SampleLength];
    private long _settled,
        _lastSample;
    private string? _refusal;

    /// <summary>
    /// Set this before it starts, and it gives six readings for the tilt estimator instead: the accelerations along
    /// X, Y and Z up to 8 g, and the rates about them up to 2000 degrees a second.
    /// </summary>
    public bool ReadsAllAxes { get; set; }

    string? IChecksId.Refusal => _refusal;

    /// <inheritdoc />
    public bool TryStart()
    {
        _lastSample = _settled = clock.Microseconds + SettlingMicroseconds;
        _refusal = null;
        if (!registers.TryRead(WhoAmI, _sample, 1))
        {
            return false;
        }

        // The MPU-6500, 9250, 9255 and 6515 and the ICM-20689 set their accelerometer's filter apart.
        int id = _sample[0],
            wider = ReadsAllAxes ? TwiceAsWide : 0;
        bool isLater = id == 0x70 || id == 0x71 || id == 0x73 || id == 0x74 || id == 0x98;
        _refusal =
            isLater || id == Address
                ? null
                : "its id is 0x" + id.ToString("X2") + ", and not that of an MPU-6050 or its kin";
        return _refusal == null
            && registers.TryWrite(new byte[] { PowerManagement, AwakeOnGyroClock })
            && registers.TryWrite(
                new byte[]
                {
                    SampleRateDivider,
                    FullRate,
                    Filter20Hertz,
                    (byte)(Range1000DegreesASecond + wider),
                    (byte)(Range4G + wider),
                }
            )
            && (!isLater || registers.TryWrite(new byte[] { AccelerometerFilter, Filter20Hertz }))
            && registers.TryWrite(new byte[] { InterruptEnable, DataReady });
    }

    /// <inheritdoc />
    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        if (!registers.TryRead(InterruptStatus, _sample, SampleLength))
        {
            return MissingCause.BusError;
        }

        long now = clock.Microseconds;
        if ((_sample[0] & DataReady) == 0 || now < _settled)
        {
            return now - _lastSample < LongestSilenceMicroseconds ? MissingCause.NotReady : MissingCause.Timeout;
        }

        // A chip that lets go of the bus in mid-transfer leaves ones in the rest.
        if (Word(RateX) == -1 && Word(RateX + 2) == -1 && Word(RateX + 4) == -1)
        {
            return MissingCause.Invalid;
        }

        _lastSample = now;
        return ReadsAllAxes ? ConvertAll(readings) : Convert(readings);
    }

    private static bool IsClipped(int steps) => steps == short.MaxValue || steps == short.MinValue;

    /// <summary>A clipped reading is passed on, since it is still the best that is known.</summary>
    private MissingCause ConvertAll(double[] readings)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            readings[axis] = Word(AccelerationX + (2 * axis)) * (2 * G / StepsPerG);
            readings[3 + axis] = Word(RateX + (2 * axis)) * (2 * DegreesASecondPerStep);
        }

        return MissingCause.None;
    }

    private MissingCause Convert(double[] readings)
    {
        int y = Word(AccelerationY),
            z = Word(AccelerationZ),
            rate = Word(RateX);
        bool showsTilt = !IsClipped(y) && !IsClipped(z) && LeastGravitySquared < ((double)y * y) + ((double)z * z);
        if (showsTilt)
        {
            readings[0] = PortableMath.Atan2(y, z) * (180 / 3.141592653589793);
        }

        if (readings.Length < Outputs)
        {
            return showsTilt ? MissingCause.None : MissingCause.OutOfRange;
        }

        readings[1] = IsClipped(rate) ? double.NaN : rate * DegreesASecondPerStep;
        readings[2] = IsClipped(z) ? double.NaN : z * (G / StepsPerG);
        return MissingCause.None;
    }

    private int Word(int at)
    {
        int steps = (_sample[at] << 8) | _sample[at + 1];
        return steps <= short.MaxValue ? steps : steps - 0x10000;
    }
}
