using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using CauchyDistribution = MathNet.Numerics.Distributions.Cauchy;

namespace EdgeEstimator.Design.Simulation;

/// <summary>A linear plant and sensor with Cauchy noise.</summary>
internal sealed class CauchyPlant : SimulatedPlant
{
    private readonly Random _random;
    private readonly Interval _step;
    private readonly double[] _c;
    private readonly double[][] _directions;
    private readonly double[] _sensorScales;
    private readonly double[] _next;

    public CauchyPlant(ModelDefinition definition, Random random)
        : base(definition.Plant.StateCount)
    {
        CauchyNoise noise = (CauchyNoise)definition.Details!;
        _random = random;
        _step = Interval.Of(definition.Plant.Step);
        _c = definition.Sensor.C.ToRowMajorArray();
        _directions = noise.Directions.ToColumnArrays();
        _sensorScales = noise.SensorScales.ToArray();
        _next = new double[State.Length];
        if (definition.Plant.X0 is { } start)
        {
            start.ToArray().CopyTo(State, 0);
            AddNoise(State, noise.InitialScales!.ToArray());
        }
    }

    public override void Advance(double[] inputs)
    {
        Matrices.Advance(_step.A, State, _step.B, inputs, _next);
        _next.CopyTo(State, 0);
        foreach (double[] direction in _directions)
        {
            double draw = CauchyDistribution.Sample(_random, 0, 1);
            for (int i = 0; i < State.Length; i++)
            {
                State[i] += direction[i] * draw;
            }
        }
    }

    public override void Measure(double[] signal) => Matrices.Advance(_c, State, [], [], signal);

    public override void AddSensorNoise(double[] readings) => AddNoise(readings, _sensorScales);

    private void AddNoise(double[] values, double[] scales)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += CauchyDistribution.Sample(_random, 0, scales[i]);
        }
    }
}
