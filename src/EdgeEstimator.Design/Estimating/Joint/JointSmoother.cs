using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Joint;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating.Joint;

/// <summary>
/// Perabò and Zhang's estimate of the whole history: every state, disturbance and parameter from all the
/// readings. It is the smoother of Rauch, Tung and Striebel in factored form. A row's disturbance is the one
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
        var later = new FactoredCovariance(_size);
        var pair = new FactoredCovariance(2 * _size);
        double[] pairNoise = JoinedFilter.Table(2 * _size, 2 * _size, (i, j) =>
            i >= _size && j >= _size ? _filter.NoiseFactors[((i - _size) * _size) + j - _size] : 0
        );
        double[] pairStep = JoinedFilter.Table(2 * _size, 2 * _size, (i, j) => j >= _size ? 0
            : i >= _size ? _filter.Transition[((i - _size) * _size) + j]
            : i == j ? 1
            : 0);
        double[]? laterMean = null;
        for (int k = _steps.Count - 1; k >= 0; k--)
        {
            Step step = _steps[k];
            if (laterMean is null)
            {
                later.Unpack(step.Factors, 0);
                laterMean = step.Mean;
            }
            else
            {
                // The factors of this step and the next together hold this one as a multiple of the next, and a rest.
                pair.Unpack(Widened(step.Factors), 0);
                pair.Predict(pairStep, pairNoise);
                (double[] gain, double[] rest) = Split(pair);
                double[] surprise =
                [
                    .. laterMean.Zip(_filter.Advance(step.Mean, step.Inputs), (found, expected) => found - expected),
                ];
                laterMean =
                [
                    .. step.Mean.Select((value, i) => value + Matrices.Dot(gain, i * _size, surprise, 0, _size)),
                ];
                later.Predict(gain, rest);
            }

            Report(step.Row, laterMean, later);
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

    /// <summary>Packed factors, as the first half of a pair whose second is zero.</summary>
    private double[] Widened(double[] factors)
    {
        var wide = new double[_size * ((2 * _size) + 1)];
        for (int i = 0, from = 0, to = 0; i < _size; from += _size - i, to += (2 * _size) - i, i++)
        {
            Array.Copy(factors, from, wide, to, _size - i);
        }

        return wide;
    }

    /// <summary>
    /// From U = [U₁₁ U₁₂; 0 U₂₂], the gain U₁₂ U₂₂⁻¹ and the factors of the first half given the second.
    /// </summary>
    private (double[] Gain, double[] Factors) Split(FactoredCovariance pair)
    {
        int both = 2 * _size;
        var packed = new double[_size * (both + 1)];
        pair.Pack(packed, 0);
        double At(int i, int j) => packed[(i * both) - (i * (i - 1) / 2) + j - i];
        double[] gain = new double[_size * _size],
            rest = new double[_size * _size];
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j < _size; j++)
            {
                rest[(i * _size) + j] = j < i ? 0 : At(i, j);
                gain[(i * _size) + j] = At(i, _size + j);
                for (int k = 0; k < j; k++)
                {
                    gain[(i * _size) + j] -= gain[(i * _size) + k] * At(_size + k, _size + j);
                }
            }
        }

        return (gain, rest);
    }

    /// <summary>One period. It has no row if the log skips it.</summary>
    private sealed record Step(ReplayRow? Row, bool Starts, double[] Mean, double[] Factors, double[] Inputs);
}
