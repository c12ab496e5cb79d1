using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Joint;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating.Joint;

/// <summary>
/// Perabò and Zhang's estimate of the whole history: every state, disturbance and parameter from all the
/// readings. A row's disturbance is the one
/// from that row to the next.
/// </summary>
internal sealed class JointSmoother : Smoother
{
    private readonly JointSystem _system;
    private readonly JointEstimator _estimator;
    private readonly JoinedFilter _filter;
    private readonly SpooledList<Step> _steps;
    private readonly int _size;
    private double[] _inputs;
    private int _samples;

    public JointSmoother(JointSystem system, JointEstimator estimator)
    {
        (_system, _estimator, _filter) = (system, estimator, new JoinedFilter(system));
        _size = _filter.Size;
        _inputs = new double[system.Info.InputCount];
        _steps = new SpooledList<Step>(Pack, Unpack);
    }

    public override void Dispose() => _steps.Dispose();

    /// <summary>
    /// It goes by what the estimator did: the periods that it stepped through, the readings that it
    /// believed, and its restarts.
    /// </summary>
    public override void Add(ReplayRow row, double[]? inputs)
    {
        bool starts = _samples == 0 || _estimator.Samples <= _samples;
        if (starts)
        {
            _filter.Start(knowsState: _samples == 0);
        }

        for (int periods = starts ? 0 : _estimator.Samples - _samples; periods > 0; periods--)
        {
            _filter.Predict(_inputs);
            if (periods > 1)
            {
                _steps.Add(new Step(null, false, _filter.Mean, _filter.Factors, _inputs));
            }
        }

        _samples = _estimator.Samples;
        _filter.Fuse(row.Readings, _estimator.FusedChannels);
        _inputs = [.. _inputs];
        Matrices.HoldInputs(inputs, _inputs);
        _steps.Add(new Step(row, starts, _filter.Mean, _filter.Factors, _inputs));
    }

    public override IEnumerable<ReplayRow> Smooth(Action<double> progress)
    {
        var backward = new BackwardStep(_size);
        double[]? laterMean = null;
        for (int k = _steps.Count - 1; k >= 0; k--)
        {
            Step step = _steps[k];
            if (laterMean is null)
            {
                backward.Smoothed.Unpack(step.Factors, 0);
                laterMean = step.Mean;
            }
            else
            {
                double[] surprise =
                [
                    .. laterMean.Zip(_filter.Advance(step.Mean, step.Inputs), (found, expected) => found - expected),
                ];
                laterMean = backward.Take(step.Mean, step.Factors, _filter.Transition, _filter.NoiseFactors, surprise);
            }

            Report(step.Row, laterMean, backward.Smoothed);
            laterMean = step.Starts ? null : laterMean;
            progress(1 - ((double)k / _steps.Count));
        }

        return _steps.Select(step => step.Row).OfType<ReplayRow>();
    }

    private void Pack(BinaryWriter writer, Step step)
    {
        writer.Write(step.Row is not null);
        writer.Pack(step.Row ?? new ReplayRow(_system.Info));
        writer.Write(step.Starts);
        writer.Pack([.. step.Mean, .. step.Factors, .. step.Inputs]);
    }

    private Step Unpack(BinaryReader reader)
    {
        bool isRow = reader.ReadBoolean();
        ReplayRow row = reader.UnpackRow(_system.Info);
        return new(
            isRow ? row : null,
            reader.ReadBoolean(),
            reader.Unpack(new double[_size]),
            reader.Unpack(new double[_size * (_size + 1) / 2]),
            reader.Unpack(new double[_inputs.Length])
        );
    }

    private void Report(ReplayRow? row, double[] mean, FactoredCovariance covariance)
    {
        for (int i = 0; row is not null && i < _size; i++)
        {
            double variance = covariance.Variance(i);
            bool isDetermined = variance <= _system.Limits[i];
            row.States[i] = isDetermined ? mean[i] : double.NaN;
            row.Deviations[i] = isDetermined ? Math.Sqrt(variance) : double.NaN;
        }
    }

    /// <summary>One period. It has no row if the log skips it.</summary>
    private sealed record Step(ReplayRow? Row, bool Starts, double[] Mean, double[] Factors, double[] Inputs);
}
