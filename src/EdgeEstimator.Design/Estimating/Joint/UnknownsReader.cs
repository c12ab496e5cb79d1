using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Telemetry;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Joint;

/// <summary>Reads the disturbances and parameters of <c>joint</c>.</summary>
internal static class UnknownsReader
{
    private const int MostOfEach = 6;

    public static Unknowns Read(ModelDocument document, Plant plant, double period)
    {
        if (!document.Has("plant.E") && !document.Has("plant.Psi"))
        {
            throw document.Error(
                "plant.E",
                "and plant.Psi are both missing, so joint has nothing to find. Say where a disturbance (E) or a constant parameter (Psi) enters, as in E = [[0.0], [1.0]]."
            );
        }

        Matrix<double> e = ReadEntries(document, "plant.E", "disturbance", plant, period),
            psi = ReadEntries(document, "plant.Psi", "parameter", plant, period);
        (double Mean, double? Variance)[] priors =
        [
            .. ReadPriors(document, "d", e.ColumnCount, "column of E"),
            .. ReadPriors(document, "p", psi.ColumnCount, "column of Psi"),
        ];
        var unknowns = new Unknowns(
            e,
            psi,
            [.. priors.Select(prior => prior.Mean)],
            [.. priors.Select(prior => prior.Variance)]
        )
        {
            Correlations = ReadCorrelations(document, e.ColumnCount, period),
        };
        return
            unknowns.Names.Concat(unknowns.Names.Select(Words.Deviation)).Intersect(plant.StateNames).FirstOrDefault()
                is { } clash
            ? throw document.Error(
                "plant.states",
                $"cannot hold \"{clash}\", which joint uses for a disturbance or parameter. Choose another name."
            )
            : unknowns;
    }

    private static double[] ReadCorrelations(ModelDocument document, int count, double period) =>
        (count == 0 ? null : document.Vector("plant.d_time", count, "column of E")) switch
        {
            null => new double[count],
            { } times when times.Exists(time => time < 0) => throw document.Error(
                "plant.d_time",
                "cannot be negative. It is how many seconds a disturbance takes to change."
            ),
            _ when !document.Has("plant.d_variance") => throw document.Error(
                "plant.d_time",
                "means nothing without plant.d_variance. Give that too."
            ),
            { } times => [.. times.Select(time => time == 0 ? 0 : Maths.PortableMath.Exp(-period / time))],
        };

    /// <summary>In continuous time an unknown is held over each period, as an input is.</summary>
    private static Matrix<double> ReadEntries(
        ModelDocument document,
        string key,
        string each,
        Plant plant,
        double period
    ) =>
        document.Matrix(
            key,
            new Shape(plant.StateCount, null, $"a row for each state and a column for each {each}")
        ) switch
        {
            null => CreateMatrix.Dense<double>(plant.StateCount, 0),
            { ColumnCount: > MostOfEach } => throw document.Error(
                key,
                $"has more than {MostOfEach} columns, which is the limit. Combine some of them."
            ),
            { } entries => plant.Rates is { } rates
                ? new Discretiser(rates with { B = entries }).Over(period).ToDynamics().B
                : entries,
        };

    private static IEnumerable<(double, double?)> ReadPriors(
        ModelDocument document,
        string letter,
        int count,
        string each
    )
    {
        if (count == 0)
        {
            return [];
        }

        Vector<double>? means = document.Vector($"plant.{letter}_mean", count, each),
            variances = document.Vector($"plant.{letter}_variance", count, each);
        return variances?.Exists(variance => variance < 0) == true
                ? throw document.Error($"plant.{letter}_variance", "cannot be negative.")
            : means is not null && variances is null
                ? throw document.Error(
                    $"plant.{letter}_mean",
                    $"means nothing without plant.{letter}_variance. Give both, or neither."
                )
            : Enumerable.Range(0, count).Select(j => (means?[j] ?? 0, variances?[j]));
    }
}
