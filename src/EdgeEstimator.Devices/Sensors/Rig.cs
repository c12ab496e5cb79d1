using EdgeEstimator.Design;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// All the chips of a model, opened and read as one sensor. Channels that name the same chip share it.
/// </summary>
internal sealed class Rig : IDisposable
{
    private readonly List<WiredSensor> _chips = [];

    /// <param name="model">The model.</param>
    /// <param name="chosen">
    /// The devices in the order of the channels. A channel beyond them reads the one that its section
    /// names, or else the last.
    /// </param>
    /// <param name="busesOf">Where a device is plugged in. It is called once for each chip.</param>
    /// <param name="clock">The loop's clock.</param>
    /// <exception cref="InputException">The model does not suit the devices.</exception>
    /// <exception cref="IOException">A bus or a chip is not there; the message says what to do.</exception>
    public Rig(
        Model model,
        IReadOnlyList<SensorDevice> chosen,
        Func<SensorDevice, Wiring, IBuses> busesOf,
        IClock clock
    )
    {
        IReadOnlyList<ModelChannel> channels = model.Channels;
        (SensorDevice Device, Wiring Wiring)[] places =
        [
            .. (model.EstimatorKind == EstimatorKind.Tilt ? ImuFor(channels, chosen) : DevicesOf(channels, chosen)).Zip(
                channels,
                (device, channel) => (device, channel.Wiring with { Device = null, Scale = null, Offset = 0 })
            ),
        ];
        (SensorDevice Device, Wiring Wiring)[] chips = [.. places.Distinct()];
        Taps =
        [
            .. places.Select(
                (place, at) => TapOf(channels[at], at, place.Device, Array.IndexOf(chips, place), model.Unit)
            ),
        ];
        if (
            Taps.Index()
                .GroupBy(tap => (tap.Item.Device, tap.Item.Output), tap => channels[tap.Index].Section)
                .FirstOrDefault(same => same.Count() > 1) is
            { } clash
        )
        {
            throw new InputException(
                $"[{clash.First()}] and [{clash.Last()}] would both read the same {chips[clash.Key.Device].Device}. Give each its own device, bus, address or pins."
            );
        }

        try
        {
            Array.ForEach(chips, chip =>
                _chips.Add(new WiredSensor(chip.Device, chip.Wiring, busesOf(chip.Device, chip.Wiring), clock))
            );
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            Dispose();
            throw;
        }

        Sensor = new SensorGroup(
            [.. _chips.Select(chip => chip.Sensor)],
            [.. Taps],
            channels.Count == 1 ? 1 : chips.Max(chip => chip.Device.Units.Length)
        );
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

    public void Dispose()
    {
        _chips.ForEach(chip => chip.Dispose());
        _chips.Clear();
    }

    private static List<SensorDevice> ImuFor(IReadOnlyList<ModelChannel> channels, IReadOnlyList<SensorDevice> chosen)
    {
        string asked =
            chosen.Count > 0 ? string.Join(" and ", chosen) : channels[0].Wiring.Device ?? SensorDevice.Imu.Name;
        return SensorDevice.Find(asked)?.Name == SensorDevice.Imu.Name
            ? [.. channels.Select(_ => SensorDevice.Imu)]
            : throw new InputException(
                $"The tilt estimator needs six axes, which {asked} cannot give. Use the {SensorDevice.Imu}, or --sensor serial:PORT."
            );
    }

    private static List<SensorDevice> DevicesOf(
        IReadOnlyList<ModelChannel> channels,
        IReadOnlyList<SensorDevice> chosen
    )
    {
        int sensors = channels.DistinctBy(channel => channel.Section).Count();
        if (chosen.Count > sensors)
        {
            throw new InputException(
                $"--sensor names {chosen.Count} devices, and the model has {sensors} sensor{(sensors == 1 ? "" : "s")}. Give it a section for each, such as [sensor2] or [rate]."
            );
        }

        List<SensorDevice> devices = [.. chosen];
        foreach (ModelChannel channel in channels.Skip(chosen.Count))
        {
            SensorDevice? device =
                channel.Wiring.Device is { } name ? SensorDevice.Find(name)
                : chosen.Count > 0 ? chosen[^1]
                : devices.FirstOrDefault();
            string problem = channel.Wiring.Device is null ? "is missing" : $"cannot be \"{channel.Wiring.Device}\"";
            devices.Add(
                device
                    ?? throw new InputException(
                        $"{channel.Section}.device {problem}. The choices are {string.Join(", ", SensorDevice.All)}."
                    )
            );
        }

        return sensors == channels.Count
            ? devices
            : throw new InputException(
                $"The {devices[0]} gives one reading, and the model has {channels.Count} channels. Use a model with one, or --sensor serial:PORT."
            );
    }

    private static Tap TapOf(ModelChannel channel, int index, SensorDevice device, int chip, string? unit)
    {
        int output =
            device == SensorDevice.Imu ? index
            : device.MeasuresAnything ? 0
            : (int)channel.Measure;
        if (output >= device.Units.Length)
        {
            string able = string.Join(
                " or ",
                SensorDevice
                    .All.Where(other => other.MeasuresAnything || output < other.Units.Length)
                    .Select(other => $"\"{other}\"")
            );
            throw new InputException(
                $"The {device} gives a position, and [{channel.Section}] needs a {channel.Section}. Set device there to {able}."
            );
        }

        string example =
            $"0.5 {unit}{channel.Measure switch { Measure.Position => "", Measure.Rate => "/s", _ => "/s^2" }}";
        double scale = channel.ScaleFrom(device.Units[output])
            ?? throw new InputException(
                $"The {device} reads in {device.Units[output]} and the model is in {unit}. Under [{channel.Section}], say what one is worth, as in scale = \"{example}\"."
            );
        return new Tap(chip, output, scale, channel.Wiring.Offset);
    }
}
