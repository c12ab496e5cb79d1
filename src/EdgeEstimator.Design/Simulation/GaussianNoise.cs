using EdgeEstimator.Linear;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Simulation;

/// <summary>Draws vectors with a covariance, which may be singular, and allocates nothing in doing so.</summary>
internal sealed class GaussianNoise
{
    private readonly int _n;
    private readonly double[] _factors;
    private readonly Random _random;

    public GaussianNoise(Matrix<double> covariance, Random random)
    {
        _n = covariance.RowCount;
        _factors = new double[_n * _n];
        _random = random;
        FactoredCovariance.Factor(covariance.ToRowMajorArray(), _n, _factors);
    }

    public void AddTo(double[] values)
    {
        for (int j = 0; j < _n; j++)
        {
            double draw = Math.Sqrt(_factors[(j * _n) + j]) * Normal.Sample(_random, 0, 1);
            values[j] += draw;
            for (int i = 0; i < j; i++)
            {
                values[i] += _factors[(i * _n) + j] * draw;
            }
        }
    }
}
