using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Simulation;

/// <summary>A linear plant and sensor with Gaussian noise, random parameters included.</summary>
internal sealed class LinearPlant : SimulatedPlant
{
    private readonly Random _random;
    private readonly Interval _step;
    private readonly double[] _c;
    private readonly double[][] _aNoise;
    private readonly double[][] _cNoise;
    private readonly GaussianNoise _processNoise;
    private readonly GaussianNoise _sensorNoise;
    private readonly double[] _next;

    public LinearPlant(ModelDefinition definition, Random random)
        : base(definition.Plant.StateCount)
    {
        (_, Plant plant, Sensor sensor, _) = definition;
        _random = random;
        _step = Interval.Of(plant.Step);
        _c = sensor.C.ToRowMajorArray();
        _aNoise = [.. plant.ANoise.Select(part => part.ToRowMajorArray())];
        _cNoise = [.. sensor.CNoise.Select(part => part.ToRowMajorArray())];
        _processNoise = new GaussianNoise(plant.Step.Q, random);
        _sensorNoise = new GaussianNoise(sensor.R, random);
        _next = new double[State.Length];
        if (plant is { X0: { } x0, P0: { } p0 })
        {
            x0.ToArray().CopyTo(State, 0);
            new GaussianNoise(p0, random).AddTo(State);
        }
        else if (plant.Kind == PlantKind.Oscillator && plant.StateCount == 3)
        {
            State[0] = State[2] = SweepingPlant.Centre(sensor);
        }
        else if (SweepingPlant.Suits(definition))
        {
            State[0] = SweepingPlant.Centre(sensor);
        }
    }

    public override void Advance(double[] inputs)
    {
        Matrices.Advance(_step.A, State, _step.B, inputs, _next);
        AddRandomParts(_aNoise, _next);
        _processNoise.AddTo(_next);
        _next.CopyTo(State, 0);
    }

    public override void Measure(double[] signal)
    {
        Array.Clear(signal);
        AddProduct(_c, 1, signal);
        AddRandomParts(_cNoise, signal);
    }

    public override void AddSensorNoise(double[] readings) => _sensorNoise.AddTo(readings);

    private void AddRandomParts(double[][] parts, double[] sum)
    {
        foreach (double[] part in parts)
        {
            AddProduct(part, Normal.Sample(_random, 0, 1), sum);
        }
    }

    private void AddProduct(double[] matrix, double factor, double[] sum)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * Matrices.Dot(matrix, i * State.Length, State, 0, State.Length);
        }
    }
}
