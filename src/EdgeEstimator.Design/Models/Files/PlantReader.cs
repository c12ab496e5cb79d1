using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>Reads the [plant] section.</summary>
internal static class PlantReader
{
    private const string Square = "a row and a column for each state";

    public static Plant Read(ModelDocument document, PlantKind kind, double period, string? unit)
    {
        Plant plant = Presets.Includes(kind)
            ? ReadPreset(document, kind, period, unit)
            : ReadMatrices(document, kind, period);
        if (!plant.Step.IsFinite)
        {
            throw document.Error(
                Presets.Includes(kind) ? "period" : "plant.A",
                "makes the state overflow within one period. Check the units, or shorten the period."
            );
        }

        return WithStart(document, plant);
    }

    public static Plant WithStart(ModelDocument document, Plant plant)
    {
        Vector<double>? x0 = document.Vector("plant.x0", plant.StateCount, "state");
        Matrix<double>? p0 = document.Covariance("plant.P0", plant.StateCount, "state");
        if ((x0 is null) != (p0 is null))
        {
            throw document.Error(
                x0 is null ? "plant.x0" : "plant.P0",
                "is missing. Give both x0 and P0, or neither to start from the first good reading."
            );
        }

        return plant with
        {
            X0 = x0,
            P0 = p0,
        };
    }

    /// <summary>The states' names as given, or else x1, x2 and so on, one for each item of another key.</summary>
    public static string[] ReadNames(ModelDocument document, string sizeKey, string example)
    {
        string[]? names = StateNames.Read(document);
        int n = names?.Length
            ?? (document.Take(sizeKey) ?? throw document.Missing(sizeKey, example)) switch
            {
                object[] { Length: > 0 } items => items.Length,
                _ => 1,
            };
        return n <= ModelInfo.MaximumStates
            ? names ?? [.. Enumerable.Range(1, n).Select(i => $"x{i}")]
            : throw document.Error(
                names is null ? sizeKey : "plant.states",
                $"has {n} states, and the limit is {ModelInfo.MaximumStates}. Drop states, or split the model in two."
            );
    }

    /// <summary>Reads A and B, and Q unless it is given.</summary>
    public static Dynamics ReadDynamics(ModelDocument document, int n, Matrix<double>? q = null)
    {
        Matrix<double> a = document.Matrix("plant.A", new Shape(n, n, Square))
            ?? throw document.Missing("plant.A", "[[1.0]]");
        Matrix<double> b = document.Matrix(
            "plant.B",
            new Shape(n, null, "a row for each state and a column for each input")
        ) ?? CreateMatrix.Dense<double>(n, 0);
        return b.ColumnCount <= ModelInfo.MaximumStates
            ? new Dynamics(
                a,
                b,
                q ?? document.Covariance("plant.Q", n, "state") ?? throw document.Missing("plant.Q", "[[0.01]]")
            )
            : throw document.Error(
                "plant.B",
                $"has {b.ColumnCount} inputs, and the limit is {ModelInfo.MaximumStates}. Combine some of them."
            );
    }

    private static Plant ReadPreset(ModelDocument document, PlantKind kind, double period, string? unit)
    {
        // "100 mm/s" of change in a second and "100 mm/s^2" say the same, so both are taken.
        int order = Presets.Order(kind);
        double noise = NotNegative(document, "plant.noise", document.Quantity("plant.noise", unit, order - 1, order))
            ?? Presets.MiddlingNoise(kind, SensorReader.ReadNoise(document, unit), period);
        if (kind != PlantKind.Oscillator)
        {
            return Presets.Integrator(kind, noise, period);
        }

        double cycle = document.Seconds("plant.frequency", "\"1.5 Hz\"")
            ?? throw document.Missing("plant.frequency", "\"1.5 Hz\"");
        double damping = NotNegative(document, "plant.damping", document.Number("plant.damping")) ?? 0;
        double? centreNoise = NotNegative(
            document,
            "plant.centre_noise",
            document.Quantity("plant.centre_noise", unit, 0, 1)
        );
        return cycle > 2 * period
            ? Presets.Oscillator(1 / cycle, damping, noise, centreNoise, period)
            : throw document.Error(
                "plant.frequency",
                $"must be below half the sample rate, {0.5 / period:G4} Hz. Shorten the period."
            );
    }

    private static Plant ReadMatrices(ModelDocument document, PlantKind kind, double period)
    {
        string[] names = ReadNames(document, "plant.A", "[[1.0]]");
        int n = names.Length;
        Dynamics dynamics = ReadDynamics(document, n);
        return kind == PlantKind.Continuous
            ? Plant.FromContinuous(kind, names, dynamics, period)
            : new Plant(kind, names, dynamics) { ANoise = document.Matrices("plant.A_noise", new Shape(n, n, Square)) };
    }

    private static double? NotNegative(ModelDocument document, string key, double? value) =>
        value < 0 ? throw document.Error(key, "cannot be negative.") : value;
}
