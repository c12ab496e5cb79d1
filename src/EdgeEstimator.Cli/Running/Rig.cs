using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Cli.Running;

/// <summary>All the chips of a model, opened and read as one sensor. Channels that name the same chip share it.</summary>
internal sealed class Rig : IDisposable
{
    private readonly List<WiredSensor> _chips = [];

    /// <param name="definition">The model.</param>
    /// <param name="chosen">The devices that the command line names, in the order of the channels.</param>
    /// <param name="busesOf">Where a device is plugged in. It is called once for each chip.</param>
    /// <param name="clock">The loop's clock.</param>
    /// <exception cref="InputException">The model does not suit the devices.</exception>
    /// <exception cref="IOException">A bus or a chip is not there; the message says what to do.</exception>
    public Rig(ModelDefinition definition, IReadOnlyList<SensorDevice> chosen, Func<SensorDevice, Wiring, IBuses> busesOf, IClock clock)
    {
        IReadOnlyList<Feed> feeds = definition.Feeds is [] ? [new Feed("sensor", Measure.Position, definition.Sensor)] : definition.Feeds;
        if (feeds.Count != definition.Sensor.ChannelCount || chosen.Count > feeds.Count)
        {
            throw new InputException(chosen.Count > feeds.Count
                ? $"--sensor names {chosen.Count} devices, and the model has {feeds.Count} sensor{(feeds.Count == 1 ? "" : "s")}. Give it a section for each, such as [sensor2] or [rate]."
                : $"The {chosen[0].Word()} gives one reading, and the model has {definition.Sensor.ChannelCount} channels. Use a model with one, or --sensor serial:PORT.");
        }

        (SensorDevice Device, Wiring Wiring)[] places = [.. feeds.Select((feed, channel) => PlaceOf(feed, channel < chosen.Count ? chosen[channel] : feed.Sensor.Wiring.Device ?? chosen[^1]))];
        (SensorDevice Device, Wiring Wiring)[] chips = [.. places.Distinct()];
        Taps = [.. feeds.Select((feed, channel) => TapOf(feed, places[channel].Device, Array.IndexOf(chips, places[channel])))];
        if (Taps.Index().GroupBy(tap => (tap.Item.Device, tap.Item.Output), tap => feeds[tap.Index].Section).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException($"[{clash.First()}] and [{clash.Last()}] would both read the same {chips[clash.Key.Device].Device.Word()}. Give each its own device, bus, address or pins.");
        }

        try
        {
            Array.ForEach(chips, chip => _chips.Add(new WiredSensor(chip.Device, chip.Wiring, busesOf(chip.Device, chip.Wiring), clock)));
        }
        catch (IOException)
        {
            Dispose();
            throw;
        }

        Sensor = new SensorGroup([.. _chips.Select(chip => chip.Sensor)], [.. Taps], feeds.Count == 1 ? 1 : Mpu6050Chip.Outputs);
    }

    public ISensor Sensor { get; }

    public IReadOnlyList<WiredSensor> Chips => _chips;

    public IReadOnlyList<Tap> Taps { get; }

    /// <summary>Starts the threads that bring each chip back whenever it goes away.</summary>
    public void TendInBackground(Action<string> say) => _chips.ForEach(chip => chip.TendInBackground(say));

    /// <summary>Does their work once, on this thread.</summary>
    public void Tend()
    {
        foreach (WiredSensor chip in _chips)
        {
            chip.Sensor.Tend();
        }
    }

    public void Dispose() => _chips.ForEach(chip => chip.Dispose());

    private static (SensorDevice, Wiring) PlaceOf(Feed feed, SensorDevice device) => (device, feed.Sensor.Wiring with { Device = null, Scale = null, Offset = 0 });

    private static Tap TapOf(Feed feed, SensorDevice device, int chip)
    {
        (Wiring wiring, int perSecond) = (feed.Sensor.Wiring, (int)feed.Measure);
        if (perSecond > 0 && device is not (SensorDevice.Mpu6050 or SensorDevice.Ads1115))
        {
            throw new InputException($"The {device.Word()} gives a position, and [{feed.Section}] needs a {feed.Measure.Word()}. Set device there to \"mpu6050\", or to \"ads1115\" for an analogue sensor.");
        }

        string own = device switch
        {
            SensorDevice.Mpu6050 => feed.Measure == Measure.Acceleration ? "m" : "deg",
            SensorDevice.As5600 => "deg",
            SensorDevice.Ads1115 => "V",
            SensorDevice.Encoder => "counts",
            _ => "mm",
        };

        // A factor was fitted to the readings as they were logged, which is in the device's own unit.
        string unit = feed.Factor == 1 ? feed.Sensor.Unit ?? own : own;
        double scale = wiring.Scale ?? Quantities.Factor(own, unit) ?? throw new InputException(
            $"The {device.Word()} reads in {own} and the model is in {unit}. Under [{feed.Section}], say what one is worth, as in scale = \"0.5 {Quantities.WithRate(unit, perSecond)}\".");
        return new Tap(chip, device == SensorDevice.Mpu6050 ? perSecond : 0, scale, wiring.Offset);
    }
}
