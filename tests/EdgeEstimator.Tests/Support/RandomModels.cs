using EdgeEstimator.Design;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Support;

/// <summary>
/// Linear models and troubled samples, drawn from a seed, that between them reach every branch of the filters.
/// </summary>
internal static class RandomModels
{
    private static readonly double[] Oddities =
    [
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        1e308,
        -1e31,
        1e29,
        0,
        5e-324,
        8190,
    ];

    public static Model Draw(int seed, int? states = null, int? channels = null)
    {
        var random = new Random(seed);
        while (true)
        {
            try
            {
                return new Model(
                    Definition(random, states ?? random.Next(1, 6), channels ?? Math.Max(1, random.Next(-1, 4)))
                );
            }
            catch (ModelException)
            {
                // Undetectable, or otherwise refused: draw again.
            }
        }
    }

    /// <summary>
    /// Calm stretches, in which a table is reached, take turns with every kind of fault, jumps and absurd values.
    /// </summary>
    public static IEnumerable<(double[] Readings, double[] Inputs)> Samples(Model model, int seed, int count)
    {
        var random = new Random(seed);
        var plant = SimulatedPlant.AsModelled(model.Definition, random);
        var calm = new SimulatedSensor(model.Definition, plant, Faults.None, random);
        var faulty = new SimulatedSensor(model.Definition, plant, Faults.Mixed with { Loss = 0.2 }, random);
        double offset = 0;
        for (int step = 0; step < count; step++)
        {
            bool troubled = step / 100 % 2 == seed % 2;
            SimulatedSensor sensor = troubled ? faulty : calm;
            var readings = new double[model.Info.ChannelCount];
            sensor.Next(readings);
            offset = random.Next(120) == 0 ? random.Next(-200, 200) : offset;
            readings[0] += offset;
            double[] inputs = [.. sensor.Inputs.Select(_ => random.NextDouble())];
            inputs.CopyTo(sensor.Inputs, 0);
            double Spoil(double value) =>
                troubled && random.Next(25) == 0 ? Oddities[random.Next(Oddities.Length)] : value;
            yield return ([.. readings.Select(Spoil)], [.. inputs.Select(Spoil)]);
        }
    }

    private static ModelDefinition Definition(Random random, int n, int m)
    {
        bool Maybe(double chance) => random.NextDouble() < chance;
        double sparse = n >= 8 ? 0 : random.NextDouble() * 0.7;
        Matrix<double> Draw(int rows, int columns) => CreateMatrix.Dense(rows, columns, (_, _) => Maybe(sparse) ? 0
                : Maybe(sparse / 2) ? random.Next(2) * 2 - 1
                : random.NextDouble() * 2 - 1);
        Matrix<double> Covariance(int size, bool singular)
        {
            Matrix<double> root = Draw(size, singular ? Math.Max(1, size - 1) : size);
            return root.TransposeAndMultiply(root) + CreateMatrix.DenseDiagonal(size, singular ? 0 : 0.1);
        }

        var settings = new EstimatorSettings(
            new[] { EstimatorKind.Robust, EstimatorKind.Kalman, EstimatorKind.Scoo }[random.Next(3)]
        )
        {
            Gains = Maybe(0.7) ? Gains.Precomputed : Gains.Online,
            Output = Maybe(0.2) ? Output.Predicted : Output.Current,
        };
        Plant plant;
        Sensor sensor;
        if (m == 1 && n <= 3 && Maybe(0.4))
        {
            plant = Presets.Integrator((PlantKind)(n - 1), Math.Pow(10, random.NextDouble() * 2), 0.05);
            sensor = new Sensor(Presets.MeasuresPosition(n), Covariance(1, singular: false))
            {
                Turn = Maybe(0.5) ? 360 : 0,
            };
            bool drifts = settings.Kind != EstimatorKind.Scoo && Maybe(0.5);
            sensor = drifts
                ? sensor with
                {
                    Drift = new Drift(2 * random.NextDouble(), 0.3),
                    SlowDrift = Maybe(0.5) ? new Drift(1, 20) : null,
                }
                : sensor;
        }
        else
        {
            Matrix<double> a = Draw(n, n),
                c = Draw(m, n);
            a /= Math.Max(1, a.Evd().EigenValues.Max(value => value.Magnitude) / 0.97);
            c.SetRow(m - 1, Maybe(0.3) ? c.Row(0) : c.Row(m - 1));
            plant = new Plant(
                PlantKind.Discrete,
                [.. Enumerable.Range(1, n).Select(i => $"x{i}")],
                new Dynamics(a, Draw(n, Math.Max(0, random.Next(-2, 3))), Covariance(n, Maybe(0.3)))
            );
            sensor = new Sensor(c, Maybe(0.1) ? CreateMatrix.Dense<double>(m, m) : Covariance(m, Maybe(0.2)));
        }

        if (Maybe(0.6))
        {
            plant = plant with { X0 = Draw(n, 1).Column(0), P0 = Covariance(n, Maybe(0.3)) };
        }

        if (settings.Kind == EstimatorKind.Scoo && plant.X0 is not null)
        {
            plant = plant with { ANoise = plant.Rates is null && Maybe(0.5) ? [Draw(n, n) * 0.05] : [] };
            sensor = sensor with
            {
                Success = [.. Enumerable.Range(0, Maybe(0.5) ? 1 : m).Select(_ => Maybe(0.3) ? 1 : 0.8)],
                CNoise = Maybe(0.5) ? [Draw(m, n) * 0.1] : [],
            };
        }

        return new ModelDefinition(
            0.05,
            plant,
            Maybe(0.3) ? sensor with { Range = (-180, 9000), FailureCodes = [8190] } : sensor,
            settings
        );
    }
}
