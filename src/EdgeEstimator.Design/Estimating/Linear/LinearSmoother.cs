using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using EdgeEstimator.Maths;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>Smooths a linear filter from one jump to the next.</summary>
internal sealed class LinearSmoother : Smoother
{
    private const int FalseStart = 2;

    private readonly ModelDefinition _definition;
    private readonly LinearRunner _runner;
    private readonly LinearFilter _filter;
    private readonly int _n;
    private readonly SpooledList<Kept> _rows;
    private readonly BackwardStep _backward;
    private readonly FactoredCovariance _filtered;
    private double[] _heldInputs;

    public LinearSmoother(ModelDefinition definition, LinearRunner runner)
    {
        _filter = runner.Filter;
        _definition = definition;
        _runner = runner;
        _n = definition.Plant.StateCount;
        (_backward, _filtered) = (new BackwardStep(_n), new FactoredCovariance(_n));
        _heldInputs = new double[definition.Plant.InputCount];
        _rows = new SpooledList<Kept>(Pack, Unpack);
    }

    public override void Dispose() => _rows.Dispose();

    public override void Add(ReplayRow row, double[]? inputs)
    {
        double[] covariance = new double[_n * _n];
        _filter.CopyCovariance(covariance);
        double[] state = [.. Enumerable.Range(0, _n).Select(_filter.CorrectedState)];

        _heldInputs = inputs is null ? _heldInputs : [.. _heldInputs];
        Matrices.HoldInputs(inputs, _heldInputs);
        _rows.Add(new Kept(row, state, covariance, _heldInputs));
    }

    public override IEnumerable<ReplayRow> Smooth(Action<double> progress)
    {
        int firstKnown = _definition.Plant.X0 is null ? FirstKnown() : 0;
        bool beforeReset = false;
        for (int k = _rows.Count - 2; k >= 0 && firstKnown >= 0; k--)
        {
            (Kept now, Kept next) = (_rows[k], _rows[k + 1]);
            Dynamics step = _runner.Over(next.Row.Interval).ToDynamics();
            Vector<double> pushed =
                now.Inputs.Length == 0 ? CreateVector.Dense<double>(_n) : step.B * CreateVector.Dense(now.Inputs);

            // Nothing carries across a jump. The readings that confirmed it were rejected at the time, and
            // lie on the new track.
            beforeReset |= next.Row.Status == SampleStatus.Reset;
            if (beforeReset || k < firstKnown)
            {
                bool onNewTrack = k < firstKnown || now.Row.Status is SampleStatus.Rejected or SampleStatus.Missing;
                beforeReset = onNewTrack && TryRunBackward(now, next, step, pushed, checksReading: k >= firstKnown);
            }
            else
            {
                Correct(now, next, step, pushed);
            }

            progress(1 - ((double)k / _rows.Count));
        }

        return _rows.Select(Smoothed);
    }

    private static void Pack(BinaryWriter writer, Kept kept)
    {
        writer.Pack(kept.Row);
        writer.Pack(kept.State);
        writer.Pack(kept.Covariance);
        writer.Pack(kept.Inputs);
    }

    private Kept Unpack(BinaryReader reader) =>
        new(
            reader.UnpackRow(_filter.Info),
            reader.Unpack(new double[_n]),
            reader.Unpack(new double[_n * _n]),
            reader.Unpack(new double[_heldInputs.Length])
        );

    private ReplayRow Smoothed(Kept kept)
    {
        for (int i = 0; i < kept.Row.States.Length; i++)
        {
            kept.Row.States[i] = kept.State[i];
            kept.Row.Deviations[i] = Math.Sqrt(Math.Max(kept.Covariance[i * (_n + 1)], 0));
        }

        return kept.Row;
    }

