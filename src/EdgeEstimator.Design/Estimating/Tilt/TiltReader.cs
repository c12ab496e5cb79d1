using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Tilt;

/// <summary>Reads the model of an IMU, in which every key but the period may be left out.</summary>
internal static class TiltReader
{
    /// <summary>The simulator's noises, in g and in degrees a second: an MPU-6050's, filtered to 20 Hz.</summary>
    private const double AccelerometerNoise = 0.003;
    private const double GyroNoise = 0.04;

    public static ModelDefinition Read(
        ModelDocument document,
        PlantKind kind,
        double period,
        string? unit,
        EstimatorSettings settings
    )
    {
        string[] foreign = ["plant.kind", "sensor.unit", "sensor.noise", "sensor.scale", "sensor.offset"];
        if (foreign.FirstOrDefault(document.Has) is { } key)
        {
            throw document.Error(
                key,
                "does not apply to tilt. Remove it; the units stand under [accelerometer] and [gyro]."
            );
        }

        (double? gravity, double? perG) = ReadScale(document, "accelerometer", Imu.AccelerometerUnits);
        (double? degrees, double? perDegree) = ReadScale(document, "gyro", Imu.GyroUnits);
        var imu = new Imu(
            perG is null ? gravity : perG * (gravity ?? 1),
            perDegree is null ? degrees : (degrees ?? 1) / perDegree
        );
        imu = imu with
        {
            Axes = ReadAxes(document) ?? imu.Axes,
            LevelError = document.Quantity("accelerometer.level_error", "deg") ?? imu.LevelError,
        };
        if (imu.LevelError is < 0 or > 90)
        {
            throw document.Error("accelerometer.level_error", "must be from 0 to 90 degrees.");
        }

        Matrix<double> still = CreateMatrix.DenseIdentity<double>(2);
        var plant = new Plant(kind, ["roll", "pitch"], new Dynamics(still, CreateMatrix.Dense<double>(2, 0), 0 * still))
        {
            Angles = ["roll", "pitch"],
        };
        double Noise(int channel) =>
            channel < 3 ? AccelerometerNoise * (imu.Gravity ?? Imu.G) : GyroNoise / (imu.GyroScale ?? 1);
        var sensor = new Sensor(
            CreateMatrix.Dense<double>(6, 2),
            CreateMatrix.DenseDiagonal(6, 6, channel => Math.Pow(Noise(channel), 2))
        )
        {
            Wiring = WiringReader.Read(document, unit: null),
            DetectsStuck = document.Flag("sensor.detect_stuck") ?? true,
        };
        return new ModelDefinition(period, plant, sensor, settings) { Imu = imu };
    }

    private static (double? OfUnit, double? Counts) ReadScale(
        ModelDocument document,
        string section,
        Dictionary<string, double> units
    )
    {
        string? unit = document.Text($"{section}.unit")?.Replace("²", "^2", StringComparison.Ordinal);
        if (unit is not null && !units.ContainsKey(unit))
        {
            throw document.Error(
                $"{section}.unit",
                $"cannot be \"{unit}\". Choose from {string.Join(", ", units.Keys)}."
            );
        }

        return (
            unit is null ? null : units[unit],
            SettingsReader.Within(
                document,
                $"{section}.counts",
                1e-6,
                1e9,
                $"must be above zero. It is what the chip reads for one {unit ?? (section == "gyro" ? "deg/s" : "g")}."
            )
        );
    }

    private static (int, int, int)? ReadAxes(ModelDocument document)
    {
        int[] all = [1, 2, 3, -1, -2, -3];
        int[]? axes = document
            .Texts("gyro.axes")
            ?.Select(name => all.FirstOrDefault(axis => Imu.AxisName(axis) == name))
            .ToArray();
        return axes is null ? null
            : axes.Select(Math.Abs).Order().SequenceEqual([1, 2, 3]) ? (axes[0], axes[1], axes[2])
            : throw document.Error("gyro.axes", "must name x, y and z once each, as in [\"y\", \"-x\", \"z\"].");
    }
}
