namespace EdgeEstimator.Linear;

/// <summary>
/// Turns a Kalman filter into Hounkpevi and Yaz's stochastic current output observer. Random parts of A and C act
/// as extra noise whose size follows the state's second moment X = E[x xᵀ], which no reading affects.
/// </summary>
internal sealed class RandomParameterNoise
{
    /// <summary>Where a plant is unstable, X is held here and the gain is as good as zero.</summary>
    /// <floats>1e20</floats>
    internal const double LargestMoment = 1e60;

    private readonly LinearSystem _system;
    private readonly int _n;
    private readonly double[] _mean;
    private readonly double[] _nextMean;
    private readonly double[] _spread;
    private readonly double[] _moment;
    private readonly double[] _q;
    private readonly double[] _row;
    private int _stepsLeft;

    public RandomParameterNoise(LinearSystem system)
    {
        _system = system;
        _n = system.StateCount;
        _mean = new double[_n];
        _nextMean = new double[_n];
        _spread = new double[_n * _n];
        _moment = new double[_n * _n];
        _q = new double[_n * _n];
        _row = new double[_n];
        QFactors = new double[_n * _n];
        R = new double[system.R.Length];
        Reset();
    }

    /// <summary>The factors of the process noise that acted in the last step.</summary>
    public double[] QFactors { get; }

    /// <summary>The sensor noise at the present sample.</summary>
    public double[] R { get; }

    public bool IsSettled => _stepsLeft == 0;

    /// <summary>X at the present sample.</summary>
    public double[] Moment => _moment;

    /// <summary>The trace of X.</summary>
    public double MomentSize { get; private set; }

    public void Reset()
    {
        _stepsLeft = _system.MomentSettlingSteps;
        Matrices.Copy(_system.InitialState, _mean);
        Matrices.Copy(_system.InitialCovariance, _spread);
        FactoredCovariance.Factor(_system.Q, _n, QFactors);
        UpdateSensorNoise();
    }

    public void Advance(double[] a, double[] b, double[] q, double[] inputs)
    {
        if (IsSettled || !(MomentSize < LargestMoment))
        {
            return;
        }

        if (_stepsLeft > 0)
        {
            _stepsLeft--;
        }

        // Q' = Q + Σ Aᵢ X Aᵢᵀ, and the state's own covariance moves to A S Aᵀ + Q'.
        Matrices.Copy(q, _q);
        AddSandwiches(_system.ANoise, _n, _moment, _q);
        FactoredCovariance.Factor(_q, _n, QFactors);
        AddSandwiches(a, _n, _spread, _q);
        Matrices.Copy(_q, _spread);
        Matrices.Advance(a, _mean, b, inputs, _nextMean);
        Matrices.Copy(_nextMean, _mean);
        UpdateSensorNoise();
    }

    public void UpdateSensorNoise()
    {
        MomentSize = 0;
        for (int i = 0; i < _n; i++)
        {
            for (int j = 0; j < _n; j++)
            {
                _moment[(i * _n) + j] = _spread[(i * _n) + j] + (_mean[i] * _mean[j]);
            }

            MomentSize += _moment[(i * _n) + i];
        }

        // R' = R + Σ Cᵢ X Cᵢᵀ
        Matrices.Copy(_system.R, R);
        AddSandwiches(_system.CNoise, _system.Info.ChannelCount, _moment, R);
    }

    /// <summary>Adds M X Mᵀ to the sum for each matrix M, of the given number of rows, that the array holds.</summary>
    private void AddSandwiches(double[] matrices, int rows, double[] x, double[] sum)
    {
        for (int start = 0; start < matrices.Length; start += rows * _n)
        {
            for (int i = 0; i < rows; i++)
            {
                for (int k = 0; k < _n; k++)
                {
                    _row[k] = Matrices.Dot(matrices, start + (i * _n), x, k * _n, _n);
                }

                for (int j = i; j < rows; j++)
                {
                    sum[(i * rows) + j] += Matrices.Dot(_row, 0, matrices, start + (j * _n), _n);
                    sum[(j * rows) + i] = sum[(i * rows) + j];
                }
            }
        }
    }
}
