using EdgeEstimator.Tilt;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Tilt;

public sealed class ErrorFilterTests
{
    [Fact]
    public void Coupling_and_fusing_are_those_of_the_textbook_s_matrices()
    {
        const int Count = ErrorFilter.Count;
        var random = new Random(1);
        var filter = new ErrorFilter();
        Matrix<double> p = CreateMatrix.DenseDiagonal(Count, Count, state => 1.0 + state);
        Vector<double> errors = CreateVector.Dense<double>(Count);
        Array.ForEach([.. Enumerable.Range(0, Count)], state => filter.Restart(state, p[state, state]));
        foreach ((int state, int cause) in new[] { (0, 4), (1, 4), (3, 0), (2, 4), (6, 1), (0, 3) })
        {
            Matrix<double> f = CreateMatrix.DenseIdentity<double>(Count);
            f.SetRow(state, cause, 3, CreateVector.Dense(3, _ => random.NextDouble() - 0.5));
            filter.Couple(state, cause, f[state, cause], f[state, cause + 1], f[state, cause + 2]);
            p = f * p * f.Transpose();
        }

        foreach (int state in new[] { 2, 3, 5 })
        {
            Vector<double> gain = p.Column(state) / (p[state, state] + 0.3);
            filter.Fuse(state, 1, 0.3);
            errors += gain * (1 - errors[state]);
            p -= gain.OuterProduct(p.Row(state));
        }

        Family.Examples.AssertClose(
            [.. errors, .. p.Diagonal()],
            [.. filter.Errors, .. Enumerable.Range(0, Count).Select(filter.Variance)],
            1e-12
        );
    }
}
