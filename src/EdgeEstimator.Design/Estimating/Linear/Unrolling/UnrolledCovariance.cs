using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Linear;
using static System.Linq.Enumerable;

namespace EdgeEstimator.Design.Estimating.Linear.Unrolling;

/// <summary>Writes out <see cref="FactoredCovariance"/> for one size, operation for operation.</summary>
internal sealed class UnrolledCovariance(ClassWriter writer, int n)
{
    private readonly Term[][] _factors = writer.TriangleFields(
        "The covariance, as the factors of P = U D U'.",
        n,
        (i, j) => i == j ? $"_d{i}" : $"_u{i}_{j}"
    );

    /// <summary>In the order of a table row.</summary>
    public Term[] Packed => Pack(_factors);

    public Term Size => Term.Sum(Range(0, n).Select(i => _factors[i][i]));

    public static Term[] Pack(Term[][] matrix) => [.. matrix.SelectMany((row, i) => row.Skip(i))];

    public static Term[][] Factor(double[] covariance, int n)
    {
        var factors = new double[n * n];
        FactoredCovariance.Factor(covariance, n, factors);
        return Term.Rows(factors, n);
    }

    /// <summary>Factors a covariance that is known only at run time into the given fields.</summary>
    public void Factor(Term[][] covariance, Term[][] factors)
    {
        for (int j = n - 1; j >= 0; j--)
        {
            for (int i = j; i >= 0; i--)
            {
                Term rest = writer.Let(
                    "rest",
                    Range(j + 1, n - j - 1)
                        .Aggregate(covariance[i][j], (left, k) =>
                            left - (factors[i][k] * factors[j][k] * factors[k][k])
                        )
                );
                writer.Assign(
                    factors[i][j],
                    i == j ? Term.Remainder(rest, covariance[j][j]) : Term.Divide(rest, factors[j][j])
                );
            }
        }
    }

    public Term Variance(int i) =>
        Range(i + 1, n - i - 1)
            .Aggregate(_factors[i][i], (sum, k) => sum + (_factors[i][k] * _factors[i][k] * _factors[k][k]));

    public void SetDiagonal(Term[] variances) =>
        writer.Assign(
            Packed,
            Pack([.. Range(0, n).Select(i => Range(0, n).Select(j => i == j ? variances[i] : 0).ToArray())])
        );

    public Term ProjectedVariance(Term[] c, Term noise) => SumOfSquares(Project(c), noise);

    public void Predict(Term[][] a, Term[][] noiseFactors)
    {
        Term[] weights =
        [
            .. Range(0, n).Select(i => writer.Let($"d{i}", _factors[i][i])),
            .. Range(0, n).Select(i => noiseFactors[i][i]),
        ];
        Term Entry(int i, int k) =>
            k < n ? Range(0, k).Aggregate(a[i][k], (sum, l) => sum + (a[i][l] * _factors[l][k]))
            : k - n > i ? noiseFactors[i][k - n]
            : k - n == i ? 1
            : 0;

        // A column without weight adds nothing, as is usual where Q is singular.
        Term[][] rows =
        [
            .. Range(0, n)
                .Select(i =>
                    Range(0, 2 * n)
                        .Select(k => weights[k].Constant == 0 ? 0 : writer.Let($"w{i}_{k}", Entry(i, k)))
                        .ToArray()
                ),
        ];
        for (int j = n - 1; j >= 0; j--)
        {
            writer.Code.Gap();
            Term[] weighted =
            [
                .. weights
                    .Zip(rows[j])
                    .Select(
                        (pair, k) => j == 0 ? pair.First * pair.Second : writer.Let($"v{k}", pair.First * pair.Second)
                    ),
            ];
            writer.Assign(_factors[j][j], Term.Dot(rows[j], weighted));
            for (int i = 0; i < j; i++)
            {
                Term u = writer.Let($"u{i}_{j}", Term.Divide(Term.Dot(rows[i], weighted), _factors[j][j]));
                writer.Assign(_factors[i][j], u);
                for (int k = 0; k < 2 * n && u.Constant != 0; k++)
                {
                    rows[i][k] =
                        rows[j][k].Constant == 0 ? rows[i][k] : writer.Let($"w{i}_{k}", rows[i][k] - (u * rows[j][k]));
                }
            }
        }
    }

    /// <summary>Takes in one reading and returns its gain.</summary>
    public Term[] Observe(Term[] c, Term noise)
    {
        Term[] f = Project(c);
        bool noisy = noise.Constant >= FactoredCovariance.Tiny;
        if (noise.Constant is null or 0 && f.Any(value => value.Constant != 0))
        {
            Term threshold = Term.Bound(FactoredCovariance.CancelledSquare) * Size * Term.Dot(c, c);
            writer.Code.Line(
                $"bool known = {(noise.Constant == 0 ? "" : $"{noise} == 0 && ")}{SumOfSquares(f, noise)} <= {threshold};"
            );
            f = [.. f.Select((value, j) => writer.Let($"f{j}", Term.Choose("known", 0, value)))];
        }

        Term Over(Term value, Term variance) => noisy ? value / variance : Term.Divide(value, variance);
        Term[] gain = Term.Constants(new double[n]);
        Term variance = noise;
        foreach (int j in Range(0, n).Where(j => f[j].Constant != 0))
        {
            Term v = gain[j] = writer.Let($"k{j}", _factors[j][j] * f[j]);
            Term before = variance;
            variance = writer.Let($"sum{j}", before + (f[j] * v));
            writer.Assign(
                _factors[j][j],
                _factors[j][j]
                    * (
                        noisy
                            ? before / variance
                            : Term.Choose($"{variance} < {Term.Bound(FactoredCovariance.Tiny)}", 1, before / variance)
                    )
            );
            Term pull = gain.Take(j).All(k => k.Constant == 0) ? 0 : writer.Let("pull", Over(f[j], before));
            for (int i = 0; i < j; i++)
            {
                Term u = writer.Let("u", _factors[i][j]);
                writer.Assign(
                    _factors[i][j],
                    pull.Constant == 0 || gain[i].Constant == 0 ? _factors[i][j] : u - (pull * gain[i])
                );
                gain[i] = writer.Let($"k{i}", gain[i] + (v * u));
            }
        }

        return [.. gain.Select(k => Over(k, variance))];
    }

    /// <summary>The conditions under which every factor is within a tolerance of a table row's.</summary>
    public IEnumerable<string> NearConditions(Func<int, Term> packed, Term tolerance)
    {
        for (int i = 0, at = 0; i < n; i++)
        {
            for (int j = i; j < n; j++)
            {
                Term d = _factors[i][i],
                    difference = _factors[i][j] - packed(at++);
                yield return $"{(i == j ? difference * difference : difference * difference * _factors[j][j] * d)} <= {tolerance * tolerance * d * d}";
            }
        }
    }

    private Term[] Project(Term[] c) =>
        [
            .. Range(0, n)
                .Select(j =>
                    writer.Let($"f{j}", Range(0, j).Aggregate(c[j], (sum, i) => sum + (_factors[i][j] * c[i])))
                ),
        ];

    private Term SumOfSquares(Term[] f, Term noise) =>
        Range(0, n).Aggregate(noise, (sum, j) => sum + (f[j] * (_factors[j][j] * f[j])));
}
