using EdgeEstimator.Design;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Tests.Sensors;

internal readonly record struct Tick(
    double Reading,
    SampleStatus Status,
    MissingCause Cause,
    double Position,
    long Lateness,
    long Duration
)
{
    /// <summary>The reading of the second channel.</summary>
    public double Aid { get; init; }
}

/// <summary>The real driver and loop on an emulated chip and a simulated clock, with the chip's ready model.</summary>
internal sealed class Bench : IPublisher, IDisposable
{
    private readonly SamplingLoop _loop;
    private readonly long _start;
    private Tick _last;

    public Bench(SensorDevice device, Func<string, string>? editModel = null)
    {
        string text = ExampleModels.Find(device.Name)!;
        Model = Model.Parse(editModel?.Invoke(text) ?? text);
        var buses = new EmulatedChip(device, Model.Definition.Sensor.Wiring, Clock);
        Chip = buses.Chip;
        Wired = new Rig(Model, [device], (_, _) => buses.Buses, Clock);
        _loop = new SamplingLoop(Wired.Sensor, Model.CreateEstimator(), this, Clock);

        // Long enough for a first sample, and for the echo of a first burst to end.
        _start = Clock.Microseconds += 65_000;
    }

    public SimulatedClock Clock { get; } = new();

    public Model Model { get; }

    public IEmulatedChip Chip { get; }

    public Rig Wired { get; }

    /// <summary>
    /// Runs one tick with the chip sensing a value, then does the other thread's work, which takes the loop no time.
    /// </summary>
    public Tick Step(double value)
    {
        Chip.Sense(value);
        _loop.Run(1);
        long now = Clock.Microseconds;
        Wired.Tend();
        Clock.Microseconds = now;
        return _last;
    }

    public Tick[] Steps(int count, double value) => [.. Enumerable.Range(0, count).Select(_ => Step(value))];

    public bool Publish(Sample sample, Estimator estimator)
    {
        _last = new Tick(
            sample.Readings[0],
            sample.Status,
            sample.Cause,
            estimator.State(0),
            sample.LatenessMicroseconds,
            Clock.Microseconds - _start - sample.TimeMicroseconds
        )
        {
            Aid = sample.Readings is [_, double aid] ? aid : 0,
        };
        return true;
    }

    public void Dispose() => Wired.Dispose();
}
