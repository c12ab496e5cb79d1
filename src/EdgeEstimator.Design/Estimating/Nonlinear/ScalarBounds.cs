using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Expressions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Nonlinear;

/// <summary>
/// Zhai, Yaz and Jeong's type of a scalar plant and the limits of its variance, here with Q and any sensor too.
/// </summary>
internal static class ScalarBounds
{
    private const int Probes = 4000;
    private const int OrbitLength = 1000;

    /// <summary>A squared slope this near 1 counts as 1, since probes can miss the steepest point.</summary>
    private const double Level = 1e-5;

    public static void Describe(DesignReport report, ModelDefinition definition)
    {
        ((double low, double high), (double least, double most), (double dullest, double keenest)) = Survey(definition);
        double q = definition.Plant.Step.Q[0, 0],
            r = definition.Sensor.R[0, 0];
        (double lowest, double highest) = (Settled(least, keenest / r, q), Settled(most, dullest / r, q));

        report.Add("domain", "For a state between", CreateVector.Dense([low, high]));
        report.Add("squared_slope", "Squared slope of f, between", CreateVector.Dense([least, most]));
        report.Add(
            "type",
            "Type",
            most < 1 - Level ? "I"
                : most > 1 + Level ? "II"
                : "III"
        );
        report.Add("predicted_variance_bounds", "Predicted variance, between", CreateVector.Dense([lowest, highest]));
        report.Add(
            "variance_bounds",
            "Current variance, between",
            CreateVector.Dense([1 / ((1 / lowest) + (keenest / r)), 1 / ((1 / highest) + (dullest / r))])
        );
    }

    /// <summary>
    /// The least and the greatest variance at each of the first steps, before its reading and after it.
    /// </summary>
    public static (double[] Least, double[] Most) ByStep(ModelDefinition definition, int steps, bool afterReading)
    {
        (_, (double least, double most), (double dullest, double keenest)) = Survey(definition);
        double[] Run(double slope, double view)
        {
            var variances = new double[steps];
            double predicted = definition.Plant.P0![0, 0];
            for (int step = 0; step < steps; step++)
            {
                double current = 1 / ((1 / predicted) + (view / definition.Sensor.R[0, 0]));
                variances[step] = afterReading ? current : predicted;
                predicted = (slope * current) + definition.Plant.Step.Q[0, 0];
            }

            return variances;
        }

        return (Run(least, keenest), Run(most, dullest));
    }

    /// <summary>The range of the state, and those of the squared slopes of f and h within it.</summary>
    private static ((double, double) Domain, (double, double) F, (double, double) H) Survey(ModelDefinition definition)
    {
        Equations equations = definition.Equations!;
        (double low, double high) = equations.Domain ?? Visited(definition);
        return ((low, high), SquaredSlopes(equations.F, low, high), SquaredSlopes(equations.H, low, high));
    }

    /// <summary>The fixed point of P = slope P / (1 + information P) + Q.</summary>
    private static double Settled(double slope, double information, double q)
    {
        double half = (slope - 1 + (information * q)) / 2;
        return double.IsPositiveInfinity(information) ? q
            : information > 0 ? (half + Math.Sqrt((half * half) + (information * q))) / information
            : slope < 1 ? q / (1 - slope)
            : double.PositiveInfinity;
    }

    private static (double Least, double Most) SquaredSlopes(VectorFunction function, double low, double high)
    {
        double[] slopes =
        [
            .. Enumerable
                .Range(0, Probes + 1)
                .Select(i => function.At(low + ((high - low) * i / Probes)).Jacobian[0])
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN),
        ];
        return (slopes.Min(slope => slope * slope), slopes.Max(slope => slope * slope));
    }

    /// <summary>A deviation to either side of x0, and wherever the plant goes from x0 unless it runs away.</summary>
    private static (double, double) Visited(ModelDefinition definition)
    {
        double start = definition.Plant.X0![0],
            deviation = Math.Sqrt(definition.Plant.P0![0, 0]);
        List<double> orbit = [start];
        while (orbit.Count < OrbitLength)
        {
            orbit.Add(definition.Equations!.F.At(orbit[^1]).Values[0]);
        }

        double[] places = [start - deviation, start + deviation, .. orbit.All(ReadingScreen.IsSane) ? orbit : []];
        return (places.Min(), places.Max());
    }
}
