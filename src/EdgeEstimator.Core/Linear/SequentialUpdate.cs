namespace EdgeEstimator.Linear;

/// <summary>
/// Fuses any subset of channels one at a time, first taking from each the noise it shares with those before.
/// </summary>
internal sealed class SequentialUpdate
{
    private readonly int _n;
    private readonly int _m;
    private readonly double[] _c;
    private readonly double[] _r;
    private readonly double[] _innovations;
    private readonly double[] _gain;

    public SequentialUpdate(int states, int channels)
    {
        _n = states;
        _m = channels;
        _c = new double[channels * states];
        _r = new double[channels * channels];
        _innovations = new double[channels];
        _gain = new double[states];
        Correction = new double[states];
    }

    /// <summary>What the last update adds to the predicted state.</summary>
    public double[] Correction { get; }

    /// <summary>Updates the covariance and <see cref="Correction"/> with the channels whose bits are set.</summary>
    public void Fuse(FactoredCovariance covariance, double[] c, double[] r, double[] innovations, int channels)
    {
        int n = _n,
            m = _m;
        double[] correction = Correction;
        if (m == 1 && channels == 1)
        {
            // A lone channel shares noise with none, so nothing needs copying.
            covariance.Observe(c, 0, FactoredCovariance.Remainder(r[0], r[0]), correction);
            for (int i = 0; i < correction.Length; i++)
            {
                correction[i] *= innovations[0];
            }

            return;
        }

        Matrices.Copy(c, _c);
        Matrices.Copy(r, _r);
        Matrices.Copy(innovations, _innovations);
        Matrices.Fill(correction, 0);
        for (int j = 0; j < m; j++)
        {
            if ((channels & (1 << j)) == 0)
            {
                continue;
            }

            double noise = FactoredCovariance.Remainder(_r[(j * m) + j], r[(j * m) + j]);
            for (int i = j + 1; i < m; i++)
            {
                RemoveSharedNoise(i, j, FactoredCovariance.Divide(_r[(j * m) + i], noise));
            }

            covariance.Observe(_c, j * n, noise, _gain);
            double unexplained = _innovations[j] - Matrices.Dot(_c, j * n, correction, 0, n);
            for (int i = 0; i < n; i++)
            {
                correction[i] += _gain[i] * unexplained;
            }
        }
    }

    private void RemoveSharedNoise(int channel, int earlier, double share)
    {
        _innovations[channel] -= share * _innovations[earlier];
        for (int k = 0; k < _n; k++)
        {
            _c[(channel * _n) + k] -= share * _c[(earlier * _n) + k];
        }

        for (int k = channel; k < _m; k++)
        {
            _r[(channel * _m) + k] -= share * _r[(earlier * _m) + k];
        }
    }
}
