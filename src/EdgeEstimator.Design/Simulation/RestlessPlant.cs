using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Simulation;

/// <summary>A target that rests, goes to another place inside the sensor's range, and rests again.</summary>
internal sealed class RestlessPlant : SimulatedPlant
{
    /// <summary>In samples. At 50 Hz a rest lasts one to four seconds, and a glide about one.</summary>
    private const int ShortestRest = 50,
        LongestRest = 200,
        ShortestGlide = 30,
        LongestGlide = 75;

    /// <summary>The target stays within this many deviations of the sensor's noise from its centre.</summary>
    private const double Reach = 120;

    private readonly GaussianNoise _sensorNoise;
    private readonly Random _random;
    private readonly double _period;
    private readonly double _centre;
    private readonly double _reach;
    private readonly double _stepChance;
    private double _from;
    private double _to;
    private int _glide;

    /// <summary>Samples into the glide; negative during the rest before it.</summary>
    private int _sample;

    public RestlessPlant(ModelDefinition definition, TargetMotion motion, Random random)
        : base(definition.Plant.StateCount)
    {
        Sensor sensor = definition.Sensor;
        _sensorNoise = new GaussianNoise(sensor.R, random);
        _random = random;
        _period = definition.Period;
        _centre = SweepingPlant.Centre(sensor);
        _reach =
            motion == TargetMotion.Rest
                ? 0
                : Math.Min(
                    Reach * SweepingPlant.Noise(sensor),
                    sensor.Range is var (least, most) ? 0.4 * (most - least) : double.MaxValue
                );
        _stepChance = motion switch
        {
            TargetMotion.Steps => 1,
            TargetMotion.Mixed => 0.2,
            _ => 0,
        };
        State[0] = _to = _centre;
        PlanNext();
    }

    public override void Advance(double[] inputs)
    {
        if (++_sample > _glide)
        {
            PlanNext();
        }

        // The path of least jerk, which is how a hand moves.
        double u = Math.Max((double)_sample / _glide, 0),
            distance = _to - _from,
            seconds = _glide * _period;
        ReadOnlySpan<double> path =
        [
            _from + (distance * u * u * u * (10 - (u * (15 - (6 * u))))),
            30 * distance / seconds * u * u * (1 - u) * (1 - u),
            60 * distance / (seconds * seconds) * u * (1 - u) * (1 - (2 * u)),
        ];
        path[..State.Length].CopyTo(State);
    }

    public override void Measure(double[] signal) => signal[0] = State[0];

    public override void AddSensorNoise(double[] readings) => _sensorNoise.AddTo(readings);

    private void PlanNext()
    {
        (_from, _to) = (_to, _centre + (_reach * ((2 * _random.NextDouble()) - 1)));
        _glide = _random.NextDouble() < _stepChance ? 1 : _random.Next(ShortestGlide, LongestGlide);
        _sample = -_random.Next(ShortestRest, LongestRest);
    }
}
