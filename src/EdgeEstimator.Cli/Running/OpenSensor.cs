using EdgeEstimator.Design.Models;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;
using EdgeEstimator.Simulation;

namespace EdgeEstimator.Cli.Running;

/// <summary>A run's sensor, with whatever must be closed after it.</summary>
/// <param name="Sensor">What the loop reads.</param>
/// <param name="Resource">Its port or bus.</param>
/// <param name="Truth">An array that holds the true signal at each tick, if the sensor is simulated.</param>
internal sealed record OpenSensor(ISensor Sensor, IDisposable? Resource = null, double[]? Truth = null) : IDisposable
{
    /// <summary>What the summary should add about this sensor.</summary>
    public string Remarks => Serial is not { } serial ? ""
        : (serial.Unreadable > 0 ? $" {serial.Unreadable} lines from the board did not hold one number for each channel." : "")
        + (serial.Surplus > 0 ? $" {serial.Surplus} readings came too fast to be used: set the model's period to the board's." : "");

    private SerialSensor? Serial { get; init; }

    public static OpenSensor For(SensorChoice choice, RunOptions options, ModelDefinition definition, IClock clock)
    {
        if (choice.Source == SensorSource.Wired)
        {
            var wired = new Rig(definition, choice.Devices, (_, _) => new LinuxBuses(), clock);
            wired.TendInBackground(Messages.Say);
            return new OpenSensor(wired.Sensor, wired);
        }

        if (choice.Source == SensorSource.Serial)
        {
            var port = new ReconnectingPort(choice.Port, options.Baud, Messages.Say);
            int channels = definition.Sensor.ChannelCount;
            IEnumerable<Wiring> wirings = definition.Feeds is [] ? Enumerable.Repeat(definition.Sensor.Wiring, channels) : definition.Feeds.Select(feed => feed.Sensor.Wiring);
            var serial = new SerialSensor(channels, clock);
            PortListener.Start(port, serial.Receive);
            var scaled = new SensorGroup([serial], [.. wirings.Select((wiring, channel) => new Tap(0, channel, wiring.Scale ?? 1, wiring.Offset))], channels);
            return new OpenSensor(scaled, port) { Serial = serial };
        }

        SimulatedSensor world = Simulate(definition, options.Faults, options.Seed, options.Motion);
        EmulatedSensor? emulated = choice.Source == SensorSource.Emulated ? new EmulatedSensor(choice.Devices, definition, world, clock) : null;
        return new OpenSensor(emulated ?? (ISensor)world, emulated, world.Signal);
    }

    public static SimulatedSensor Simulate(ModelDefinition definition, string? faults, int seed, TargetMotion? motion = null)
    {
        var random = new Random(seed);
        return SimulatedSensor.Of(definition, SimulatedPlant.ToWatch(definition, random, motion), faults is null ? Faults.UsualFor(definition) : Faults.Parse(faults), random);
    }

    public void Dispose() => Resource?.Dispose();
}
