using EdgeEstimator.Sensors;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Firmware;

/// <summary>
/// Everything that you are likely to change. The pins are GPIO numbers of a classic ESP32; an S3 has no 22 or 25.
/// </summary>
internal static class Settings
{
    /// <summary>
    /// One for each section of the model: positions first, as in { Source.Mpu6050Tilt, Source.Mpu6050Rate }.
    /// </summary>
    public static readonly Source[] Sensors = { Source.Simulated };

    /// <summary>The first reading is the sensor's millimetres, degrees or counts times this, plus the offset.</summary>
    public const double Scale = 1;
    public const double Offset = 0;

    /// <summary>How a VL53L0X ranges.</summary>
    public const Vl53l0xMode RangerMode = Vl53l0xMode.LongRange;

    public const TelemetryFormat Format = TelemetryFormat.Text;

    /// <summary>
    /// Only every Nth tick is sent, besides resets and faults, so that the filter can run faster than the wire.
    /// </summary>
    public const int PublishEvery = 1;

    /// <summary>
    /// COM1 is the board's USB socket, which nanoFramework keeps for itself, so the lines go out on COM2.
    /// </summary>
    public const int Baud = 115200;
    public const int TransmitPin = 18;
    public const int ReceivePin = 19;

    public const int I2cDataPin = 21;
    public const int I2cClockPin = 22;

    public const int EncoderPinA = 25;
    public const int EncoderPinB = 26;
}
