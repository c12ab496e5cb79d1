using EdgeEstimator.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>
/// Builds the finest gain table that fits its budget, and tries it against the exact filter before it is used.
/// </summary>
internal sealed class GainTableBuilder(LinearSystem system, CovarianceMap map, double[] settled)
{
    /// <summary>A table whose deviations stray further from the exact ones, in any trial, is not used.</summary>
    public const double WorstDeviationError = 0.04;

    private const double GoodCoverage = 0.98;
    private const int MostRows = 56;
    private const int LeastRows = 8;
    private const int MostNumbers = 1024;
    private const int TrialLength = 600;

    private static readonly double[] Tolerances = [0.002, 0.01, 0.02, 0.04, 0.06, 0.09, 0.13, 0.18];
    private static readonly double[] TrialLosses = [0.1, 0.3, 0.6];

    private readonly int _n = system.StateCount;
    private readonly int _m = system.Info.ChannelCount;

    /// <summary>The table, and the share of steps that it serves when a tenth of the readings are lost.</summary>
    public (GainTable Table, double Coverage) Build()
    {
        (GainTable Table, double Coverage)? best = null;
        foreach (double tolerance in Tolerances)
        {
            GainTable table = Lay(tolerance);
            (double error, double coverage, double score) = Try(table);
            if (error > WorstDeviationError)
            {
                continue;
            }

            best = (table, coverage);
            if (score >= GoodCoverage)
            {
                break;
            }
        }

        // With a tolerance this small the filter leaves the table rather than approximate.
        return best ?? (Lay(GainTable.ExactTolerance), 0);
    }

    private GainTable Lay(double tolerance)
    {
        int rowLength = new GainTable(_n, _m, [], [], 0, []).RowLength;
        var graph = new CovarianceGraph(
            map,
            settled,
            tolerance,
            Math.Clamp(MostNumbers / rowLength, LeastRows, MostRows)
        );
        double[] rows =
        [
            .. graph.Rows.SelectMany(covariance =>
                map.NextInnovationVariances(covariance)
                    .Concat(map.NextGain(covariance).ToRowMajorArray())
                    .Concat(map.Deviations(system.ReportsPrediction ? map.After(covariance, hit: false) : covariance))
                    .Concat(covariance)
            ),
        ];
        return new GainTable(_n, _m, rows, graph.Links, tolerance, SettledStep());
    }

    private double[] SettledStep()
    {
        static Matrix<double> Rows(double[] values, int rows) =>
            CreateMatrix.Dense(rows, values.Length / rows, (i, j) => values[(i * values.Length / rows) + j]);
        Matrix<double> gain = map.NextGain(settled);
        Matrix<double> keep = CreateMatrix.DenseIdentity<double>(_n) - (gain * Rows(system.C, _m));
        Matrix<double> step = system.B.Length == 0 ? gain : gain.Append(keep * Rows(system.B, _n));
        return step.Append(keep * Rows(system.A, _n)).ToRowMajorArray();
    }

    private (double Error, double Coverage, double Score) Try(GainTable table)
    {
        LinearFilter tabled = Settled(table),
            exact = Settled(null);
        double[] hit = new double[_m],
            miss = [.. hit.Select(_ => double.NaN)],
            coverage = new double[TrialLosses.Length];
        double worst = 0;
        var random = new Random(1);
        for (int step = 0; step < TrialLosses.Length * TrialLength; step++)
        {
            double[] readings = step > 0 && random.NextDouble() < TrialLosses[step / TrialLength] ? miss : hit;
            tabled.Update(readings, null);
            exact.Update(readings, null);
            coverage[step / TrialLength] += tabled.IsOnTable ? 1.0 / TrialLength : 0;
            for (int i = 0; i < _n; i++)
            {
                double difference = Math.Abs(tabled.Deviation(i) - exact.Deviation(i));
                worst = difference == 0 ? worst : Math.Max(worst, difference / exact.Deviation(i));
            }
        }

        return (worst, coverage[0], Math.Min(coverage[0], coverage[1]));
    }

    /// <summary>A plain Kalman filter with the same covariance as the real one has once it has settled.</summary>
    private LinearFilter Settled(GainTable? table) =>
        new(
            new LinearSystem(new ModelInfo(new string[_n], _m, 0, 1, 0, new ReadingScreen(), 0))
            {
                A = system.A,
                Q = map.Q,
                C = system.C,
                R = map.R,
                InitialState = new double[_n],
                InitialCovariance = map.Expand(map.After(settled, hit: false)),
                UnknownVariances = system.UnknownVariances,
                ReportsPrediction = system.ReportsPrediction,
                Table = table,
            }
        );
}
