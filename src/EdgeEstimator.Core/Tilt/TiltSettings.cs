namespace EdgeEstimator.Tilt;

/// <summary>What the readings of an IMU mean. The estimator needs no tuning besides.</summary>
public sealed class TiltSettings
{
    /// <summary>What the accelerometer reads for gravity: 9.80665 in metres a second squared, and 1 in g.</summary>
    public double Gravity { get; set; } = 9.80665;

    /// <summary>The degrees a second for which the gyro reads 1.</summary>
    public double GyroScale { get; set; } = 1;

    /// <summary>Which of the gyro's readings, from 1 to 3, turns about the accelerometer's X; negative if reversed.</summary>
    public int GyroX { get; set; } = 1;

    /// <summary>The same for Y.</summary>
    public int GyroY { get; set; } = 2;

    /// <summary>The same for Z.</summary>
    public int GyroZ { get; set; } = 3;

    /// <summary>
    /// By how many degrees the accelerometer's own offsets may tilt it. No filter can see that, so it only widens the
    /// standard deviations.
    /// </summary>
    public double LevelError { get; set; } = 0.2;

    /// <summary>Whether a chip that keeps giving the same six readings is taken to be frozen.</summary>
    public bool DetectsStuck { get; set; } = true;

    internal void Check()
    {
        Arguments.Require(
            1e-9 <= Gravity && Gravity <= 1e12 && 1e-12 <= GyroScale && GyroScale <= 1e9,
            "Gravity and the gyro's scale must be above zero, and of a sane size."
        );
        Arguments.Require(0 <= LevelError && LevelError <= 90, "The level error must be from 0 to 90 degrees.");
        Arguments.Require((Bit(GyroX) | Bit(GyroY) | Bit(GyroZ)) == 0b1110, "The gyro's axes must be 1, 2 and 3.");
    }

    private static int Bit(int axis) => axis < -3 || axis > 3 ? 1 : 1 << (axis < 0 ? -axis : axis);
}
