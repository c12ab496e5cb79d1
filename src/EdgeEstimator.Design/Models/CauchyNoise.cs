using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>
/// A model's Cauchy noise. The directions are the columns of G times their scales. Beside it, Q, R and P0 are the
/// nearest Gaussian ones.
/// </summary>
internal sealed record CauchyNoise(
    Matrix<double> Directions,
    Vector<double> SensorScales,
    Vector<double>? InitialScales
)
{
    /// <summary>
    /// The Gaussian density nearest to a Cauchy one, in least squares, has this many scales as its deviation.
    /// </summary>
    private const double NearestDeviation = 1.3898;

    public static Matrix<double> NearestCovariance(Matrix<double> directions) =>
        NearestDeviation * NearestDeviation * directions.TransposeAndMultiply(directions);

    public static Matrix<double> NearestCovariance(Vector<double> scales) =>
        NearestCovariance(CreateMatrix.DenseOfDiagonalVector(scales));
}
