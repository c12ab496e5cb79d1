using EdgeEstimator.Judging;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Linear;

/// <summary>
/// The general filter behind <c>kalman</c>, <c>scoo</c> and <c>robust</c>. This file is the normal step, which takes
/// its gain from the table; LinearFilter.Online.cs is the step that works out a covariance.
/// </summary>
internal sealed partial class LinearFilter : Estimator
{
    private readonly LinearSystem _system;
    private readonly ReadingScreen _screen;
    private readonly ReadingJudge[]? _judges;
    private readonly double[] _a;
    private readonly double[] _b;
    private readonly double[] _c;
    private readonly double _turn;
    private readonly bool _mergesSettledStep;
    private readonly int _allChannels;

    private readonly double[] _x;
    private readonly double[] _predicted;
    private readonly double[]? _predictedDeviations;
    private readonly double[] _inputs;
    private readonly double[] _innovations;
    private readonly double[] _innovationVariances;

    /// <summary>Null while the filter is off the table.</summary>
    private GainTable? _table;
    private int _row;
    private int _coasted;

    /// <summary>One bit a channel, for the present sample.</summary>
    private int _usable;
    private int _fused;
    private int _restarting;

    public LinearFilter(LinearSystem system)
        : base(system.Info)
    {
        int n = system.StateCount,
            m = Info.ChannelCount;
        _system = system;
        _screen = Info.Screen;
        _a = system.A;
        _b = system.B;
        _c = system.C;
        _turn = system.Turn;
        _mergesSettledStep = system.CanMergeSettledStep;
        _allChannels = (1 << m) - 1;
        _x = new double[n];
        _predicted = new double[n];
        _predictedDeviations = system.ReportsPrediction ? new double[n] : null;
        _inputs = new double[Info.InputCount];
        _innovations = new double[m];
        _innovationVariances = new double[m];
        _covariance = new FactoredCovariance(n);
        _update = new SequentialUpdate(n, m);
        _randomNoise = system.HasRandomParameters ? new RandomParameterNoise(system) : null;
        _qFactors = new double[n * n];
        _restartVariances = new double[n];
        if (system.Gate != 0)
        {
            _judges = new ReadingJudge[m];
            for (int j = 0; j < m; j++)
            {
                _judges[j] = new ReadingJudge(
                    system.R[(j * m) + j],
                    system.Gate,
                    system.Turn,
                    system.WatchesForFreezes,
                    system.FailsToZero
                );
            }
        }

        Reset();
    }

    public override bool IsStale => _coasted > Info.StaleAfter;

    public override double State(int index) =>
        !IsState(index) ? double.NaN
        : _predictedDeviations == null ? _x[index]
        : _predicted[index];

