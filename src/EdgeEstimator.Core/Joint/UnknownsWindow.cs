using EdgeEstimator.Linear;

namespace EdgeEstimator.Joint;

/// <summary>
/// Solves the least-squares problem residual = C s + white noise recursively, where s is what the unknowns have added
/// to the nominal filter's error. It holds s, the parameters, and a sliding window of the last disturbances, newest
/// first. A disturbance that leaves the window lives on in s, so the answer is that of the whole history.
/// </summary>
internal sealed class UnknownsWindow
{
    private readonly JointSystem _system;
    private readonly int _n;
    private readonly int _newest;
    private readonly int _size;
    private readonly double[] _transition;
    private readonly double[] _noiseFactors;
    private readonly double[] _estimate;
    private readonly double[] _row;
    private readonly double[] _gain;

    /// <summary>
    /// I - K C so far in this sample: a row for each of the nominal filter's states and a column for each of s.
    /// </summary>
    private readonly double[] _remaining;
    private double _unexplained;

    public UnknownsWindow(JointSystem system)
    {
        _system = system;
        _n = system.StateCount;
        _newest = _n + system.ParameterCount;
        _size = _newest + (system.DisturbanceCount * (system.Delay + 1));
        _transition = new double[_size * _size];
        _noiseFactors = new double[_size * _size];
        _estimate = new double[_size];
        _row = new double[_size];
        _gain = new double[_size];
        _remaining = new double[(_n + system.Info.ChannelCount) * _n];
        Covariance = new FactoredCovariance(_size);
        for (int i = _n; i < _size; i++)
        {
            // Parameters stay, and each disturbance moves one place down the window.
            int from = i < _newest ? i : i - system.DisturbanceCount;
            _transition[(i * _size) + (from < 0 ? 0 : from)] = i < _newest || from >= _newest ? 1 : 0;
        }

        for (int j = 0; j < system.DisturbanceCount; j++)
        {
            _transition[(_newest + j) * (_size + 1)] = system.Correlations[j];
        }
    }

    public FactoredCovariance Covariance { get; }

    public void Start()
    {
        for (int i = 0; i < _size; i++)
        {
            bool parameter = i >= _n && i < _newest;
            _estimate[i] = parameter ? _system.Means[i + _system.DisturbanceCount] : 0;
            _row[i] = parameter ? _system.Variances[i + _system.DisturbanceCount] : 0;
        }

        for (int j = 0; j < _system.DisturbanceCount; j++)
        {
            // One that varies slowly was acting before the first sample too.
            bool lasts = _system.Correlations[j] != 0;
            _estimate[_newest + j] = lasts ? _system.Means[_n + j] : 0;
            _row[_newest + j] = lasts ? _system.Variances[_n + j] : 0;
        }

        Covariance.SetDiagonal(_row);
        BeginSample();
    }

    /// <summary>s = A (I - K C) s + Ψ p + E d, for a new d that keeps a share of the last.</summary>
    public void Predict()
    {
        int n = _n,
            size = _size,
            disturbances = _system.DisturbanceCount,
            parameters = _system.ParameterCount;
        for (int i = 0; i < n; i++)
        {
            // The new disturbance's effect is added below, all at once.
            for (int j = 0; j < _newest + disturbances; j++)
            {
                _transition[(i * size) + j] =
                    j < n ? TimesRemaining(_system.A, i * n, n, j)
                    : j < _newest ? _system.Psi[(i * parameters) + j - n]
                    : 0;
            }
        }

        Matrices.Copy(_estimate, _row);
        for (int i = 0; i < size; i++)
        {
            _estimate[i] = Matrices.Dot(_transition, i * size, _row, 0, size);
        }

        for (int j = 0; j < disturbances; j++)
        {
            int column = _newest + j;
            double kept = _system.Correlations[j];
            _estimate[column] += (1 - kept) * _system.Means[n + j];
            _noiseFactors[(column * size) + column] = (1 - (kept * kept)) * _system.Variances[n + j];
            for (int i = 0; i < n; i++)
            {
                double entry = _noiseFactors[(i * size) + column] = _system.E[(i * disturbances) + j];
                _estimate[i] += entry * _estimate[column];
                _transition[(i * size) + column] = entry * kept;
            }
        }

        Covariance.Predict(_transition, _noiseFactors);
        BeginSample();
    }

    /// <summary>The square of the part of a residual that the unknowns do not explain, over its variance.</summary>
    public double Assess(NominalFilter nominal)
    {
        for (int j = 0; j < _size; j++)
        {
            _row[j] = j < _n ? TimesRemaining(nominal.Row, 0, nominal.Row.Length, j) : 0;
        }

        _unexplained = nominal.Residual - Matrices.Dot(_row, 0, _estimate, 0, _n);
        return FactoredCovariance.Divide(
            _unexplained * _unexplained,
            Covariance.ProjectedVariance(_row, 0, nominal.ResidualVariance)
        );
    }

    /// <summary>Takes in the residual last assessed, once the nominal filter has.</summary>
    public void Fuse(NominalFilter nominal)
    {
        Covariance.Observe(_row, 0, nominal.ResidualVariance, _gain);
        for (int i = 0; i < _size; i++)
        {
            _estimate[i] += _gain[i] * _unexplained;
        }

        for (int at = 0; at < _remaining.Length; at++)
        {
            _remaining[at] -= nominal.Gain[at / _n] * _row[at % _n];
        }
    }

    /// <summary>
    /// A disturbance or parameter, by its public index; for a state, what the unknowns add to the nominal estimate.
    /// </summary>
    public double Mean(int quantity) =>
        quantity < _n ? Matrices.Dot(_remaining, quantity * _n, _estimate, 0, _n) : _estimate[Place(quantity)];

    public double Variance(int quantity)
    {
        if (quantity >= _n)
        {
            return Covariance.Variance(Place(quantity));
        }

        for (int j = 0; j < _size; j++)
        {
            _row[j] = j < _n ? _remaining[(quantity * _n) + j] : 0;
        }

        return Covariance.ProjectedVariance(_row, 0, 0);
    }

    private int Place(int quantity) =>
        quantity < _n + _system.DisturbanceCount
            ? _size - _system.DisturbanceCount + quantity - _n
            : quantity - _system.DisturbanceCount;

    private double TimesRemaining(double[] rows, int offset, int length, int column)
    {
        double sum = 0;
        for (int k = 0; k < length; k++)
        {
            sum += rows[offset + k] * _remaining[(k * _n) + column];
        }

        return sum;
    }

    private void BeginSample()
    {
        Matrices.Fill(_remaining, 0);
        for (int i = 0; i < _n; i++)
        {
            _remaining[(i * _n) + i] = 1;
        }
    }
}
