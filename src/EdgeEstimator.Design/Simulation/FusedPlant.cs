using EdgeEstimator.Design.Models;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Simulation;

/// <summary>A moving target with its recent past, and the true bias of each sensor that watches it.</summary>
internal sealed class FusedPlant : SimulatedPlant
{
    /// <summary>
    /// A bias that the model does not state is drawn with this many times the sensor's noise as its deviation.
    /// </summary>
    private const double UnstatedBias = 5;

    private readonly SimulatedPlant _target;
    private readonly Feed[] _feeds;
    private readonly double _period;

    /// <summary>
    /// Position and velocity, newest first. The newest lie one period ahead, since an aid gives the mean
    /// until its next reading.
    /// </summary>
    private readonly (double Position, double Velocity)[] _path;

    public FusedPlant(ModelDefinition definition, SimulatedPlant target, Random random)
        : base(definition.Feeds.Count + 1)
    {
        _target = target;
        _feeds = [.. definition.Feeds];
        _period = definition.Period;
        _path =
        [
            .. Enumerable.Repeat(
                (target.State[0], target.State[1]),
                (int)(_feeds.Max(feed => feed.Delay) / _period) + 3
            ),
        ];
        for (int channel = 1; channel < _feeds.Length; channel++)
        {
            State[channel + 1] = _feeds[channel].Bias ?? Normal.Sample(random, 0, UnstatedBias * _feeds[channel].Noise);
        }

        Advance([]);
    }

    public static FusedPlant Of(ModelDefinition definition, Random random) =>
        new(definition, new LinearPlant(definition.Alone(definition.Feeds[0] with { Period = null }), random), random);

    public override void Advance(double[] inputs)
    {
        _target.Advance(inputs);
        _path.AsSpan(..^1).CopyTo(_path.AsSpan(1));
        _path[0] = (_target.State[0], _target.State[1]);
        (State[0], State[1]) = _path[1];
    }

    public override void Measure(double[] signal)
    {
        for (int channel = 0; channel < _feeds.Length; channel++)
        {
            signal[channel] = At(_feeds[channel].Measure, 0);
        }
    }

    public override void AddSensorNoise(double[] readings) =>
        throw new NotSupportedException("Each sensor adds its own noise.");

    /// <summary>What a sensor would read now if it had no noise.</summary>
    public double SeenBy(int channel)
    {
        Feed feed = _feeds[channel];
        double late = feed.Delay / _period;
        return double.Lerp(At(feed.Measure, (int)late), At(feed.Measure, (int)Math.Ceiling(late)), late % 1)
            + (channel == 0 ? feed.Bias ?? 0 : State[channel + 1]);
    }

    private double At(Measure measure, int ago) =>
        measure switch
        {
            Design.Measure.Position => _path[ago + 1].Position,
            Design.Measure.Rate => (_path[ago].Position - _path[ago + 1].Position) / _period,
            _ => (_path[ago].Velocity - _path[ago + 1].Velocity) / _period,
        };
}
