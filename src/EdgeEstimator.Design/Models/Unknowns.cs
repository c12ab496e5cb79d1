using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>
/// Where disturbances and parameters enter over one period, and their priors, disturbances first. A null
/// variance is no prior.
/// </summary>
internal sealed record Unknowns(Matrix<double> E, Matrix<double> Psi, double[] Means, double?[] Variances)
{
    /// <summary>For each disturbance, its correlation from one step to the next.</summary>
    public double[] Correlations { get; init; } = new double[E.ColumnCount];

    public IEnumerable<string> Names =>
        Enumerable
            .Range(1, E.ColumnCount)
            .Select(i => $"d{i}")
            .Concat(Enumerable.Range(1, Psi.ColumnCount).Select(i => $"p{i}"));

    /// <summary>E and Psi side by side.</summary>
    public Matrix<double> Entries =>
        CreateMatrix.DenseOfColumnVectors(E.EnumerateColumns().Concat(Psi.EnumerateColumns()));
}
