using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>Reads the [sensor] section.</summary>
internal static class SensorReader
{
    /// <summary>The unit of the readings: as stated, or else the one that the noise is written in.</summary>
    public static string? ReadUnit(ModelDocument document) =>
        document.Text("sensor.unit")
        ?? (document.Take("sensor.noise") is string noise ? Quantities.Split(noise)?.Unit : null);

    /// <summary>The deviation of a single channel's noise.</summary>
    public static double ReadNoise(ModelDocument document, string? unit)
    {
        if (document.Has("sensor.R") && document.Has("sensor.noise"))
        {
            throw document.Error("sensor.R", "and sensor.noise say the same thing. Keep one of them.");
        }

        double noise = document.Covariance("sensor.R", 1, "channel") is { } r
            ? Math.Sqrt(r[0, 0])
            : document.Quantity("sensor.noise", unit) ?? throw document.Missing("sensor.noise", "\"3 mm\"");
        return noise >= 0 ? noise : throw document.Error("sensor.noise", "cannot be negative.");
    }

    public static Matrix<double> ReadView(ModelDocument document, Plant plant)
    {
        Matrix<double> c = Presets.Includes(plant.Kind)
            ? Presets.MeasuresPosition(plant.StateCount)
            : document.Matrix(
                "sensor.C",
                new Shape(null, plant.StateCount, "a row for each channel and a column for each state")
            ) ?? throw document.Missing("sensor.C", "[[1.0, 0.0]]");
        return c.RowCount <= ModelInfo.MaximumChannels
            ? c
            : throw document.Error(
                "sensor.C",
                $"has {c.RowCount} channels, and the limit is {ModelInfo.MaximumChannels}. Drop or combine some rows."
            );
    }

    /// <summary>
    /// Reads the section, C and R included unless they are given. The readings may be a rate of the unit.
    /// </summary>
    public static Sensor Read(
        ModelDocument document,
        Plant plant,
        string? unit,
        Matrix<double>? c = null,
        Matrix<double>? r = null,
        int perSecond = 0
    )
    {
        c ??= ReadView(document, plant);
        (int m, int n) = (c.RowCount, plant.StateCount);
        r ??=
            m == 1 && (document.Has("sensor.noise") || (Presets.Includes(plant.Kind) && !document.Has("sensor.R")))
                ? CreateMatrix.Dense(1, 1, Math.Pow(ReadNoise(document, unit), 2))
                : document.Covariance("sensor.R", m, "channel") ?? throw document.Missing("sensor.R", "[[9.0]]");
        if (m > 1 && document.Has("sensor.noise"))
        {
            throw document.Error("sensor.noise", "is for a single channel. Remove it, and keep sensor.R.");
        }

        return new Sensor(c, r)
        {
            Unit = unit,
            Wiring = WiringReader.Read(document, unit, perSecond),
            Range = ReadRange(document, unit, perSecond),
            FailureCodes =
            [
                .. document.Vector("sensor.failure_codes", null, "value that means failure")?.ToArray() ?? [],
            ],
            Turn = ReadTurn(document, unit),
            DetectsStuck = document.Flag("sensor.detect_stuck") ?? true,
            FailsToZero = document.Flag("sensor.fails_to_zero") ?? true,
            Success = ReadSuccess(document, m),
            CNoise = document.Matrices("sensor.C_noise", new Shape(m, n, "the shape of sensor.C")),
        };
    }

    private static (double, double)? ReadRange(ModelDocument document, string? unit, int perSecond)
    {
        const string Key = "sensor.range";
        if (document.Take(Key) is not { } value)
        {
            return null;
        }

        double[] ends = value is object[] items
            ?
            [
                .. items.Select(item =>
                    item is double end && double.IsInfinity(end) ? end : document.ToQuantity(Key, item, unit, perSecond)
                ),
            ]
            : [];
        return ends is [double least, double most] && least < most
            ? (least, most)
            : throw document.Error(
                Key,
                "must be the least and then the greatest valid reading, as in [\"30 mm\", \"2 m\"]. An open end is inf or -inf."
            );
    }

    private static double ReadTurn(ModelDocument document, string? unit) =>
        document.Quantity("sensor.wrap", unit) switch
        {
            null => 0,
            > 0 and double turn => turn,
            _ => throw document.Error("sensor.wrap", "must be the length of one turn, as in \"360 deg\"."),
        };

    private static double[] ReadSuccess(ModelDocument document, int channels)
    {
        const string Key = "sensor.success";
        double[] success =
            document.Take(Key) is Array ? [.. document.Vector(Key, channels, "channel")!] : [document.Number(Key) ?? 1];
        return success.All(chance => chance is > 0 and <= 1)
            ? success
            : throw document.Error(Key, "must be a probability above 0 and at most 1, as in 0.9.");
    }
}
