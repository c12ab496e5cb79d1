namespace EdgeEstimator.Linear;

/// <summary>
/// A covariance kept as P = U D Uᵀ, with U unit upper triangular and D diagonal. Every new D is a sum of squares or
/// a product of non-negative numbers, so no rounding can make a variance negative. Matrices are row-major arrays.
/// </summary>
internal sealed class FactoredCovariance
{
    /// <summary>Nothing is divided by less: it would throw on nanoFramework or overflow.</summary>
    /// <floats>1e-30</floats>
    internal const double Tiny = 1e-200;

    /// <summary>What is left of a variance below this share, after subtraction, is rounding error.</summary>
    /// <floats>1e-6</floats>
    internal const double Cancelled = 1e-14;

    /// <summary>The same for a variance built from squares, where rounding error is squared too.</summary>
    /// <floats>1e-12</floats>
    internal const double CancelledSquare = 1e-28;

    private readonly int _n;

    /// <summary>U above the diagonal, D on it.</summary>
    private readonly double[] _factors;
    private readonly double[] _rows;
    private readonly double[] _weights;
    private readonly double[] _weighted;
    private readonly double[] _projection;

    public FactoredCovariance(int states)
    {
        _n = states;
        _factors = new double[states * states];
        _rows = new double[2 * states * states];
        _weights = new double[2 * states];
        _weighted = new double[2 * states];
        _projection = new double[states];
    }

