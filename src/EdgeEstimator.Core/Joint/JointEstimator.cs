using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Joint;

/// <summary>
/// Estimates states, unknown disturbances and constant parameters together, by Perabò and Zhang's innovation form.
/// After sample k the disturbances are those of step k - 1 - delay. What the readings have not determined is NaN.
/// </summary>
public class JointEstimator : Estimator
{
    /// <summary>
    /// A parameter forgets nothing, so a reading a thousand deviations from all that the unknowns
    /// could do is not fused.
    /// </summary>
    private const double Absurd = 1e6;
    private const int AbsurdSamplesToRestart = 10;

    /// <summary>
    /// A spike is gone after a reading or two. What stays beyond the gate for longer is a push that is
    /// larger than its prior.
    /// </summary>
    private const int LongestSpike = 2;

    private readonly JointSystem _original;
    private readonly JointSystem _system;
    private readonly NominalFilter _nominal;
    private readonly UnknownsWindow _unknowns;
    private readonly ResidualTest _test;
    private readonly double[] _inputs;

    /// <summary>For each channel, how many readings in a row have been taken for a spike.</summary>
    private readonly int[] _spikes;
    private int _fusedChannels;
    private int _samples;
    private int _coasted;
    private int _absurdSamples;

    /// <summary>Creates an estimator that has seen no sample yet. It keeps its own copy of the numbers.</summary>
    public JointEstimator(JointSystem system)
        : base(system.Info)
    {
        _original = system.Copy();
        _system = system.Copy();
        _nominal = new NominalFilter(_system);
        _unknowns = new UnknownsWindow(_system);
        _test = new ResidualTest(_system.Window, _system.FaultThreshold);
        _inputs = new double[Info.InputCount];
        _spikes = new int[Info.ChannelCount];
        Restart();
    }

    /// <inheritdoc/>
    public override bool IsStale => _coasted > Info.StaleAfter;

    /// <summary>True while the last residuals are too large for a plant with no disturbance and no parameter.</summary>
    public override bool HasFault => _test.Fails;

    /// <summary>How many samples have come since it last started afresh.</summary>
    internal int Samples => _samples;

    /// <summary>A bit for each channel whose last reading was fused.</summary>
    internal int FusedChannels => _fusedChannels;

    internal override int FaultSources
    {
        get
        {
            int sources = 0;
            for (int index = _system.StateCount; index < Info.StateCount; index++)
            {
                sources |= IsFaultSource(index) ? 1 << index : 0;
            }

            return sources;
        }
    }

    /// <summary>
    /// Whether there is a fault, and this disturbance or parameter is too far from zero to be chance. The index is that
    /// of <see cref="State"/>.
    /// </summary>
    public bool IsFaultSource(int index)
    {
        if (!_test.Fails || index < _system.StateCount || !IsState(index) || _system.SourceThreshold == 0)
        {
            return false;
        }

        double mean = _unknowns.Mean(index),
            variance = _unknowns.Variance(index);
        return IsDetermined(index, variance) && _system.SourceThreshold * variance < mean * mean;
    }

    /// <summary>
    /// Sets the matrices that lead from the last sample to the next, and onwards. Null keeps a matrix as it is.
    /// </summary>
    /// <exception cref="System.ArgumentException">A matrix has the wrong size or is not finite.</exception>
    public void SetPlant(double[]? a, double[]? b, double[]? q, double[]? e, double[]? psi)
    {
        Arguments.CopyTo(a ?? _system.A, _system.A, "a");
        Arguments.CopyTo(b ?? _system.B, _system.B, "b");
        Arguments.CopyTo(q ?? _system.Q, _system.Q, "q");
        Arguments.CopyTo(e ?? _system.E, _system.E, "e");
        Arguments.CopyTo(psi ?? _system.Psi, _system.Psi, "psi");
    }

    /// <summary>Sets the matrices of the next sample, and onwards. Null keeps a matrix as it is.</summary>
    /// <exception cref="System.ArgumentException">A matrix has the wrong size or is not finite.</exception>
    public void SetSensor(double[]? c, double[]? r)
    {
        Arguments.CopyTo(c ?? _system.C, _system.C, "c");
        Arguments.CopyTo(r ?? _system.R, _system.R, "r");
        if (_samples == 0)
        {
            _nominal.Start(true);
        }
    }

