using EdgeEstimator.Design;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Tests.Family;

/// <summary>One update under noise from the family that has Cauchy's and Gauss's at its ends.</summary>
public sealed class AlphaStableTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.7)]
    [InlineData(-4.0)]
    [InlineData(3000.0)]
    public void The_stable_update_at_alpha_one_is_the_Cauchy_estimators(double reading)
    {
        Estimator estimator = CauchyTests.Level(1, 0.1).CreateEstimator();
        estimator.Update(reading);
        (double mean, double variance) = AlphaStable.Update(1, 0, 0.5, 1, 0.1, reading);
        Examples.AssertClose(estimator.Results(), [mean, Math.Sqrt(variance)], 1e-8);
    }

    [Theory]
    [InlineData(2.0, 1e-12)]
    [InlineData(1.999999, 1e-4)]
    public void The_stable_update_at_alpha_two_is_Kalmans(double alpha, double tolerance)
    {
        const double P = 2 * 0.5 * 0.5,
            R = 2 * 0.3 * 0.3,
            Gain = P * -2 / ((4 * P) + R);
        (double mean, double variance) = AlphaStable.Update(alpha, 1, 0.5, -2, 0.3, 0.4);
        Examples.AssertClose([1 + (Gain * 2.4), P * (1 + (2 * Gain))], [mean, variance], tolerance);
    }

    [Theory]
    [InlineData(1.5, 1.0)]
    [InlineData(1.5, 4.0)]
    [InlineData(1.8, 3.0)]
    public void The_stable_update_between_its_ends_agrees_with_sampling(double alpha, double reading)
    {
        var random = new Random(1);
        double[] kept =
        [
            .. Enumerable
                .Range(0, 1_500_000)
                .Select(_ => Stable.Sample(random, alpha, 0, 1, 0))
                .Where(x => Math.Abs(x + Stable.Sample(random, alpha, 0, 0.7, 0) - reading) < 0.1),
        ];
        (double mean, double variance) = AlphaStable.Update(alpha, 0, 1, 1, 0.7, reading);
        Assert.Equal(kept.Average(), mean, 0.05 * Math.Sqrt(variance));
        Assert.Equal(kept.Average(x => (x - mean) * (x - mean)), variance, 0.1 * variance);
    }

    [Fact]
    public void The_stable_update_is_smooth_where_its_method_changes_and_refuses_an_alpha_without_variance()
    {
        Assert.All([0.55, 0.8, 1.3], alpha =>
        {
            double edge = 2 * Math.Pow(2, 1 / alpha);
            Examples.AssertClose(
                [AlphaStable.Update(alpha, 0, 1, 1, 1, edge - 1e-9).Variance],
                [AlphaStable.Update(alpha, 0, 1, 1, 1, edge + 1e-9).Variance],
                1e-7
            );
        });
        Assert.Throws<ArgumentException>(() => AlphaStable.Update(0.5, 0, 1, 1, 1, 0));
    }
}
