using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Family;

/// <summary>The nonlinear paper's figures of variance against step.</summary>
public sealed class StepCurveTests
{
    private static readonly SimulationOptions Healthy = new() { Faults = "none" };

    /// <summary>
    /// With no plant noise the information is a geometric series: the paper's equations 2.17 and
    /// 2.18, one step earlier.
    /// </summary>
    [Fact]
    public void The_bounds_are_the_closed_forms_and_every_mean_variance_lies_between_them()
    {
        static double Predicted(double slope, int step) =>
            Math.Pow(slope, 2 * step) / ((1 / 0.1) + Enumerable.Range(0, step).Sum(i => Math.Pow(slope, 2 * i)));
        IReadOnlyList<StepCurves> curves = new EstimatorComparison(Examples.Load("skew-tent-map"), 30, Healthy).ByStep(
            200
        );
        Assert.Equal(4, curves.Count);
        foreach (StepCurves one in curves)
        {
            bool isPredictor = one.Estimator.EndsWith("predictor", StringComparison.Ordinal);
            IEnumerable<double> Bound(double slope) =>
                Enumerable
                    .Range(0, 30)
                    .Select(step => Predicted(slope, step))
                    .Select(p => isPredictor ? p : p / (1 + p));
            Examples.AssertClose(Bound(1 / 0.6), one.LowerBound, 1e-9);
            Examples.AssertClose(Bound(1 / 0.4), one.UpperBound, 1e-9);
            Assert.All(one.Variance, (variance, step) =>
                Assert.InRange(variance, one.LowerBound[step] - 1e-9, one.UpperBound[step] + 1e-9)
            );
        }
    }

    [Fact]
    public void On_a_straight_plant_the_mean_square_error_follows_the_variance()
    {
        Model model = Examples.Load(
            "skew-tent-map",
            "if(x <= 0.6, x / 0.6, (1 - x) / 0.4) => 0.9 * x",
            "domain = [0.0, 1.0] => ",
            "[[0.0]] => [[0.5]]"
        );
        StepCurves observer = new EstimatorComparison(model, 10, Healthy).ByStep(4000)[0];
        Examples.AssertClose(observer.LowerBound, observer.Variance, 1e-9);
        Assert.All(observer.MeanSquare, (square, step) => Assert.Equal(1, square / observer.Variance[step], 0.1));
    }

    [Theory]
    [InlineData("tent-map", true)]
    [InlineData("pendulum", false)]
    public void Simulate_draws_them_for_one_state(string example, bool isDrawn)
    {
        using var scratch = new Scratch();
        string picture = scratch.PathOf("steps.svg");
        Assert.Equal(0, Tool.Run("simulate", example, "--runs", "20", "--samples", "45", "--plot", picture).ExitCode);
        Assert.Equal(isDrawn, File.ReadAllText(picture).Contains("reported variance", StringComparison.Ordinal));
    }
}
