using EdgeEstimator.Design.Estimating.Joint;
using EdgeEstimator.Design.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Simulation;

/// <summary>
/// A linear plant on which disturbances and parameters act. They are drawn from their priors. A disturbance with none
/// comes as pushes: it is zero, but for now and then a stretch at one level.
/// </summary>
internal sealed class DisturbedPlant : SimulatedPlant
{
    private const int PushLength = 25;
    private const int PushEvery = 150;

    /// <summary>
    /// Without a prior, an unknown's deviation is this many times the least that one reading can show.
    /// </summary>
    private const double PlainToSee = 10;

    private readonly Random _random;
    private readonly LinearPlant _plant;
    private readonly double[] _means;
    private readonly double[] _deviations;
    private readonly double[] _correlations;
    private readonly bool[] _pushes;

    /// <summary>The known inputs, the disturbances and the parameters.</summary>
    private readonly double[] _drive;

    /// <summary>The last disturbances, since the estimate of one comes late.</summary>
    private readonly double[][] _history;
    private readonly int _known;
    private long _step;

    public DisturbedPlant(ModelDefinition definition, Random random, bool pushes)
        : base(definition.Plant.StateCount + definition.Unknowns!.Means.Length)
    {
        (Plant plant, Unknowns unknowns) = (definition.Plant, definition.Unknowns);
        Matrix<double> entries = CreateMatrix.DenseOfColumnVectors(
            plant.Step.B.EnumerateColumns().Concat(unknowns.Entries.EnumerateColumns())
        );
        _random = random;
        _plant = new LinearPlant(
            definition with
            {
                Plant = plant with { Step = plant.Step with { B = entries } },
            },
            random
        );
        _means = unknowns.Means;
        _correlations = unknowns.Correlations;
        _deviations =
        [
            .. JointSystemBuilder
                .RoughVariances(definition)
                .Select((rough, j) => Math.Sqrt(unknowns.Variances[j] ?? PlainToSee * PlainToSee * rough)),
        ];
        _pushes = [.. unknowns.Variances.Take(unknowns.E.ColumnCount).Select(prior => pushes || prior is null)];
        _known = plant.InputCount;
        _drive = new double[entries.ColumnCount];
        _history =
        [
            .. Enumerable.Range(0, (definition.Settings.Delay ?? 0) + 1).Select(_ => new double[_pushes.Length]),
        ];
        _plant.State.CopyTo(State, 0);
        for (int j = _pushes.Length; j < _means.Length; j++)
        {
            State[plant.StateCount + j] = _drive[_known + j] = Draw(j);
        }
    }

    public override void Advance(double[] inputs)
    {
        inputs.CopyTo(_drive, 0);
        long phase = (_step + (PushEvery / 2)) % PushEvery;
        double[] now = _history[_step++ % _history.Length];
        for (int j = 0; j < now.Length; j++)
        {
            now[j] = _drive[_known + j] =
                !_pushes[j] ? Wander(j)
                : phase == 0 ? Draw(j)
                : phase < PushLength ? _drive[_known + j]
                : _means[j];
        }

        _plant.Advance(_drive);
        _plant.State.CopyTo(State, 0);
        _history[_step % _history.Length].CopyTo(State, _plant.State.Length);
    }

    public override void Measure(double[] signal) => _plant.Measure(signal);

    public override void AddSensorNoise(double[] readings) => _plant.AddSensorNoise(readings);

    private double Wander(int unknown)
    {
        double kept = _step == 1 ? 0 : _correlations[unknown],
            mean = _means[unknown];
        return Normal.Sample(
            _random,
            mean + (kept * (_drive[_known + unknown] - mean)),
            Math.Sqrt(1 - (kept * kept)) * _deviations[unknown]
        );
    }

    private double Draw(int unknown) => Normal.Sample(_random, _means[unknown], _deviations[unknown]);
}
