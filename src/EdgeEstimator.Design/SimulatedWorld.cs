using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Design;

/// <summary>A simulated target, seen by a model's sensors with their faults. Reading it allocates nothing.</summary>
public sealed class SimulatedWorld : ISensor
{
    private readonly SimulatedSensor _sensor;

    /// <summary>Creates a world that has not been read yet.</summary>
    /// <exception cref="InputException">The faults are misspelt, or the motion does not suit the model.</exception>
    public SimulatedWorld(Model model, SimulationOptions? options = null)
    {
        options ??= new SimulationOptions();
        var random = new Random(options.Seed);
        SimulatedPlant plant = SimulatedPlant.ToWatch(model.Definition, random, options.Motion);
        _sensor = SimulatedSensor.Of(model.Definition, plant, Faults.For(model.Definition, options.Faults), random);
    }

    /// <summary>
    /// What perfect sensors would have read in the last sample. The array is used again for the next.
    /// </summary>
    public double[] Truth => _sensor.Signal;

    /// <summary>The known inputs that act until the next sample, zero until you set them.</summary>
    public double[] Inputs => _sensor.Inputs;

    /// <summary>Whether a channel's last sample fell in a run of lost ones, as when its sensor is unplugged.</summary>
    public bool IsInOutage(int channel) => (_sensor is SimulatedFeeds feeds ? feeds[channel] : _sensor).IsInOutage;

    /// <summary>Takes the next sample, one period after the last, and says why it is missing if it is.</summary>
    public MissingCause Next(double[] readings) => _sensor.Next(readings);

    /// <inheritdoc />
    public MissingCause Read(double[] readings, long deadlineMicroseconds) =>
        _sensor.Read(readings, deadlineMicroseconds);
}
