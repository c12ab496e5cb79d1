using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Cauchy;

/// <summary>Reads the plant and sensor of <c>cauchy</c>, whose noise has scales in place of covariances.</summary>
internal static class CauchyReader
{
    private const int MostStates = 2;
    private const int MostNoises = 4;

    public static ModelDefinition Read(
        ModelDocument document,
        PlantKind kind,
        double period,
        string? unit,
        EstimatorSettings settings
    )
    {
        if (kind != PlantKind.Discrete)
        {
            throw document.Error(
                "plant.kind",
                "must be \"discrete\" for cauchy. Write out A, G and noise_scale, as the example cauchy-cart does."
            );
        }

        string[] names = PlantReader.ReadNames(document, "plant.A", "[[1.0]]");
        int n = names.Length;
        if (n > MostStates)
        {
            throw document.Error(
                "estimator.kind",
                $"is cauchy, which takes one or two states, and this plant has {n}: its terms multiply too fast beyond two. Use kind = \"robust\", which also withstands spikes."
            );
        }

        if (document.Has("sensor.noise"))
        {
            throw document.Error(
                "sensor.noise",
                "is a deviation, and Cauchy noise has none. Give sensor.noise_scale instead."
            );
        }

        if (n > 1 && settings.Terms is not null)
        {
            throw document.Error("estimator.terms", "is for one state. With two, set estimator.window.");
        }

        Matrix<double> directions = ReadDirections(document, n);
        Vector<double>? x0 = document.Vector("plant.x0", n, "state"),
            initialScales = Scales(document, "plant.x0_scale", n, "state");
        if ((x0 is null) != (initialScales is null))
        {
            throw document.Error(
                x0 is null ? "plant.x0" : "plant.x0_scale",
                "is missing. Give both x0 and x0_scale, or neither to start from the first good reading."
            );
        }

        var plant = new Plant(
            kind,
            names,
            PlantReader.ReadDynamics(document, n, CauchyNoise.NearestCovariance(directions))
        )
        {
            X0 = x0,
            P0 = initialScales is null ? null : CauchyNoise.NearestCovariance(initialScales),
        };
        Matrix<double> c = SensorReader.ReadView(document, plant);
        Vector<double> sensorScales = Scales(document, "sensor.noise_scale", c.RowCount, "channel")
            ?? throw document.Missing("sensor.noise_scale", "[0.1]");
        Sensor sensor = SensorReader.Read(document, plant, unit, c, CauchyNoise.NearestCovariance(sensorScales));
        return new ModelDefinition(period, plant, sensor, settings)
        {
            Details = new CauchyNoise(directions, sensorScales, initialScales),
        };
    }

    private static Matrix<double> ReadDirections(ModelDocument document, int n)
    {
        Matrix<double> g = document.Matrix(
            "plant.G",
            new Shape(n, null, "a row for each state and a column for each noise")
        ) ?? CreateMatrix.DenseIdentity<double>(n);
        return g.ColumnCount <= MostNoises
            ? g
                * CreateMatrix.DenseOfDiagonalVector(
                    Scales(document, "plant.noise_scale", g.ColumnCount, "column of G")
                        ?? throw document.Missing("plant.noise_scale", "[0.02]")
                )
            : throw document.Error(
                "plant.G",
                $"has {g.ColumnCount} columns, and the limit is {MostNoises}. Add up columns that point the same way."
            );
    }

    private static Vector<double>? Scales(ModelDocument document, string key, int length, string each)
    {
        Vector<double>? scales = document.Vector(key, length, each);
        return scales?.Exists(scale => scale is < 1e-20 or > 1e20) == true
            ? throw document.Error(key, "must hold scales above zero, from 1e-20 to 1e20.")
            : scales;
    }
}
