namespace EdgeEstimator.Linear;

// The step that works out a covariance. With a table it runs at start-up, after a reset and in long or partial outages.
internal sealed partial class LinearFilter
{
    /// <summary>
    /// On a reset a measured state's variance grows by this multiple of the jump squared, so the reading wins.
    /// </summary>
    internal const double JumpWeight = 1e6;

    private readonly FactoredCovariance _covariance;
    private readonly SequentialUpdate _update;
    private readonly RandomParameterNoise? _randomNoise;
    private readonly double[] _qFactors;
    private readonly double[] _restartVariances;

    /// <summary>False before the first sample, and for as long as nothing at all is known.</summary>
    private bool _advances;
    private bool _knowsState;
    private double _joinTolerance;

    private double[] SensorNoise => _randomNoise == null ? _system.R : _randomNoise.R;

    public override void Reset()
    {
        Forget();
        if (_system.InitialState.Length > 0)
        {
            Matrices.Copy(_system.InitialState, _x);
            _covariance.Set(_system.InitialCovariance);
            _knowsState = true;
        }

        _table = null;
        _row = 0;
        _joinTolerance = GainTable.ExactTolerance;
        _coasted = Coasting.Forever;
        _irregular = false;
        _nextA = null;
        _usable = _fused = _restarting = 0;
        Matrices.Fill(_inputs, 0);
        Matrices.Copy(_x, _predicted);
        FactoredCovariance.Factor(_system.Q, _x.Length, _qFactors);
        _randomNoise?.Reset();
        for (int j = 0; _judges != null && j < _judges.Length; j++)
        {
            _judges[j].Reset();
        }

        if (_predictedDeviations != null)
        {
            KeepPrediction(_predictedDeviations);
        }
    }

    /// <summary>Follows a change to the system's matrices, which must have no table.</summary>
    public void TakeNewMatrices()
    {
        FactoredCovariance.Factor(_system.Q, _x.Length, _qFactors);
        _randomNoise?.UpdateSensorNoise();
    }

    private SampleStatus StepOnline(double[] readings)
    {
        if (_advances)
        {
            if (_irregular)
            {
                AdvanceIrregularly();
            }
            else
            {
                Matrices.Advance(_a, _x, _b, _inputs, _predicted);
                PredictCovariance(_a, _b, _system.Q);
            }

            if (!(_covariance.Size + Matrices.Dot(_predicted, 0, _predicted, 0, _x.Length) < Coasting.LargestSize))
            {
                Forget();
            }
        }

        if (!_advances)
        {
            _nextA = null;
            Matrices.Copy(_x, _predicted);
        }

        Assess(null, readings);
        return FuseOnline();
    }

    private void PredictCovariance(double[] a, double[] b, double[] q)
    {
        _randomNoise?.Advance(a, b, q, _inputs);
        _covariance.Predict(a, _randomNoise == null ? _qFactors : _randomNoise.QFactors);
    }

    private double OnlineInnovationVariance(int channel) =>
        _judges == null && !KeepsInnovations
            ? 0
            : _covariance.ProjectedVariance(_c, channel * _x.Length, SensorNoise[channel * (_innovations.Length + 1)]);

    private SampleStatus FuseOnline()
    {
        Matrices.Copy(_predicted, _x);
        if (_restarting != 0)
        {
            Restart();
        }

        _update.Fuse(_covariance, _c, SensorNoise, _innovations, _fused);
        double[] correction = _update.Correction;
        for (int i = 0; i < correction.Length; i++)
        {
            _x[i] += correction[i];
        }

        _advances = _knowsState |= _fused != 0;
        if (_system.Table != null && !_irregular)
        {
            TryJoinTable(_system.Table);
        }

        return Conclude();
    }

    /// <summary>
    /// Takes the rate from the readings that confirmed a jump, and widens the covariance so that the
    /// last of them decides.
    /// </summary>
    private void Restart()
    {
        int n = _x.Length;
        for (int j = 0; j < _innovations.Length; j++)
        {
            // While a second sensor still confirms the estimate, it is this sensor that jumped.
            if ((_system.Witnesses[j] & _fused) != 0)
            {
                _restarting &= ~(1 << j);
            }
        }

        for (int j = 0; j < _innovations.Length; j++)
        {
            if ((_restarting & (1 << j)) == 0)
            {
                continue;
            }

            double doubt = _judges![j].Doubt,
                slope = _judges[j].Slope,
                jump = _innovations[j] * _innovations[j];
            for (int i = 0; i < n; i++)
            {
                // A jump is the target's, and none of the drifts'.
                double c = i < Info.StateCount ? _c[(j * n) + i] : 0;
                _x[i] += _system.SlopeDirections[(j * n) + i] * slope;
                _restartVariances[i] =
                    _covariance.Variance(i)
                    + (_system.RoughVariances[i] * doubt)
                    + (FactoredCovariance.Divide(JumpWeight, c * c) * jump);
            }

            _covariance.SetDiagonal(_restartVariances);
        }

        _fused |= _restarting;
    }

    private void Forget()
    {
        Matrices.Fill(_x, 0);
        _covariance.SetDiagonal(_system.UnknownVariances);
        _advances = _knowsState = false;
    }

    private void LeaveTable()
    {
        _covariance.Unpack(_table!.Rows, (_row * _table.RowLength) + _table.FactorsAt);
        _joinTolerance = _table.Tolerance;
        _table = null;
    }

    /// <summary>Follows the table's links beside the real covariance, and joins it when the two agree.</summary>
    private void TryJoinTable(GainTable table)
    {
        bool hit = _fused == _allChannels;
        int link = table.Links[(2 * _row) + (hit ? 0 : 1)];
        _row = link < 0 ? ~link : link;
        if (!hit)
        {
            _joinTolerance = table.Tolerance;
        }
        else if (
            (_randomNoise == null || _randomNoise.IsSettled)
            && _covariance.IsNear(table.Rows, (_row * table.RowLength) + table.FactorsAt, _joinTolerance)
        )
        {
            _table = table;
        }
    }
}
