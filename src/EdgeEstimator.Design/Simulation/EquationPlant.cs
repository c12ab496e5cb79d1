using EdgeEstimator.Design.Estimating.Nonlinear;
using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Simulation;

/// <summary>A plant and sensor given by expressions, with Gaussian noise.</summary>
internal sealed class EquationPlant : SimulatedPlant
{
    private const int StartAttempts = 1000;

    private readonly ExpressionPlant _functions;
    private readonly (double Least, double Most) _domain;
    private readonly double[] _start;
    private readonly GaussianNoise _startNoise;
    private readonly GaussianNoise _processNoise;
    private readonly GaussianNoise _sensorNoise;
    private readonly double[] _next;
    private readonly double[] _slopes;

    public EquationPlant(ModelDefinition definition, Random random)
        : base(definition.Plant.StateCount)
    {
        (_, Plant plant, Sensor sensor, _) = definition;
        _functions = new ExpressionPlant(definition.Equations!);
        _domain = definition.Equations!.Domain ?? (double.MinValue, double.MaxValue);
        _start = plant.X0!.ToArray();
        _startNoise = new GaussianNoise(plant.P0!, random);
        _processNoise = new GaussianNoise(plant.Step.Q, random);
        _sensorNoise = new GaussianNoise(sensor.R, random);
        _next = new double[State.Length];
        _slopes = new double[State.Length * Math.Max(State.Length, sensor.ChannelCount)];
        Start();
    }

    public override void Advance(double[] inputs)
    {
        _functions.Advance(State, inputs, _next, _slopes);
        _processNoise.AddTo(_next);
        _next.CopyTo(State, 0);
    }

    public override void Measure(double[] signal) => _functions.Measure(State, signal, _slopes);

    public override void AddSensorNoise(double[] readings) => _sensorNoise.AddTo(readings);

    /// <summary>A chaotic map runs away from a start outside its domain, so such a start is drawn again.</summary>
    private void Start()
    {
        int attempts = 0;
        do
        {
            _start.CopyTo(State, 0);
            _startNoise.AddTo(State);
        } while ((State[0] < _domain.Least || State[0] > _domain.Most) && ++attempts < StartAttempts);
    }
}
