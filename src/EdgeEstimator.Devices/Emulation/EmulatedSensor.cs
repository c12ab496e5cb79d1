using EdgeEstimator.Design;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>
/// Shows a simulated plant to emulated chips, and reads those through the real drivers. An outage unplugs a chip.
/// </summary>
internal sealed class EmulatedSensor : ISensor, IDisposable
{
    private readonly SimulatedWorld _world;
    private readonly List<IEmulatedChip> _chips = [];
    private readonly Rig _rig;
    private readonly double[] _sensed;
    private readonly SimulatedClock? _simulatedClock;

    public EmulatedSensor(IReadOnlyList<SensorDevice> devices, Model model, SimulatedWorld world, IClock clock)
    {
        IBuses Plug(SensorDevice device, Wiring wiring)
        {
            var emulated = new EmulatedChip(device, wiring, clock);
            _chips.Add(emulated.Chip);
            return emulated.Buses;
        }

        _world = world;
        _rig = new Rig(model, devices, Plug, clock);
        _sensed = new double[model.Info.ChannelCount];
        _simulatedClock = clock as SimulatedClock;
    }

    public void TendInBackground(Action<string> say)
    {
        if (_simulatedClock is null)
        {
            _rig.TendInBackground(say);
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
                _chips[plugged++].IsPlugged = !_world.IsInOutage(channel);
            }

            _chips[tap.Device].Sense(tap.Output, (_sensed[channel] - tap.Offset) / tap.Scale);
        }

        MissingCause cause = _rig.Sensor.Read(readings, deadlineMicroseconds);

        // A run on simulated time must come out the same every time, so the other threads' work is done
        // here, off the clock.
        if (_simulatedClock is { Microseconds: long now })
        {
            _rig.Tend();
            _simulatedClock.Microseconds = now;
        }

        return cause;
    }

    public void Dispose() => _rig.Dispose();
}