    public override double Deviation(int index) =>
        !IsState(index) ? double.NaN
        : _predictedDeviations == null ? PresentDeviation(index)
        : _predictedDeviations[index];

    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        RequireSample(readings, inputs);
        GainTable? table = _table;
        SampleStatus status =
            table == null ? StepOnline(readings)
            : _mergesSettledStep && _row == 0 && TryStepSettled(table, readings) ? SampleStatus.Ok
            : StepOnTable(table, readings);
        Matrices.HoldInputs(inputs, _inputs);
        return status;
    }

    /// <summary>x = K y + (I - K C) (B u + A x), if every channel has a reading.</summary>
    private bool TryStepSettled(GainTable table, double[] readings)
    {
        double[] x = _x,
            next = _predicted,
            inputs = _inputs,
            step = table.SettledStep;
        int m = _innovations.Length;
        for (int j = 0; j < m; j++)
        {
            if (!_screen.Accepts(readings[j]))
            {
                return false;
            }
        }

        if (KeepsInnovations)
        {
            Matrices.Advance(_a, x, _b, inputs, next);
            Assess(table, readings);
        }

        for (int i = 0, at = 0; i < next.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < m; j++)
            {
                sum += step[at++] * readings[j];
            }

            for (int j = 0; j < inputs.Length; j++)
            {
                sum += step[at++] * inputs[j];
            }

            for (int j = 0; j < x.Length; j++)
            {
                sum += step[at++] * x[j];
            }

            next[i] = sum;
        }

        Matrices.Copy(next, x);
        _coasted = 0;
        return true;
    }

    private SampleStatus StepOnTable(GainTable table, double[] readings)
    {
        double[] x = _x,
            predicted = _predicted,
            innovations = _innovations,
            rows = table.Rows;
        Matrices.Advance(_a, x, _b, _inputs, predicted);
        Assess(table, readings);
        int next = table.Links[(2 * _row) + (_fused == 0 ? 1 : 0)];
        if (next < 0 || _restarting != 0 || (_fused != 0 && _fused != _allChannels))
        {
            LeaveTable();
            PredictCovariance(_a, _b, _system.Q);
            return FuseOnline();
        }

        // x = predicted + K e, where e is zero after a miss.
        for (int i = 0, at = (_row * table.RowLength) + table.GainsAt; i < x.Length; i++)
        {
            double sum = predicted[i];
            for (int j = 0; j < innovations.Length; j++)
            {
                sum += rows[at++] * (_fused == 0 ? 0 : innovations[j]);
            }

            x[i] = sum;
        }

        _row = next;
        return Conclude();
    }

    /// <summary>Compares each reading with its prediction and decides which channels to fuse.</summary>
    private void Assess(GainTable? table, double[] readings)
    {
        double[] predicted = _predicted,
            innovations = _innovations;
        if (_predictedDeviations != null)
        {
            KeepPrediction(_predictedDeviations);
        }

        int usable = 0,
            fused = 0,
            restarting = 0;
        for (int j = 0; j < innovations.Length; j++)
        {
            double reading = readings[j];
            if (!_screen.Accepts(reading))
            {
                innovations[j] = 0;
                _judges?[j].Skip();
                continue;
            }

            // e = y - C x,  S = C P Cᵀ + R
            double innovation = reading - Matrices.Dot(_c, j * predicted.Length, predicted, 0, predicted.Length);
            if (_turn != 0)
            {
                innovation = Circle.Wrap(innovation, -0.5 * _turn, _turn);
            }

            double variance = table == null ? OnlineInnovationVariance(j) : table.Rows[(_row * table.RowLength) + j];
            innovations[j] = innovation;
            _innovationVariances[j] = variance;
            SampleStatus verdict = _judges == null ? SampleStatus.Ok : _judges[j].Judge(reading, innovation, variance);
            usable |= 1 << j;
            fused |= verdict == SampleStatus.Ok ? 1 << j : 0;
            restarting |= verdict == SampleStatus.Reset ? 1 << j : 0;
        }

        _usable = usable;
        _fused = fused;
        _restarting = restarting;
    }

    private SampleStatus Conclude()
    {
        if (_turn != 0)
        {
            WrapState(_x);
        }

        _coasted = Coasting.After(_coasted, _fused != 0);
        if (_fused != 0)
        {
            return _restarting == 0 ? SampleStatus.Ok : SampleStatus.Reset;
        }

        return _usable == 0 ? SampleStatus.Missing : SampleStatus.Rejected;
    }

    private void KeepPrediction(double[] deviations)
    {
        for (int i = 0; i < deviations.Length; i++)
        {
            deviations[i] = PresentDeviation(i);
        }

        if (_turn != 0)
        {
            WrapState(_predicted);
        }
    }

    private void WrapState(double[] state) =>
        state[_system.WrappedState] = Circle.Wrap(state[_system.WrappedState], _system.TurnStart, _turn);

    private double PresentDeviation(int index) =>
        _table == null
            ? PortableMath.Sqrt(_covariance.Variance(index))
            : _table.Rows[(_row * _table.RowLength) + _table.DeviationsAt + index];
}
