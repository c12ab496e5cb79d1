using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>
/// Discretises a continuous plant exactly, over any time: power series over a short stretch, then doubling. Unlike
/// Van Loan's method it never forms exp(-F t), which overflows for a stable plant over a long gap.
/// </summary>
internal sealed class Discretiser
{
    /// <summary>With |F t| at most a quarter, later terms are below rounding error.</summary>
    private const int Terms = 16;
    private const double LongestReach = 0.25;

    private readonly List<Interval> _coefficients = [];
    private readonly Interval _result;
    private readonly double _scale;
    private readonly bool _seriesEnds;

    public Discretiser(Dynamics rates)
    {
        int n = rates.A.RowCount;
        _result = new Interval(n, rates.B.ColumnCount);

        // Time is counted in a unit that makes |F| about 1, a power of two so that nothing is rounded.
        _scale = Math.ScaleB(1, Math.ILogB(Math.Max(Math.Max(rates.A.L1Norm(), rates.A.InfinityNorm()), 1e-30)));
        Matrix<double> f = rates.A / _scale;

        // A = Σ Fᵏ tᵏ/k!,  B = t Σ Fᵏ B tᵏ/(k+1)!,  Q = t Σ Mₖ tᵏ/(k+1)!  with M₀ = Q and Mₖ₊₁ = F Mₖ + Mₖ Fᵀ.
        Matrix<double> a = CreateMatrix.DenseIdentity<double>(n),
            q = rates.Q;
        for (int k = 0; k < Terms + (2 * n) && !_seriesEnds; k++)
        {
            _coefficients.Add(
                Interval.Of(new Dynamics(a, rates.B.ColumnCount == 0 ? rates.B : a * rates.B / (k + 1), q))
            );
            Matrix<double> half = f * q;
            a = f * a / (k + 1);
            q = (half + half.Transpose()) / (k + 2);
            _seriesEnds = a.ForAll(value => value == 0) && q.ForAll(value => value == 0);
        }
    }

    /// <summary>The dynamics over a time in seconds. The next call overwrites the result.</summary>
    public Interval Over(double seconds)
    {
        int doublings =
            _seriesEnds || seconds <= 0 ? 0 : Math.Max(0, Math.ILogB(2 * _scale * seconds / LongestReach) + 1);
        double stretch = doublings == 0 ? seconds : Math.ScaleB(seconds, -doublings);
        double t = stretch * _scale;
        double[] a = _result.A,
            b = _result.B,
            q = _result.Q;
        for (int k = _coefficients.Count - 1; k >= 0; k--)
        {
            Interval term = _coefficients[k];
            bool first = k == _coefficients.Count - 1;
            AddTerm(a, term.A, t, first, 1);
            AddTerm(b, term.B, t, first, k == 0 ? stretch : 1);
            AddTerm(q, term.Q, t, first, k == 0 ? stretch : 1);
        }

        for (int i = 0; i < doublings; i++)
        {
            _result.Append(_result);
        }

        return _result;
    }

    /// <summary>One step of Horner's rule, and then a factor.</summary>
    private static void AddTerm(double[] sum, double[] term, double t, bool first, double factor)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = (first ? term[i] : (sum[i] * t) + term[i]) * factor;
        }
    }
}
