using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Joint;
using EdgeEstimator.Linear;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Joint;

/// <summary>Lays out the joint estimator's numbers.</summary>
internal static class JointSystemBuilder
{
    /// <summary>
    /// Having no prior is a variance this many times what the best single reading leaves. The results
    /// differ by its inverse.
    /// </summary>
    private const double NoPrior = 1e14;

    /// <summary>A variance that has not come down to this many times is still that of the missing prior.</summary>
    private const double Undetermined = 1e7;

    private const int UsualWindow = 40;

    public static JointSystem Build(ModelDefinition definition, int delay)
    {
        (_, Plant plant, Sensor sensor, EstimatorSettings settings) = definition;
        Unknowns unknowns = definition.Unknowns!;
        LinearSystem linear = LinearSystemBuilder.Build(definition);
        double[] rough = RoughVariances(definition);
        double?[] priors = unknowns.Variances;
        double[] missing = [.. rough.Select((variance, j) => priors[j] is null ? variance : 0)];
        int window = settings.Window ?? UsualWindow;
        return new JointSystem(definition.Describe(unknowns.Names), unknowns.E.ColumnCount, unknowns.Psi.ColumnCount)
        {
            A = linear.A,
            B = linear.B,
            Q = linear.Q,
            E = unknowns.E.ToRowMajorArray(),
            Psi = unknowns.Psi.ToRowMajorArray(),
            C = linear.C,
            R = linear.R,
            Means = [.. plant.X0?.ToArray() ?? new double[plant.StateCount], .. unknowns.Means],
            InitialCovariance = (
                plant.P0 ?? CreateMatrix.DenseOfDiagonalArray(linear.UnknownVariances)
            ).ToRowMajorArray(),
            Variances = [.. linear.UnknownVariances, .. priors.Select((prior, j) => prior ?? NoPrior * rough[j])],
            Limits =
            [
                .. Reach(definition, missing, linear.RoughVariances)
                    .Concat(missing)
                    .Select(variance => variance > 0 ? Undetermined * variance : double.MaxValue),
            ],
            Delay = delay,
            Window = window,
            FaultThreshold = ChiSquared.InvCDF(window, 1 - settings.FalseAlarm),
            Correlations = unknowns.Correlations,
            Gate = settings.Gate,
            SourceThreshold = ChiSquared.InvCDF(1, 1 - settings.FalseAlarm),
        };
    }

    /// <summary>For each unknown, the variance left by the one reading, of the next few, that shows it best.</summary>
    public static double[] RoughVariances(ModelDefinition definition)
    {
        (_, Plant plant, Sensor sensor, _) = definition;
        Vector<double> noise = ((sensor.C * plant.Step.Q).TransposeAndMultiply(sensor.C) + sensor.R).Diagonal();
        Matrix<double>[] views = [.. Effects(definition).Select(effect => sensor.C * effect)];
        return
        [
            .. Enumerable
                .Range(0, views[0].ColumnCount)
                .Select(j => views.Max(view => view.Column(j).PointwisePower(2).PointwiseDivide(noise).Maximum()))
                .Select(information => information > 1e-40 ? 1 / information : 1),
        ];
    }

    /// <summary>What each unknown does to the state, over the next few steps.</summary>
    private static IEnumerable<Matrix<double>> Effects(ModelDefinition definition) =>
        Enumerable
            .Range(0, definition.Plant.StateCount)
            .Select(steps => definition.Plant.Step.A.Power(steps) * definition.Unknowns!.Entries);

    /// <summary>
    /// The variance that unknowns of these variances give each state, and no less than its own rough one;
    /// zero if there are none.
    /// </summary>
    private static IEnumerable<double> Reach(ModelDefinition definition, double[] variances, double[] least) =>
        least.Select(
            (floor, i) =>
                variances.Max() == 0
                    ? 0
                    : Math.Max(
                        floor,
                        Effects(definition)
                            .Max(effect => effect.Row(i).PointwisePower(2) * CreateVector.Dense(variances))
                    )
        );
}
