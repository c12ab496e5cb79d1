using EdgeEstimator.Tilt;

namespace EdgeEstimator.Design.Models;

/// <summary>What a model says of an IMU's six readings. A scale is null if the model leaves it to the log.</summary>
/// <param name="Gravity">What the accelerometer reads for 1 g.</param>
/// <param name="GyroScale">The degrees a second for which the gyro reads 1.</param>
internal sealed record Imu(double? Gravity, double? GyroScale)
{
    public const double G = 9.80665;

    /// <summary>Each unit, with what gravity is in it.</summary>
    public static readonly Dictionary<string, double> AccelerometerUnits = new()
    {
        ["m/s^2"] = G,
        ["g"] = 1,
        ["mg"] = 1000,
    };

    /// <summary>Each unit, with what it is in degrees a second.</summary>
    public static readonly Dictionary<string, double> GyroUnits = new()
    {
        ["deg/s"] = 1,
        ["rad/s"] = 180 / Math.PI,
        ["mdeg/s"] = 1e-3,
    };

    /// <summary>For each of the accelerometer's axes: the gyro's reading from 1 to 3, negative if reversed.</summary>
    public (int X, int Y, int Z) Axes { get; init; } = (1, 2, 3);

    public double LevelError { get; init; } = new TiltSettings().LevelError;

    public static string AxisName(int axis) => (axis < 0 ? "-" : "") + "xyz"[Math.Abs(axis) - 1];

    public TiltSettings ToSettings(bool detectsStuck) =>
        new()
        {
            Gravity = Gravity ?? G,
            GyroScale = GyroScale ?? 1,
            GyroX = Axes.X,
            GyroY = Axes.Y,
            GyroZ = Axes.Z,
            LevelError = LevelError,
            DetectsStuck = detectsStuck,
        };
}
