using System.Text.Json.Nodes;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Design.Simulation.MonteCarlo;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Family;

public sealed class SimulateTests
{
    [Fact]
    public void It_finds_the_errors_that_theory_gives_and_draws_them()
    {
        using var scratch = new Scratch();
        ToolResult result = Tool.Run(
            "simulate",
            "scoo-failing-sensor",
            "--faults",
            "none",
            "--json",
            "--plot",
            scratch.PathOf("errors.svg")
        );
        double MeanSquare(string name) =>
            (double)
                JsonNode.Parse(result.Output)!.AsArray().Single(row => (string?)row!["estimator"] == name)![
                    "mean_square"
                ]!;

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(0.05197, MeanSquare("scoo"), 0.0015);
        Assert.Equal(0.10208, MeanSquare("scoo-predictor"), 0.003);
        Assert.Contains("scoo-predictor", File.ReadAllText(scratch.PathOf("errors.svg")));
    }

    [Fact]
    public void The_seed_decides_the_result_and_the_number_of_threads_does_not()
    {
        Model model = Examples.Load("demo");
        double[] Errors(int seed, int threads) =>
            [
                .. new Comparison(Contender.AllFor(model), new Scenario(model, Faults.Mixed, 100), seed)
                    .Run(70, threads)
                    .SelectMany(score => score.Quantities)
                    .SelectMany(quantity => new[] { quantity.Errors.MeanSquare, quantity.Errors.Median }),
            ];

        Assert.Equal(Errors(1, threads: 1), Errors(1, threads: 4));
        Assert.NotEqual(Errors(1, threads: 1), Errors(2, threads: 1));
    }

    [Fact]
    public void A_target_stays_inside_the_sensors_range()
    {
        Model model = Examples.Load("demo", "[sensor] => [sensor]\nrange = [30, 2000]");
        Score robust = new Comparison(Contender.AllFor(model)[..1], new Scenario(model, Faults.None, 2000), 1).Run(5)[
            0
        ];
        Assert.InRange(robust.Quantities.First().Errors.MeanSquare, 0.1, 9);
    }

    [Theory]
    [InlineData("demo", "robust kalman robust-mlpc adaptive")]
    [InlineData("hand", "adaptive robust kalman")]
    [InlineData("vibration", "kalman-mlpc robust kalman adaptive kalman-mlpc-published")]
    [InlineData("pendulum", "coo coo-predictor coo-published coo-published-predictor")]
    [InlineData("pushed-cart", "joint robust kalman")]
    [InlineData("cauchy-cart", "cauchy robust kalman")]
    public void It_compares_the_estimators_that_apply(string example, string names) =>
        Assert.Equal(names.Split(' '), Contender.AllFor(Examples.Load(example)).Select(contender => contender.Name));

    [Theory]
    [InlineData("--outage", "5000:10")]
    [InlineData("--truth", "pendulum")]
    [InlineData("--plot", "errors.gif")]
    public void A_bad_option_is_named(string option, string value)
    {
        ToolResult result = Tool.Run("simulate", "demo", option, value);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(option, result.Error);
    }
}