    /// <summary>
    /// The row of the first reading that is believed. A track that gave way after a reading or two
    /// had begun on a spike.
    /// </summary>
    private int FirstKnown()
    {
        int[] believed =
        [
            .. _rows
                .Index()
                .Where(pair => pair.Item.Row.Status is SampleStatus.Ok or SampleStatus.Reset)
                .Take(FalseStart + 1)
                .Select(pair => pair.Index),
        ];
        return believed.LastOrDefault(row => _rows[row].Row.Status == SampleStatus.Reset, believed.FirstOrDefault(-1));
    }

    private void Correct(Kept now, Kept next, Dynamics step, Vector<double> pushed)
    {
        double[] noise = new double[_n * _n],
            factors = new double[_n * (_n + 1) / 2],
            covariance = new double[_n * _n];
        FactoredCovariance.Factor(step.Q.ToRowMajorArray(), _n, noise);
        _filtered.Set(now.Covariance);
        _filtered.Pack(factors, 0);
        _backward.Smoothed.Set(next.Covariance);
        Vector<double> surprise = CreateVector.Dense(next.State) - (step.A * CreateVector.Dense(now.State)) - pushed;
        surprise = Wrapped(surprise, -0.5 * _definition.Sensor.Turn);
        double[] x = _backward.Take(now.State, factors, step.A.ToRowMajorArray(), noise, [.. surprise]);
        _backward.Smoothed.CopyTo(covariance);
        TryKeep(now, CreateVector.Dense(x), CreateMatrix.Dense(_n, _n, covariance));
    }

    /// <summary>Estimates a row from the later ones alone: x = A⁻¹ (x' - B u).</summary>
    private bool TryRunBackward(Kept now, Kept next, Dynamics step, Vector<double> pushed, bool checksReading)
    {
        // A drift's fading cannot be undone, so it is held as it is.
        Matrix<double> back = step
            .A.MapIndexed((i, j, value) => i == j && i >= now.Row.States.Length ? 1 : value, Zeros.Include)
            .Inverse();
        Matrix<double> p = (back * (CovarianceOf(next) + step.Q)).TransposeAndMultiply(back);
        Vector<double> x = back * (CreateVector.Dense(next.State) - pushed);
        Sensor sensor = _definition.Sensor;
        for (int j = 0; checksReading && j < sensor.ChannelCount; j++)
        {
            Vector<double> c = sensor.C.Row(j);
            double miss = now.Row.Readings[j] - (c * x),
                variance = (c * p * c) + sensor.R[j, j];
            miss = sensor.Turn == 0 ? miss : Circle.Wrap(miss, -0.5 * sensor.Turn, sensor.Turn);
            if (!_filter.Info.Screen.Accepts(now.Row.Readings[j]))
            {
                continue;
            }

            if (Math.Abs(miss) > _definition.Settings.Gate * Math.Sqrt(variance))
            {
                return false;
            }

            Vector<double> gain = p * c / variance;
            x += gain * miss;
            p -= gain.OuterProduct(gain) * variance;
        }

        return TryKeep(now, x, p);
    }

    /// <summary>A plant that cannot run backward, or overflows in a gap, leaves the row as the filter had it.</summary>
    private bool TryKeep(Kept row, Vector<double> x, Matrix<double> p)
    {
        bool finite = x.ForAll(double.IsFinite) && p.ForAll(double.IsFinite);
        if (finite)
        {
            Wrapped(x, _definition.Sensor.TurnStart).ToArray().CopyTo(row.State, 0);
            p.ToColumnMajorArray().CopyTo(row.Covariance, 0);
        }

        return finite;
    }

    private Matrix<double> CovarianceOf(Kept row) => CreateMatrix.Dense(_n, _n, row.Covariance);

    private Vector<double> Wrapped(Vector<double> x, double start)
    {
        if (_definition.Sensor.Turn != 0)
        {
            int angle = _definition.Sensor.C.Row(0).AbsoluteMaximumIndex();
            x[angle] = Circle.Wrap(x[angle], start, _definition.Sensor.Turn);
        }

        return x;
    }

    private sealed record Kept(ReplayRow Row, double[] State, double[] Covariance, double[] Inputs);
}
