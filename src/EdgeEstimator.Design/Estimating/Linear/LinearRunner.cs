using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>Runs a linear filter. One of a continuous plant advances by the real interval.</summary>
internal sealed class LinearRunner : Runner
{
    private readonly bool _hasRandomParameters;
    private readonly ModelDefinition _withDrifts;
    private readonly Discretiser? _discretiser;
    private readonly Interval _step;
    private readonly Interval _steps;
    private readonly int _n;
    private readonly double[] _covariance;
    private readonly double[] _inputs;

    public LinearRunner(ModelDefinition definition, LinearSystem system)
        : base(definition, new LinearFilter(system) { KeepsInnovations = true })
    {
        (Filter, _hasRandomParameters) = ((LinearFilter)Estimator, system.HasRandomParameters);
        _withDrifts = definition.WithDriftStates();
        Plant plant = _withDrifts.Plant;
        _discretiser = plant.Rates is { } rates ? new Discretiser(rates) : null;
        (_step, _steps, _n) = (Interval.Of(plant.Step), Interval.Of(plant.Step), plant.StateCount);
        _covariance = new double[_n * _n];
        _inputs = new double[plant.InputCount];
    }

    public LinearFilter Filter { get; }

    public override bool FollowsRealTime => _discretiser is not null;

    public override bool CountsRows => FollowsRealTime;

    private bool HasRandomPlant => Definition.Plant.ANoise.Count > 0;

    public override SampleStatus Update(double seconds, double[] readings, double[]? inputs)
    {
        Matrices.HoldInputs(inputs, _inputs);
        return base.Update(seconds, readings, inputs);
    }

    public override void Reset()
    {
        base.Reset();
        Array.Clear(_inputs);
    }

    /// <summary>The dynamics over some seconds. The next call overwrites them.</summary>
    public Interval Over(double seconds)
    {
        long periods = PeriodsIn(seconds);
        return !IsWhole(seconds, periods) ? _discretiser!.Over(seconds)
            : periods == 1 ? _step
            : _steps.Repeat(_step, periods);
    }

    public override double Covariance(int first, int second)
    {
        Filter.CopyCovariance(_covariance);
        return _covariance[(first * _n) + second];
    }

    public override (double Value, double Deviation) Innovation(int channel, double reading) =>
        Filter.Info.Screen.Accepts(reading)
            ? (Filter.Innovation(channel), Math.Sqrt(Filter.InnovationVariance(channel)))
            : Unknown;

    /// <summary>One row of x' = A x + B u and P' = A P Aᵀ + Q.</summary>
    public override (double Value, double Deviation) Predict(double seconds, int state)
    {
        if (seconds == 0)
        {
            return (Filter.CorrectedState(state), Math.Sqrt(Covariance(state, state)));
        }

        Interval step = Over(seconds);
        Filter.CopyCovariance(_covariance);
        int row = state * _n;
        double value = Matrices.Dot(step.B, state * _inputs.Length, _inputs, 0, _inputs.Length),
            variance = step.Q[row + state];
        for (int i = 0; i < _n; i++)
        {
            value += step.A[row + i] * Filter.CorrectedState(i);
            variance += step.A[row + i] * Matrices.Dot(_covariance, i * _n, step.A, row, _n);
        }

        Sensor sensor = _withDrifts.Sensor;
        bool wraps = sensor.Turn != 0 && sensor.C[0, state] != 0;
        return (wraps ? Circle.Wrap(value, sensor.TurnStart, sensor.Turn) : value, Math.Sqrt(variance));
    }

    public override Smoother CreateSmoother() =>
        Definition.Settings.Kind == EstimatorKind.Scoo && HasRandomPlant
            ? base.CreateSmoother()
            : new LinearSmoother(_withDrifts, this);

    /// <summary>With random parameters an innovation's variance holds only over many runs, not for one log.</summary>
    public override Review[] CreateReviews() =>
        _hasRandomParameters ? [] : [.. Enumerable.Range(0, Filter.Info.ChannelCount).Select(VerdictOn)];

    protected override void Approach(double seconds)
    {
        long periods = PeriodsIn(seconds);
        if (!IsWhole(seconds, periods) || periods - 1 > (HasRandomPlant ? StepsInHand : LongestWalk))
        {
            Interval interval = Over(seconds);
            Filter.UseNextInterval(interval.A, interval.B, interval.Q, (int)Math.Min(periods - 1, int.MaxValue));
        }
        else if (HasRandomPlant)
        {
            base.Approach(seconds);
        }
        else
        {
            Walk(periods - 1);
        }
    }

    private Verdict VerdictOn(int channel)
    {
        Sensor sensor = Definition.Sensor;
        double[] slopes = sensor.C.Row(channel).ToArray();
        Sighting? See(ReplayRow row) =>
            new(
                row.Readings[channel],
                Filter.WasFused(channel) ? Innovation(channel, row.Readings[channel]) : Unknown,
                Circle.Difference(
                    row.Readings[channel],
                    Matrices.Dot(slopes, 0, row.States, 0, slopes.Length),
                    sensor.Turn
                )
            );
        return new Verdict(Definition, channel, See) { IsNamed = sensor.ChannelCount > 1, IsTunable = true };
    }

    private bool IsWhole(double seconds, long periods) => _discretiser is null || IsWholePeriods(seconds, periods);
}
