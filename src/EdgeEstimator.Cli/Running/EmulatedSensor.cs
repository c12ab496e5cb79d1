using EdgeEstimator.Design.Models;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;
using EdgeEstimator.Simulation;
using EdgeEstimator.Simulation.Chips;

namespace EdgeEstimator.Cli.Running;

/// <summary>Shows a simulated plant to emulated chips, and reads those through the real drivers. An outage unplugs a chip.</summary>
internal sealed class EmulatedSensor : ISensor, IDisposable
{
    private readonly SimulatedSensor _world;
    private readonly List<IEmulatedChip> _chips = [];
    private readonly Rig _rig;
    private readonly double[] _sensed;
    private readonly SimulatedClock? _simulatedClock;

    public EmulatedSensor(IReadOnlyList<SensorDevice> devices, ModelDefinition definition, SimulatedSensor world, IClock clock)
    {
        EmulatedBuses Plug(SensorDevice device, Wiring wiring)
        {
            var buses = new EmulatedBuses(device, wiring, clock);
            _chips.Add(buses.Chip);
            return buses;
        }

        _world = world;
        _rig = new Rig(definition, devices, Plug, clock);
        _sensed = new double[definition.Sensor.ChannelCount];
        _simulatedClock = clock as SimulatedClock;
        if (_simulatedClock is null)
        {
            _rig.TendInBackground(Messages.Say);
        }
    }

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        _world.Read(_sensed, deadlineMicroseconds);
        for (int channel = 0, plugged = 0; channel < _sensed.Length; channel++)
        {
            // A chip comes and goes with the first channel that reads it.
            Tap tap = _rig.Taps[channel];
            if (tap.Device == plugged)
            {
                _chips[plugged++].IsPlugged = !(_world is SimulatedFeeds feeds ? feeds[channel] : _world).IsInOutage;
            }

            Show(_chips[tap.Device], tap.Output, (_sensed[channel] - tap.Offset) / tap.Scale);
        }

        MissingCause cause = _rig.Sensor.Read(readings, deadlineMicroseconds);

        // A run on simulated time must come out the same every time, so the other threads' work is done here, off the clock.
        if (_simulatedClock is { Microseconds: long now })
        {
            _rig.Tend();
            _simulatedClock.Microseconds = now;
        }

        return cause;
    }

    public void Dispose() => _rig.Dispose();

    /// <summary>An aid that fails reads beyond its range.</summary>
    private static void Show(IEmulatedChip chip, int output, double value)
    {
        if (output == 0)
        {
            chip.Sense(value);
        }
        else if (output == 1)
        {
            ((EmulatedMpu6050)chip).Rate = double.IsNaN(value) ? double.MaxValue : value;
        }
        else
        {
            ((EmulatedMpu6050)chip).Acceleration = double.IsNaN(value) ? double.MaxValue : value;
        }
    }
}
