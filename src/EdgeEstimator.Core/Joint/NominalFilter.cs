using EdgeEstimator.Linear;

namespace EdgeEstimator.Joint;

/// <summary>
/// The Kalman filter that would be right if there were no disturbances or parameters. The sample's sensor noise is
/// carried as further states, so that channels with shared noise still give independent residuals, one at a time.
/// </summary>
internal sealed class NominalFilter
{
    private readonly JointSystem _system;
    private readonly int _n;
    private readonly int _size;
    private readonly double[] _transition;
    private readonly double[] _noise;
    private readonly double[] _noiseFactors;
    private readonly double[] _previous;

    public NominalFilter(JointSystem system)
    {
        _system = system;
        _n = system.StateCount;
        _size = _n + system.Info.ChannelCount;
        _transition = new double[_size * _size];
        _noise = new double[_size * _size];
        _noiseFactors = new double[_size * _size];
        _previous = new double[_n];
        Estimate = new double[_size];
        Row = new double[_size];
        Gain = new double[_size];
        Covariance = new FactoredCovariance(_size);
    }

    public double[] Estimate { get; }

    public FactoredCovariance Covariance { get; }

    /// <summary>What the last channel measured, and the gain that it had.</summary>
    public double[] Row { get; }

    public double[] Gain { get; }

    public double Residual { get; private set; }

    public double ResidualVariance { get; private set; }

    /// <summary>Starts from the model's initial state, or else from knowing nothing.</summary>
    public void Start(bool knowsState)
    {
        Matrices.Fill(Estimate, 0);
        Place(_system.InitialCovariance, _n, _noise, 0);
        for (int i = 0; i < _n; i++)
        {
            Estimate[i] = _system.Means[i];
            _noise[i * (_size + 1)] += knowsState ? 0 : _system.Variances[i];
        }

        Place(_system.R, _size - _n, _noise, _n);
        Covariance.Set(_noise);
    }

    public void Predict(double[] inputs)
    {
        Matrices.Copy(Estimate, _previous);
        for (int i = 0; i < _size; i++)
        {
            Estimate[i] =
                i < _n
                    ? Matrices.Dot(_system.A, i * _n, _previous, 0, _n)
                        + Matrices.Dot(_system.B, i * inputs.Length, inputs, 0, inputs.Length)
                    : 0;
        }

        Place(_system.A, _n, _transition, 0);
        Place(_system.Q, _n, _noise, 0);
        Place(_system.R, _size - _n, _noise, _n);
        FactoredCovariance.Factor(_noise, _size, _noiseFactors);
        Covariance.Predict(_transition, _noiseFactors);
    }

    /// <summary>Compares one channel with its prediction.</summary>
    public void Assess(int channel, double reading)
    {
        for (int i = 0; i < _size; i++)
        {
            Row[i] =
                i < _n ? _system.C[(channel * _n) + i]
                : i == _n + channel ? 1
                : 0;
        }

        Residual = reading - Matrices.Dot(Row, 0, Estimate, 0, _size);
        ResidualVariance = Covariance.ProjectedVariance(Row, 0, 0);
    }

    /// <summary>Takes in the channel last assessed.</summary>
    public void Fuse()
    {
        // A trace of noise says that the reading is news, however wide the other variances are.
        Covariance.Observe(Row, 0, FactoredCovariance.Tiny, Gain);
        for (int i = 0; i < _size; i++)
        {
            Estimate[i] += Gain[i] * Residual;
        }
    }

    private void Place(double[] block, int width, double[] target, int corner)
    {
        for (int i = 0; i < width; i++)
        {
            for (int j = 0; j < width; j++)
            {
                target[((corner + i) * _size) + corner + j] = block[(i * width) + j];
            }
        }
    }
}