    /// <inheritdoc/>
    public override double State(int index) =>
        !IsState(index) || !IsDetermined(index, _unknowns.Variance(index))
            ? double.NaN
            : _unknowns.Mean(index) + (index < _system.StateCount ? _nominal.Estimate[index] : 0);

    /// <inheritdoc/>
    public override double Deviation(int index)
    {
        double variance = IsState(index) ? _unknowns.Variance(index) : 0;
        return !IsState(index) || !IsDetermined(index, variance)
            ? double.NaN
            : PortableMath.Sqrt(variance + (index < _system.StateCount ? _nominal.Covariance.Variance(index) : 0));
    }

    /// <inheritdoc/>
    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        RequireSample(readings, inputs);
        if (_samples > 0)
        {
            Predict();
        }

        bool restarts = _absurdSamples >= AbsurdSamplesToRestart;
        if (restarts)
        {
            Start(false);
        }

        bool fused = false,
            absurd = false;
        _fusedChannels = 0;
        for (int j = 0; j < Info.ChannelCount; j++)
        {
            if (Info.Screen.Accepts(readings[j]))
            {
                bool plausible = TryFuse(j, readings[j]);
                _fusedChannels |= plausible ? 1 << j : 0;
                fused |= plausible;
                absurd |= !plausible;
            }
        }

        _absurdSamples = fused ? 0 : _absurdSamples + (absurd ? 1 : 0);
        _samples = Coasting.After(_samples, false);
        _coasted = Coasting.After(_coasted, fused);
        Matrices.HoldInputs(inputs, _inputs);
        return fused ? (restarts ? SampleStatus.Reset : SampleStatus.Ok)
            : absurd ? SampleStatus.Rejected
            : SampleStatus.Missing;
    }

    /// <summary>Forgets every sample, and goes back to the matrices that it was made with.</summary>
    public override void Reset() => Restart();

    private void Restart()
    {
        Matrices.Copy(_original.A, _system.A);
        Matrices.Copy(_original.B, _system.B);
        Matrices.Copy(_original.Q, _system.Q);
        Matrices.Copy(_original.E, _system.E);
        Matrices.Copy(_original.Psi, _system.Psi);
        Matrices.Copy(_original.C, _system.C);
        Matrices.Copy(_original.R, _system.R);
        Matrices.Fill(_inputs, 0);
        _coasted = Coasting.Forever;
        Start(true);
    }

    private void Start(bool knowsState)
    {
        _nominal.Start(knowsState);
        _unknowns.Start();
        _test.Reset();
        _samples = _absurdSamples = 0;
        for (int channel = 0; channel < _spikes.Length; channel++)
        {
            _spikes[channel] = 0;
        }
    }

    private void Predict()
    {
        _unknowns.Predict();
        _nominal.Predict(_inputs);

        // An unstable plant that has coasted this far is lost, and the next reading starts afresh.
        double[] x = _nominal.Estimate;
        if (
            !(
                _nominal.Covariance.Size + _unknowns.Covariance.Size + Matrices.Dot(x, 0, x, 0, x.Length)
                < Coasting.LargestSize
            )
        )
        {
            Start(false);
        }
    }

    private bool TryFuse(int channel, double reading)
    {
        _nominal.Assess(channel, reading);
        double surprise = _unknowns.Assess(_nominal);
        if (_system.Gate == 0 || surprise < _system.Gate * _system.Gate)
        {
            _spikes[channel] = 0;
        }
        else if (_spikes[channel] < LongestSpike)
        {
            _spikes[channel]++;
            return false;
        }

        _test.Add(FactoredCovariance.Divide(_nominal.Residual * _nominal.Residual, _nominal.ResidualVariance));
        if (!(surprise < Absurd))
        {
            return false;
        }

        _nominal.Fuse();
        _unknowns.Fuse(_nominal);
        return true;
    }

    private bool IsDetermined(int index, double variance)
    {
        bool disturbance = index >= _system.StateCount && index < _system.StateCount + _system.DisturbanceCount;
        return variance <= _system.Limits[index] && (!disturbance || _samples > _system.Delay + 1);
    }
}
