using EdgeEstimator.Design.Models.Files;

namespace EdgeEstimator.Design.Simulation.MonteCarlo;

/// <summary>What happens in each run. The truth is the model that the plant and sensor really follow.</summary>
internal sealed record Scenario(Model Truth, Faults Faults, int Samples)
{
    /// <summary>Samples that are lost in every run, on top of the faults.</summary>
    public (int Start, int Length) Outage { get; init; }

    /// <summary>The first tenth of a run is start-up, and is not scored.</summary>
    public int FirstScored => Samples / 10;

    /// <summary>
    /// By default a target sweeps to and fro where the modelled one would soon wander out of the
    /// sensor's range for good.
    /// </summary>
    public TargetMotion Motion { get; init; } =
        SimulatedPlant.UsualMotion(
            Truth.Definition,
            Truth.Definition is { Sensor: { Range: not null, Turn: 0 }, Unknowns: null }
                && SweepingPlant.Suits(Truth.Definition)
        );

    public string Describe() =>
        $"{(Motion > TargetMotion.Sweep ? $"motion: {Motion.Word()}, " : "")}faults: {Faults.Describe()}{(Outage.Length > 0 ? $", outage {Outage.Start}:{Outage.Length}" : "")}";

    /// <summary>
    /// Plays one run. After each sample it hands over the sample's number, the readings and the sensor.
    /// </summary>
    public void Play(Random random, Action<int, double[], SimulatedSensor> take)
    {
        SimulatedPlant plant = SimulatedPlant.Moving(Motion, Truth.Definition, random);
        var sensor = SimulatedSensor.Of(Truth.Definition, plant, Faults, random);
        var readings = new double[Truth.Info.ChannelCount];
        for (int sample = 0; sample < Samples; sample++)
        {
            sensor.Next(readings);
            if (sample >= Outage.Start && sample - Outage.Start < Outage.Length)
            {
                Array.Fill(readings, double.NaN);
            }

            take(sample, readings, sensor);
        }
    }

    /// <summary>Where the truth holds each of an estimator's quantities, or -1. They are matched by name.</summary>
    public int[] PlacesOf(ModelInfo info)
    {
        string[] names = [.. Enumerable.Range(0, Truth.Info.StateCount).Select(Truth.Info.Name)];
        return [.. Enumerable.Range(0, info.StateCount).Select(i => Array.IndexOf(names, info.Name(i)))];
    }

    /// <summary>Estimate less truth, the short way round for the state that wraps with the reading.</summary>
    public double Error(double estimate, double[] truth, int place)
    {
        Design.Models.Sensor sensor = Truth.Definition.Sensor;
        double error = estimate - truth[place];
        bool wraps = sensor.Turn != 0 && place < sensor.C.ColumnCount && sensor.C[0, place] != 0;
        Design.Models.Plant plant = Truth.Definition.Plant;
        double turn =
            wraps ? sensor.Turn
            : plant.Angles is not [] && plant.Angles.Contains(plant.StateNames[place]) ? 360
            : 0;
        return turn == 0 ? error : Math.IEEERemainder(error, turn);
    }
}
