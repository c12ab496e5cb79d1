using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Design.Running;

namespace EdgeEstimator.Design;

/// <summary>What a model says of one of the readings in a sample.</summary>
public sealed class ModelChannel
{
    private readonly Feed _feed;

    internal ModelChannel(Model model, int channel)
    {
        _feed = model.Design.FeedOf(channel) ?? new Feed("sensor", Measure.Position, model.Definition.Sensor);
        State = new ChannelView(model, channel).State;
    }

    /// <summary>Its section of the model file, such as "sensor2" or "rate".</summary>
    public string Section => _feed.Section;

    /// <summary>Whether it is a position, a rate or an acceleration.</summary>
    public Measure Measure => _feed.Measure;

    /// <summary>The state that it reads directly; null if it reads a mixture of states.</summary>
    public int? State { get; }

    /// <summary>Whether its sensor is slower than the samples, and so has no reading in most of them.</summary>
    public bool IsSlow => _feed.Period is not null;

    /// <summary>How its sensor is connected.</summary>
    public Wiring Wiring => _feed.Sensor.Wiring;

    /// <summary>
    /// What a device's readings must be multiplied by to suit this channel; null if the model does not say, and the
    /// units do not convert.
    /// </summary>
    /// <param name="deviceUnit">The device's unit, such as "mm", without the "per second" of a rate.</param>
    public double? ScaleFrom(string deviceUnit) =>
        // A factor was fitted to the readings as they were logged, which is in the device's own unit.
        Wiring.Scale
        ?? (_feed is { Factor: 1, Sensor.Unit: { } unit } ? Quantities.Factor(deviceUnit, unit) : 1);
}
