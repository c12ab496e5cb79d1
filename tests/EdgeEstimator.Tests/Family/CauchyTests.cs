using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace EdgeEstimator.Tests.Family;

public sealed class CauchyTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(0.9, 0.02, 0)]
    [InlineData(-0.8, 0.1, 0)]
    [InlineData(0.5, 0.05, 0.25)]
    [InlineData(1.0, 0.02, 0.25)]
    [InlineData(0.0, 0.1, 1)]
    public void One_state_agrees_with_Bayes_rule_on_a_grid(double a, double kick, double resolution)
    {
        const double Step = 0.008,
            Noise = 0.1;
        double[] grid = [.. Enumerable.Range(-750, 1501).Select(i => i * Step)];
        double[] density = [.. grid.Select(x => MathNet.Numerics.Distributions.Cauchy.PDF(0, 0.5, x))];
        Estimator estimator = Level(a, kick).CreateEstimator();
        var random = new Random(1);
        for (int k = 0; k < 14; k++)
        {
            double reading = Normal.Sample(random, 0, 0.15);
            reading =
                k == 6 ? double.NaN
                : resolution > 0 ? resolution * Math.Round(reading / resolution)
                : reading;
            estimator.Update(reading);
            if (double.IsNaN(reading))
            {
                Assert.Equal(double.NaN, estimator.Deviation(0));
            }
            else
            {
                density = [.. density.Zip(grid, (weight, x) => weight / (Math.Pow(reading - x, 2) + (Noise * Noise)))];
                double total = density.Sum(),
                    mean = density.Zip(grid, (weight, x) => weight * x).Sum() / total;
                Assert.Equal(mean, estimator.State(0), 0.001);

                // The grid cuts off tails that hold a few percent of the variance.
                Assert.InRange(
                    estimator.Deviation(0)
                        / Math.Sqrt(density.Zip(grid, (weight, x) => weight * (x - mean) * (x - mean)).Sum() / total),
                    0.999,
                    1.05
                );
            }

            double[] before = density;
            density = new double[grid.Length];
            for (int from = 0; from < grid.Length; from++)
            {
                for (int to = 0; to < grid.Length; to++)
                {
                    double jump = grid[to] - (a * grid[from]);
                    density[to] += before[from] / ((jump * jump) + (kick * kick));
                }
            }
        }
    }

    [Theory]
    [InlineData(0.9, 0.02, 0, 1e-9)]
    [InlineData(1.0, 0.02, 0.2, 1e-9)]
    [InlineData(1.0, 0.001, 0, 1e-9)]
    [InlineData(1.0, 0.001, 0.2, 1e-9)]
    [InlineData(1.0, 0.0001, 0.2, 1e-2)]
    [InlineData(1.0, 0.0001, 0, 1e-2)]
    public void The_usual_budget_agrees_with_four_times_as_many_terms(
        double a,
        double kick,
        double resolution,
        double tolerance
    )
    {
        Model model = Level(a, kick);
        Estimator usual = model.CreateEstimator(),
            generous = Level(a, kick, "terms = 256").CreateEstimator();
        double worst = 0;
        int resets = 0;
        foreach ((double[] readings, _) in Examples.Samples(model, 20_000))
        {
            double reading = resolution > 0 ? resolution * Math.Round(readings[0] / resolution) : readings[0];
            resets +=
                (usual.Update(reading) == SampleStatus.Ok ? 0 : 1)
                + (generous.Update(reading) == SampleStatus.Ok ? 0 : 1);
            worst = Math.Max(
                worst,
                (Math.Abs(usual.State(0) - generous.State(0)) + Math.Abs(usual.Deviation(0) - generous.Deviation(0)))
                    / generous.Deviation(0)
            );
        }

        output.WriteLine($"worst difference {worst:G2} deviations, {resets} resets");
        Assert.Equal(0, resets);
        Assert.InRange(worst, 0, tolerance);
    }

    /// <summary>
    /// Two states that never meet must each be what the one-state estimator, a quite different method, makes of them.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Two_separate_states_agree_with_two_one_state_estimators(double loss)
    {
        Model model = Examples.Load(
            "cauchy-cart",
            "[[0.98, 0.095], [-0.38, 0.89]] => [[0.9, 0], [0, -0.7]]",
            "G = [[0.05], [1.0]] => ",
            "[0.2] => [0.02, 0.07]",
            "[[1.0, 0.0]] => [[1, 0], [0, 1]]",
            "noise_scale = [0.02]\n => noise_scale = [0.1, 0.1]\n",
            "window = 5 => window = 8"
        );
        for (int seed = 0; seed < 8; seed++)
        {
            Estimator both = model.CreateEstimator(),
                first = Level(0.9, 0.02).CreateEstimator(),
                second = Level(-0.7, 0.07).CreateEstimator();
            foreach ((double[] readings, _) in Examples.Samples(model, 4, loss, seed))
            {
                both.Update(readings, null);
                first.Update(readings[0]);
                second.Update(readings[1]);
                Examples.AssertClose(
                    [first.State(0), second.State(0), first.Deviation(0), second.Deviation(0)],
                    both.Results(),
                    1e-9
                );
            }
        }
    }

    [Theory]
    [InlineData("[[0.05], [1.0]]")]
    [InlineData("[[0.0], [1.0]]")]
    public void A_missing_sample_is_the_limit_of_a_useless_one(string g)
    {
        // A second channel with enormous noise is read where the first is missing.
        Model model = Examples.Load(
            "cauchy-cart",
            $"[[0.05], [1.0]] => {g}",
            "[[1.0, 0.0]] => [[1, 0], [1, 0]]",
            "[0.02] => [0.02, 1e5]",
            "window = 5 => window = 7"
        );
        Estimator skipping = model.CreateEstimator(),
            reading = model.CreateEstimator();
        foreach (double value in new[] { 0.1, 0.15, double.NaN, double.NaN, 0.3, double.NaN, 0.2 })
        {
            skipping.Update([value, double.NaN], null);
            reading.Update([value, double.IsNaN(value) ? 0 : double.NaN], null);
            Examples.AssertClose(
                double.IsNaN(value) ? [reading.State(0), reading.State(1), double.NaN, double.NaN] : reading.Results(),
                skipping.Results(),
                1e-4
            );
        }

        Assert.Equal(g == "[[0.0], [1.0]]", double.IsNaN(skipping.Deviation(1)));
    }

    [Fact]
    public void On_random_plants_the_first_window_is_exact_and_later_ones_stay_honest()
    {
        var random = new Random(1);
        string Row(int length) =>
            $"[{string.Join(", ", Enumerable.Range(0, length).Select(_ => random.Next(5) == 0 ? 0 : Math.Round((1.3 * random.NextDouble()) - 0.65, 2)))}]";
        int judged = 0;
        for (int draw = 0; draw < (Soak.IsFull ? 400 : 40); draw++)
        {
            int noises = 1 + (draw % 2);
            string[] edits =
            [
                $"[[0.98, 0.095], [-0.38, 0.89]] => [{Row(2)}, {Row(2)}]",
                $"[[0.05], [1.0]] => [{Row(noises)}, {Row(noises)}]",
                $"[0.02] => [{Math.Pow(10, random.Next(-3, 2)):F3}]",
                $"[0.2] => [{string.Join(", ", Enumerable.Repeat(0.2, noises))}]",
                $"[[1.0, 0.0]] => [[1, {random.Next(-1, 2)}]]",
            ];
            Model model = Examples.Load("cauchy-cart", [.. edits, "window = 5 => window = 4"]);
            Estimator bank = model.CreateEstimator(),
                longer = Examples.Load("cauchy-cart", [.. edits, "window = 5 => window = 6"]).CreateEstimator();
            Assert.All(Examples.Samples(model, 4, loss: 0.2, draw), sample =>
            {
                Assert.Equal(longer.Update(sample.Readings, null), bank.Update(sample.Readings, null));
                Examples.AssertClose(longer.Results(), bank.Results(), 1e-7);
            });

            if (!model.Design.Warnings.Any())
            {
                // Chebyshev's bound: a true variance holds three errors in four within two deviations.
                Soak soak = Soak.Run(model, new Faults { Loss = 0.1 }, 1000, draw);
                Assert.True(
                    soak.Coverage(0) >= 0.75 && soak.TicksWithoutState + soak.Counters.Count(SampleStatus.Reset) == 0,
                    $"{soak.Coverage(0):P0}: {string.Join("; ", edits)}"
                );
                judged++;
            }
        }

        Assert.InRange(judged, 20, 400);
    }

    [Theory]
    [InlineData("[[0.05], [1.0]]")]
    [InlineData("[[1.0], [0.0]]")]
    public void A_spike_of_a_million_scales_is_doubted_and_then_forgotten(string g)
    {
        Model model = Examples.Load("cauchy-cart", $"[[0.05], [1.0]] => {g}");
        Estimator struck = model.CreateEstimator(),
            spared = model.CreateEstimator();
        foreach ((int k, (double[] readings, _)) in Examples.Samples(model, 100).Index())
        {
            Assert.Equal(SampleStatus.Ok, struck.Update(k == 20 ? 2e4 : readings[0]));
            spared.Update(k == 20 ? double.NaN : readings[0]);
            Assert.True(k != 20 || struck.Deviation(0) > 1000);
            Assert.True(k < 23 || Math.Abs(struck.State(0) - spared.State(0)) < 2 * struck.Deviation(0));
        }
    }

    [Fact]
    public void Longer_windows_come_nearer_to_the_exact_estimate()
    {
        Model exact = Examples.Load("cauchy-cart", "window = 5 => window = 9");
        double Distance(int window) =>
            Enumerable
                .Range(0, 15)
                .Select(seed =>
                {
                    Estimator bank = Examples.Load("cauchy-cart", $"window = 5 => window = {window}").CreateEstimator(),
                        whole = exact.CreateEstimator();
                    Array.ForEach(Examples.Samples(exact, 9, seed: seed), sample =>
                        Assert.Equal(bank.Update(sample.Readings, null), whole.Update(sample.Readings, null))
                    );
                    return Math.Abs(bank.State(0) - whole.State(0)) / whole.Deviation(0);
                })
                .Average();

        (double three, double five, double seven) = (Distance(3), Distance(5), Distance(7));
        output.WriteLine($"mean distance in deviations: {three:G2}, {five:G2}, {seven:G2}");
        Assert.True(seven < five && five < three && five < 0.05);
    }

    [Theory]
    [InlineData("cauchy-level", "[[0.9]] => [[1.0]]")]
    [InlineData("cauchy-level", "[[0.9]] => [[0.8]]")]
    [InlineData("cauchy-cart", "window = 5 => window = 5")]
    [InlineData("cauchy-cart", "[[0.98, 0.095], [-0.38, 0.89]] => [[1, 0.1], [0, 1]]")]
    [InlineData("cauchy-cart", "[[0.98, 0.095], [-0.38, 0.89]] => [[0.5, 1], [0, 0]]")]
    [InlineData("cauchy-cart", "[[0.98, 0.095], [-0.38, 0.89]] => [[0, 1], [-1, 0]]")]
    [InlineData("cauchy-cart", "[[0.98, 0.095], [-0.38, 0.89]] => [[1, 0.1], [0, 1]]", "[0.02] => [1.0]")]
    public void Repeated_quantised_readings_do_no_harm(string example, params string[] edits)
    {
        Estimator estimator = Examples.Load(example, edits).CreateEstimator();
        var random = new Random(1);
        int ticks = Soak.IsFull ? 1_000_000 : 4000,
            resets = 0;
        for (int k = 0, level = 0; k < ticks; k++)
        {
            level = random.NextDouble() < 0.02 ? random.Next(3) : level;
            resets += estimator.Update(0.1 * level) == SampleStatus.Ok ? 0 : 1;
            Assert.InRange(estimator.Deviation(0), 1e-4, 10);
            Assert.True(k < 20 || Math.Abs(estimator.State(0) - (0.1 * level)) < 0.3);
        }

        Assert.Equal(0, resets);
    }

    [Fact]
    public void Without_an_initial_state_it_starts_from_the_first_reading()
    {
        Estimator estimator = Examples
            .Load("cauchy-cart", "x0 = [0.0, 0.0] => ", "x0_scale = [0.5, 0.5] => ")
            .CreateEstimator();
        Assert.Equal([SampleStatus.Missing, SampleStatus.Ok], new[] { double.NaN, 600 }.Select(estimator.Update));
        Assert.Equal(600, estimator.State(0), 1e-6);
    }

    internal static Model Level(double a, double kick, string more = "") =>
        Examples.Load(
            "cauchy-level",
            $"[[0.9]] => [[{a}]]",
            $"[0.02] => [{kick}]",
            "[5.0] => [0.0]",
            $"\"cauchy\" => \"cauchy\"\n{more}"
        );
}
