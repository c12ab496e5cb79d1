using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;
using EdgeEstimator.Plane;

namespace EdgeEstimator.Design.Simulation;

/// <summary>A target that loops about among its anchors, or near Greenwich, and slows to a stop now and then.</summary>
internal sealed class RoamingPlant : SimulatedPlant
{
    private const double Latitude = 51.4779;

    private readonly GaussianNoise _noise;
    private readonly RangeEquations? _equations;
    private readonly double[] _middle,
        _metres;
    private readonly double _period,
        _radius,
        _pace;
    private readonly int _axes;
    private double _time;

    public RoamingPlant(ModelDefinition definition, Random random)
        : base(definition.Plant.StateCount)
    {
        (_period, _axes, _noise) = (
            definition.Period,
            (State.Length - 1) / 2,
            new GaussianNoise(definition.Sensor.R, random)
        );
        bool isOnGlobe = definition.Describe().IsOnGlobe;
        _metres = isOnGlobe ? [Globe.MetresNorth(Latitude), Globe.MetresEast(Latitude), 1] : [1, 1, 1];
        _radius = definition.Layout?.Size / 2 ?? 50 * _metres[0] * Math.Sqrt(definition.Sensor.R[0, 0]);
        _middle = definition.Layout?.Middle.ToArray()
            ?? (isOnGlobe ? [Latitude, 0, 50] : [2 * _radius, 2 * _radius, _radius]);
        _equations = definition.Layout is { } layout
            ? new RangeEquations(
                _axes,
                layout.Places.ToRowMajorArray(),
                layout.Offsets,
                (RangeSettings)definition.Details!
            )
            : null;
        _pace = Math.Min(Math.Sqrt(Math.Sqrt(definition.Plant.Step.Q[0, 0]) / (16 * _radius)), 0.02 / _period);
        _time = 20 * random.NextDouble() / _pace;
        Advance([]);
    }

    public override void Advance(double[] inputs)
    {
        _time += _period;
        double way = (_pace * _time) - Math.Sin(_pace * _time),
            rate = _pace * (1 - Math.Cos(_pace * _time)),
            squared = 0;
        for (int axis = 0; axis < _axes; axis++)
        {
            (double reach, double turns) = (axis == 2 ? _radius / 10 : _radius, 1 + (0.37 * axis));
            State[axis] = _middle[axis] + (reach * Math.Sin(turns * way) / _metres[axis]);
            State[_axes + axis] = reach * turns * rate * Math.Cos(turns * way);
            squared += axis < 2 || State.Length % 2 == 1 ? Math.Pow(State[_axes + axis], 2) : 0;
        }

        State[^1] = Circle.Wrap(double.RadiansToDegrees(Math.Atan2(State[_axes + 1], State[_axes])), 0, 360);
        State[2 * _axes] = Math.Sqrt(squared);
    }

    public override void Measure(double[] signal)
    {
        for (int channel = 0; channel < signal.Length; channel++)
        {
            signal[channel] = _equations?.Range(channel, State) ?? State[channel];
        }
    }

    public override void AddSensorNoise(double[] readings) => _noise.AddTo(readings);
}
