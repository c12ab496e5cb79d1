using EdgeEstimator.Design.Models;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>
/// Refuses a plant with a motion that no channel sees and that does not die away, as its error would grow for ever.
/// </summary>
internal static class Detectability
{
    private const double NewDirection = 1e-11;

    public static void Require(Plant plant, Matrix<double> c)
    {
        int n = plant.StateCount;
        Matrix<double> a = plant.Step.A,
            identity = CreateMatrix.DenseIdentity<double>(n);

        // A - I spans the same directions as A, without drowning a short period's change in the ones on the diagonal.
        Matrix<double> change = (a - identity).Transpose();
        var basis = new List<Vector<double>>();
        var candidates = new Queue<Vector<double>>(c.EnumerateRows());
        while (candidates.TryDequeue(out Vector<double>? candidate))
        {
            if (TryExtend(basis, candidate, NewDirection))
            {
                candidates.Enqueue(change * basis[^1]);
            }
        }

        int seen = basis.Count;
        foreach (Vector<double> axis in identity.EnumerateColumns())
        {
            TryExtend(basis, axis, 0.1);
        }

        if (seen == basis.Count)
        {
            return;
        }

        Matrix<double> hidden = CreateMatrix.DenseOfColumnVectors(basis.Skip(seen));
        Matrix<double> motion = hidden.TransposeThisAndMultiply(a) * hidden;
        if (motion.Evd(Symmetricity.Asymmetric).EigenValues.Any(value => value.Magnitude > 1 - 1e-10))
        {
            string state = plant.StateNames[(hidden * Lasting(motion)).RowNorms(2).MaximumIndex()];
            throw new ModelException(
                "sensor.C",
                $"leaves the plant undetectable: no channel sees a motion of \"{state}\" that does not die away. Measure that state, or remove it."
            );
        }
    }

    /// <summary>A high power of a matrix, up to scale, in which only its slowest motion is left.</summary>
    private static Matrix<double> Lasting(Matrix<double> motion) =>
        Enumerable.Range(0, 12).Aggregate(motion, (power, _) => power * power / Math.Pow(power.FrobeniusNorm(), 2));

    private static bool TryExtend(List<Vector<double>> basis, Vector<double> candidate, double least)
    {
        // Twice over, since one pass leaves rounding error of the size of what it removed.
        Vector<double> rest = basis
            .Concat(basis)
            .Aggregate(candidate, (left, direction) => left - (direction * direction.DotProduct(left)));
        if (!(rest.L2Norm() > least * candidate.L2Norm()))
        {
            return false;
        }

        basis.Add(rest / rest.L2Norm());
        return true;
    }
}
