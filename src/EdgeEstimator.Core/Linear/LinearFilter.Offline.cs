namespace EdgeEstimator.Linear;

// What the host needs beyond a sampling loop to replay, fit and smooth a log.
internal sealed partial class LinearFilter
{
    /// <summary>No judge remembers a longer wait than this.</summary>
    private const int LongestJudgedGap = 1024;

    private bool _irregular;
    private double[]? _nextA;
    private double[]? _nextB;
    private double[]? _nextQ;

    /// <summary>
    /// Set this to have <see cref="Innovation"/>, <see cref="WasFused"/> and the rest right after every step.
    /// Estimates stay the same.
    /// </summary>
    public bool KeepsInnovations { get; set; }

    /// <summary>Whether the next step will take its gain from the table.</summary>
    public bool IsOnTable => _table != null;

    public bool WasFused(int channel) => (_fused & (1 << channel)) != 0;

    /// <summary>The last reading less its prediction, if it was usable.</summary>
    public double Innovation(int channel) => _innovations[channel];

    public double InnovationVariance(int channel) => _innovationVariances[channel];

    /// <summary>The state with the last sample fused, whichever output the model asks for.</summary>
    public double CorrectedState(int index) => _x[index];

    /// <summary>Writes the covariance of the corrected state, row-major.</summary>
    public void CopyCovariance(double[] covariance)
    {
        if (_table != null)
        {
            _covariance.Unpack(_table.Rows, (_row * _table.RowLength) + _table.FactorsAt);
        }

        _covariance.CopyTo(covariance);
    }

    /// <summary>
    /// Makes the next step, and only that one, use these matrices in place of one period's. The table holds for
    /// regular samples alone, so it is not used again. The arrays must not change before that step.
    /// </summary>
    /// <param name="a">A over the interval.</param>
    /// <param name="b">B over the interval.</param>
    /// <param name="q">Q over the interval.</param>
    /// <param name="skippedPeriods">
    /// Periods beyond the first that the interval spans; they count toward staleness.
    /// </param>
    public void UseNextInterval(double[] a, double[] b, double[] q, int skippedPeriods)
    {
        if (_table != null)
        {
            LeaveTable();
        }

        _irregular = true;
        _nextA = a;
        _nextB = b;
        _nextQ = q;
        _coasted = skippedPeriods < Coasting.Forever - _coasted ? _coasted + skippedPeriods : Coasting.Forever;

        // A judge measures the slope of a jump in samples, so it must hear of those that were skipped.
        for (int j = 0; _judges != null && j < _judges.Length; j++)
        {
            for (int skipped = 0; skipped < skippedPeriods && skipped < LongestJudgedGap; skipped++)
            {
                _judges[j].Skip();
            }
        }
    }

    private void AdvanceIrregularly()
    {
        bool given = _nextA != null;
        double[] a = given ? _nextA! : _a,
            b = given ? _nextB! : _b,
            q = given ? _nextQ! : _system.Q;
        _nextA = null;
        FactoredCovariance.Factor(q, _x.Length, _qFactors);
        Matrices.Advance(a, _x, b, _inputs, _predicted);
        PredictCovariance(a, b, q);
    }
}
