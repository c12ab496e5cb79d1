using EdgeEstimator.Design;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Tests.Filters;

/// <summary>The small models that scenarios are played on.</summary>
internal static class TestModels
{
    public static Model Walk(
        double q,
        double r,
        string kind = "robust",
        string gains = "precomputed",
        string plant = "",
        string sensor = ""
    ) =>
        Model.Parse(
            $"""
            period = "20 ms"
            [plant]
            kind = "discrete"
            A = [[1.0]]
            Q = [[{q:e17}]]
            {plant}
            [sensor]
            C = [[1.0]]
            R = [[{r:e17}]]
            {sensor}
            [estimator]
            kind = "{kind}"
            gains = "{gains}"
            """
        );

    /// <summary>A ranger with 3 mm of noise, read at 50 Hz.</summary>
    public static Model Ranger(
        string kind = "robust",
        string gains = "precomputed",
        string sensor = "",
        double noise = 3,
        double motion = 140
    ) =>
        Model.Parse(
            $"""
            period = "20 ms"
            [plant]
            kind = "constant-velocity"
            noise = {motion}
            [sensor]
            noise = {noise}
            {sensor}
            [estimator]
            kind = "{kind}"
            gains = "{gains}"
            """
        );

    public static SampleStatus[] Feed(this Estimator estimator, params IEnumerable<double> readings) =>
        [.. readings.Select(estimator.Update)];

    public static double[] Noisy(this Random random, int count, double level, double deviation) =>
        random.Noisy(count, _ => level, deviation);

    public static double[] Noisy(this Random random, int count, Func<int, double> path, double deviation) =>
        [.. Enumerable.Range(0, count).Select(step => Normal.Sample(random, path(step), deviation))];

    public static IEnumerable<double> Misses(int count) => Enumerable.Repeat(double.NaN, count);
}
