using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Benchmarks;

/// <summary>A model and the readings that every filter of it is timed on.</summary>
internal sealed class Workload
{
    /// <summary>Too many for a branch predictor to learn where the bad readings are.</summary>
    public const int Length = 1 << 16;

    private Workload(string name, Faults faults)
    {
        Model = Load(name);
        ModelDefinition definition = Model.Definition;
        var random = new Random(1);
        var sensor = new SimulatedSensor(definition, SimulatedPlant.ToWatch(definition, random), faults, random);
        X0 = definition.Plant.X0 ?? CreateVector.Dense([sensor.Plant.State[0], 0]);
        P0 = definition.Plant.P0 ?? CreateMatrix.DenseDiagonal(2, 1e5);
        var reading = new double[1];
        var gyro = new MathNet.Numerics.Distributions.Normal(0, 5, new Random(2));
        for (int k = 0; k < Length; k++)
        {
            sensor.Next(reading);
            Readings[k] = reading[0];
            Rates[k] = sensor.Plant.State[1] + gyro.Sample();
        }
    }

    public static Workload Scoo2 { get; } = new("scoo2", Faults.None);

    public static Workload Scoo4 { get; } = new("scoo4", Faults.None);

    public static Workload Robust2 { get; } =
        new(
            "robust2",
            new Faults
            {
                Loss = 0.034,
                Silent = 0.034,
                Spikes = 0.035,
            }
        );

    /// <summary>It is timed on the readings of <see cref="Robust2"/>.</summary>
    public static Model Adaptive2 { get; } = Load("adaptive2");

    /// <summary>The same with a rate, which is timed on those readings and their rates.</summary>
    public static Model Fusion2 { get; } = Load("fusion2");

    public static Workload Online2 { get; } = new("online2", Faults.None);

    public Model Model { get; }

    public double[] Readings { get; } = new double[Length];

    /// <summary>A noisy reading of the velocity for each sample.</summary>
    public double[] Rates { get; } = new double[Length];

    /// <summary>Where a filter writes its first state after each sample.</summary>
    public double[] Positions { get; } = new double[Length];

    public Vector<double> X0 { get; }

    public Matrix<double> P0 { get; }

    /// <summary>The model in the order that peers.cpp reads it.</summary>
    public double[] Numbers()
    {
        (_, Plant plant, Sensor sensor, EstimatorSettings settings) = Model.Definition;
        IEnumerable<double> gain = ((LinearDesign)Model.Design).System.Table is { } table
            ? table.Rows.Skip(table.GainsAt)
            : Enumerable.Repeat(0.0, plant.StateCount);
        return
        [
            .. new[] { plant.Step.A, plant.Step.Q, P0, sensor.C }.SelectMany(matrix => matrix.ToColumnMajorArray()),
            .. X0,
            .. gain.Take(plant.StateCount),
            sensor.R[0, 0],
            sensor.Success[0],
            settings.Gate,
        ];
    }

    private static Model Load(string name) =>
        Model.Load(Repository.PathOf($"tests/EdgeEstimator.Benchmarks/Models/{name}.toml"));
}