    /// <summary>The sum of D: a cheap measure of size.</summary>
    public double Size
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < _factors.Length; i += _n + 1)
            {
                sum += _factors[i];
            }

            return sum;
        }
    }

    /// <summary>Writes the factors of an n by n covariance, which may be singular.</summary>
    public static void Factor(double[] covariance, int n, double[] factors)
    {
        for (int j = n - 1; j >= 0; j--)
        {
            for (int i = j; i >= 0; i--)
            {
                double rest = covariance[(i * n) + j];
                for (int k = j + 1; k < n; k++)
                {
                    rest -= factors[(i * n) + k] * factors[(j * n) + k] * factors[(k * n) + k];
                }

                int diagonal = (j * n) + j;
                factors[(i * n) + j] = i == j ? Remainder(rest, covariance[diagonal]) : Divide(rest, factors[diagonal]);
            }
        }
    }

    /// <summary>A quotient that is zero where the divisor, a variance, is.</summary>
    public static double Divide(double value, double variance) => variance < Tiny ? 0 : value / variance;

    /// <summary>What is left of a variance after a subtraction, or zero if that is only rounding error.</summary>
    public static double Remainder(double rest, double whole) => rest <= Cancelled * whole ? 0 : rest;

    public void Set(double[] covariance) => Factor(covariance, _n, _factors);

    public void SetDiagonal(double[] variances)
    {
        for (int i = 0; i < _factors.Length; i++)
        {
            _factors[i] = 0;
        }

        for (int i = 0; i < _n; i++)
        {
            _factors[(i * _n) + i] = variances[i];
        }
    }

    public double Variance(int state) => Covariance(state, state);

    /// <summary>P[i, j], for i &lt;= j.</summary>
    public double Covariance(int i, int j)
    {
        double[] factors = _factors;
        int n = _n;
        double sum = i == j ? factors[(j * n) + j] : factors[(i * n) + j] * factors[(j * n) + j];
        for (int k = j + 1; k < n; k++)
        {
            sum += factors[(i * n) + k] * factors[(j * n) + k] * factors[(k * n) + k];
        }

        return sum;
    }

    /// <summary>Writes the whole of P.</summary>
    public void CopyTo(double[] covariance)
    {
        for (int i = 0; i < _n; i++)
        {
            for (int j = i; j < _n; j++)
            {
                covariance[(i * _n) + j] = covariance[(j * _n) + i] = Covariance(i, j);
            }
        }
    }

    /// <summary>c P cᵀ + r, for the row c that starts at the offset.</summary>
    public double ProjectedVariance(double[] rows, int offset, double noise)
    {
        double[] factors = _factors;
        int n = _n;
        double sum = noise;
        for (int j = 0; j < n; j++)
        {
            double f = rows[offset + j];
            for (int i = 0; i < j; i++)
            {
                f += factors[(i * n) + j] * rows[offset + i];
            }

            _projection[j] = f;
            sum += f * (factors[(j * n) + j] * f);
        }

        return sum;
    }

    /// <summary>P = A P Aᵀ + Q, by Thornton's weighted Gram-Schmidt on the rows of [A U | Uq].</summary>
    public void Predict(double[] a, double[] noiseFactors)
    {
        double[] factors = _factors,
            rows = _rows,
            weights = _weights,
            weighted = _weighted;
        int n = _n,
            width = 2 * n;
        for (int i = 0; i < n; i++)
        {
            weights[i] = factors[(i * n) + i];
            weights[n + i] = noiseFactors[(i * n) + i];
            for (int j = 0; j < n; j++)
            {
                double sum = a[(i * n) + j];
                for (int k = 0; k < j; k++)
                {
                    sum += a[(i * n) + k] * factors[(k * n) + j];
                }

                rows[(i * width) + j] = sum;
                rows[(i * width) + n + j] =
                    j > i ? noiseFactors[(i * n) + j]
                    : j == i ? 1
                    : 0;
            }
        }

        for (int j = n - 1; j >= 0; j--)
        {
            double d = 0;
            for (int k = 0; k < width; k++)
            {
                weighted[k] = weights[k] * rows[(j * width) + k];
                d += rows[(j * width) + k] * weighted[k];
            }

            factors[(j * n) + j] = d;
            for (int i = 0; i < j; i++)
            {
                double overlap = 0;
                for (int k = 0; k < width; k++)
                {
                    overlap += rows[(i * width) + k] * weighted[k];
                }

                double u = Divide(overlap, d);
                factors[(i * n) + j] = u;
                for (int k = 0; k < width; k++)
                {
                    rows[(i * width) + k] -= u * rows[(j * width) + k];
                }
            }
        }
    }

    /// <summary>
    /// Takes in one reading c x + v by Bierman's update, and writes its gain K = P cᵀ / (c P cᵀ + r).
    /// </summary>
    public void Observe(double[] rows, int offset, double noise, double[] gain)
    {
        double[] factors = _factors;
        int n = _n;
        double total = ProjectedVariance(rows, offset, noise);

        // An exact reading of what is already known exactly would divide rounding error by rounding error.
        bool known = noise == 0 && total <= CancelledSquare * Size * Matrices.Dot(rows, offset, rows, offset, n);
        double variance = noise;
        for (int j = 0; j < n; j++)
        {
            double f = known ? 0 : _projection[j];
            double v = factors[(j * n) + j] * f;
            double before = variance;
            variance += f * v;
            factors[(j * n) + j] *= variance < Tiny ? 1 : before / variance;
            double pull = j == 0 ? 0 : Divide(f, before);
            for (int i = 0; i < j; i++)
            {
                double u = factors[(i * n) + j];
                factors[(i * n) + j] = u - (pull * gain[i]);
                gain[i] += v * u;
            }

            gain[j] = v;
        }

        for (int i = 0; i < n; i++)
        {
            gain[i] = Divide(gain[i], variance);
        }
    }

    /// <summary>Writes the upper triangle of the factors, row by row.</summary>
    public void Pack(double[] packed, int offset)
    {
        for (int i = 0; i < _n; i++)
        {
            for (int j = i; j < _n; j++)
            {
                packed[offset++] = _factors[(i * _n) + j];
            }
        }
    }

    public void Unpack(double[] packed, int offset)
    {
        for (int i = 0; i < _n; i++)
        {
            for (int j = i; j < _n; j++)
            {
                _factors[(i * _n) + j] = packed[offset++];
            }
        }
    }

    /// <summary>
    /// Whether every factor is within a relative tolerance of packed ones. Units do not affect the answer.
    /// </summary>
    public bool IsNear(double[] packed, int offset, double tolerance)
    {
        for (int i = 0; i < _n; i++)
        {
            double d = _factors[(i * _n) + i];
            for (int j = i; j < _n; j++)
            {
                double difference = _factors[(i * _n) + j] - packed[offset++];
                double excess = i == j ? difference * difference : difference * difference * _factors[(j * _n) + j] * d;
                if (!(excess <= tolerance * tolerance * d * d))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
