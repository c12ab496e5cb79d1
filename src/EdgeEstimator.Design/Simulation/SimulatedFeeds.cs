using EdgeEstimator.Design.Models;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Simulation;

/// <summary>Several sensors of one target, each with its own pace and faults. An aid only loses readings.</summary>
internal sealed class SimulatedFeeds : SimulatedSensor
{
    private readonly (SimulatedSensor Sensor, int Stride, double Factor)[] _feeds;
    private readonly double[] _reading = new double[1];
    private long _sample;

    public SimulatedFeeds(ModelDefinition definition, FusedPlant plant, Faults faults, Random random)
        : base(definition, plant, Faults.None, random) =>
        _feeds = [
            .. definition.Feeds.Select(
                (feed, channel) =>
                    (
                        new SimulatedSensor(
                            definition.Alone(feed),
                            new Seen(plant, channel, feed.Noise, random),
                            feed.Measure == Measure.Position
                                ? faults
                                : new Faults { Loss = faults.Loss, Outages = faults.Outages },
                            random
                        ),
                        Math.Max((int)Math.Round((feed.Period ?? 0) / definition.Period), 1),
                        feed.Factor
                    )
            ),
        ];

    /// <summary>One channel's own sensor.</summary>
    public SimulatedSensor this[int channel] => _feeds[channel].Sensor;

    public override MissingCause Next(double[] readings)
    {
        if (_sample > 0)
        {
            Plant.Advance(Inputs);
        }

        Plant.Measure(Signal);
        MissingCause cause = MissingCause.Timeout;
        for (int channel = 0; channel < _feeds.Length; channel++)
        {
            (SimulatedSensor sensor, int stride, double factor) = _feeds[channel];
            bool hasRead = _sample % stride == 0 && sensor.Next(_reading) == MissingCause.None;
            readings[channel] = hasRead ? _reading[0] / factor : double.NaN;
            cause = hasRead ? MissingCause.None : cause;
        }

        _sample++;
        return cause;
    }

    /// <summary>The target as one sensor sees it: late, and with its bias.</summary>
    private sealed class Seen(FusedPlant plant, int channel, double noise, Random random) : SimulatedPlant(0)
    {
        public override void Advance(double[] inputs) { }

        public override void Measure(double[] signal) => signal[0] = plant.SeenBy(channel);

        public override void AddSensorNoise(double[] readings) => readings[0] += Normal.Sample(random, 0, noise);
    }
}
