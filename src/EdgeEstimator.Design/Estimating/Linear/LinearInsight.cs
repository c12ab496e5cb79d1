using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Linear;

internal sealed class LinearInsight : Insight
{
    private readonly LinearFilter _filter;
    private readonly Pacer _pacer;
    private readonly Sensor _sensor;
    private readonly int _n;
    private readonly double[] _covariance;
    private readonly double[] _inputs;

    public LinearInsight(LinearFilter filter, Pacer pacer, ModelDefinition definition)
        : base(filter)
    {
        (_filter, _pacer, _sensor, _n) = (filter, pacer, definition.Sensor, definition.Plant.StateCount);
        _covariance = new double[_n * _n];
        _inputs = new double[definition.Plant.InputCount];
        filter.KeepsInnovations = true;
    }

    public override double Covariance(int first, int second)
    {
        _filter.CopyCovariance(_covariance);
        return _covariance[(first * _n) + second];
    }

    public override (double Value, double Deviation) Innovation(int channel, double reading) =>
        _filter.Info.Screen.Accepts(reading)
            ? (_filter.Innovation(channel), Math.Sqrt(_filter.InnovationVariance(channel)))
            : Unknown;

    /// <summary>One row of x' = A x + B u and P' = A P Aᵀ + Q.</summary>
    public override (double Value, double Deviation) Predict(double seconds, int state)
    {
        if (seconds == 0)
        {
            return (_filter.CorrectedState(state), Math.Sqrt(Covariance(state, state)));
        }

        Interval step = _pacer.Over(seconds);
        _filter.CopyCovariance(_covariance);
        int row = state * _n;
        double value = Matrices.Dot(step.B, state * _inputs.Length, _inputs, 0, _inputs.Length),
            variance = step.Q[row + state];
        for (int i = 0; i < _n; i++)
        {
            value += step.A[row + i] * _filter.CorrectedState(i);
            variance += step.A[row + i] * Matrices.Dot(_covariance, i * _n, step.A, row, _n);
        }

        bool wraps = _sensor.Turn != 0 && _sensor.C[0, state] != 0;
        return (wraps ? Circle.Wrap(value, _sensor.TurnStart, _sensor.Turn) : value, Math.Sqrt(variance));
    }

    public override void Hold(double[]? inputs) => Matrices.HoldInputs(inputs, _inputs);

    public override void Reset() => Array.Clear(_inputs);
}
