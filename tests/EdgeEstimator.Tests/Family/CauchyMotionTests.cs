using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace EdgeEstimator.Tests.Family;

/// <summary>
/// The Cauchy estimator on plants that it remembers for longer than a window, such as a moving target.
/// </summary>
public sealed class CauchyMotionTests(ITestOutputHelper output)
{
    private const double Period = 0.02;

    public static Model Target(double kick, double noise, int window = 5) =>
        Model.Parse(
            FormattableString.Invariant(
                $"""
                period = "20 ms"
                [plant]
                kind = "discrete"
                A = [[1, {Period}], [0, 1]]
                G = [[{Period / 2}], [1.0]]
                noise_scale = [{kick}]
                x0 = [0, 0]
                x0_scale = [2, 2]
                [sensor]
                C = [[1.0, 0.0]]
                noise_scale = [{noise}]
                [estimator]
                kind = "cauchy"
                window = {window}
                """
            )
        );

    [Theory]
    [InlineData(1e-5, 5)]
    [InlineData(0.005, 2)]
    [InlineData(0.005, 5)]
    [InlineData(0.1, 5)]
    [InlineData(2, 5)]
    [InlineData(10, 3)]
    [InlineData(10, 5)]
    [InlineData(50, 5)]
    [InlineData(1e4, 5)]
    public void A_moving_target_is_within_two_deviations_at_any_ratio_of_the_noises(double kick, int window)
    {
        Soak[] runs =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(seed => Soak.Run(Target(kick, 2, window), new Faults { Loss = 0.05 }, 2000, seed)),
        ];
        double[] coverage = [runs.Average(run => run.Coverage(0)), runs.Average(run => run.Coverage(1))];
        output.WriteLine($"within two deviations: position {coverage[0]:P1}, velocity {coverage[1]:P1}");
        Assert.All(coverage, share => Assert.InRange(share, 0.85, 1));
        Assert.All(runs, run => Assert.Equal(0, run.TicksWithoutState + run.Counters.Count(SampleStatus.Reset)));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e6)]
    public void So_it_is_under_two_sensors(double kick)
    {
        Model model = Model.Parse(
            Target(kick, 1)
                .Text.Replace("C = [[1.0, 0.0]]", "C = [[1, 0], [1, 0]]")
                .Replace("noise_scale = [1]", "noise_scale = [1, 1]")
        );
        // Under huge kicks an error in the velocity lasts for a whole run, so it takes many runs to judge.
        Soak[] runs = [.. Enumerable.Range(0, 60).Select(seed => Soak.Run(model, Faults.None, 100, seed))];
        Assert.All([runs.Average(run => run.Coverage(0)), runs.Average(run => run.Coverage(1))], share =>
            Assert.InRange(share, 0.85, 1)
        );
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    public void A_moving_target_is_where_a_particle_filter_finds_it(double kick)
    {
        const double Noise = 2;
        Estimator estimator = Target(kick, Noise).CreateEstimator();
        var particles = new Particles(kick, Noise);
        var random = new Random(2);
        List<(double Distance, double Ratio)> steps = [];
        for (int k = 0; k < 150; k++)
        {
            // A gentle path, because particles cannot follow the largest leaps.
            double reading =
                (Period * k)
                + (2 * kick * Math.Sin(0.02 * k))
                + MathNet.Numerics.Distributions.Cauchy.Sample(random, 0, Noise);
            estimator.Update(reading);
            (double mean, double deviation) = particles.Update(reading);
            steps.Add((Math.Abs(estimator.State(0) - mean) / deviation, estimator.Deviation(0) / deviation));
        }

        (double distance, double ratio) = (
            steps[30..].Average(step => step.Distance),
            steps[30..].Average(step => step.Ratio)
        );
        output.WriteLine($"mean distance {distance:F3} deviations, mean ratio of deviations {ratio:F3}");
        Assert.InRange(distance, 0, 0.2);
        Assert.InRange(ratio, 0.8, 1.25);
    }

    /// <summary>The one-state estimator is exact, and shares no code with the sum of Gaussians.</summary>
    [Fact]
    public void Two_separate_slow_states_stay_near_two_exact_estimators()
    {
        Model model = Examples.Load(
            "cauchy-cart",
            "[[0.98, 0.095], [-0.38, 0.89]] => [[1, 0], [0, 0.99]]",
            "G = [[0.05], [1.0]] => ",
            "[0.2] => [0.002, 0.004]",
            "[[1.0, 0.0]] => [[1, 0], [0, 1]]",
            "noise_scale = [0.02]\n => noise_scale = [0.1, 0.1]\n"
        );
        Estimator both = model.CreateEstimator();
        Estimator[] exact =
        [
            CauchyTests.Level(1, 0.002, "terms = 400").CreateEstimator(),
            CauchyTests.Level(0.99, 0.004, "terms = 400").CreateEstimator(),
        ];
        List<(double Distance, double Ratio)> steps = [];
        foreach ((double[] readings, _) in Examples.Samples(model, 1500))
        {
            both.Update(readings, null);
            foreach ((int state, Estimator alone) in exact.Index())
            {
                alone.Update(readings[state]);
                steps.Add(
                    (
                        Math.Abs(both.State(state) - alone.State(0)) / alone.Deviation(0),
                        both.Deviation(state) / alone.Deviation(0)
                    )
                );
            }
        }

        (double distance, double ratio) = (steps.Average(step => step.Distance), steps.Average(step => step.Ratio));
        output.WriteLine($"mean distance {distance:F3} deviations, mean ratio of deviations {ratio:F3}");
        Assert.InRange(distance, 0, 0.2);
        Assert.InRange(ratio, 0.8, 1.25);
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(-2.5)]
    [InlineData(30)]
    public void More_terms_do_no_harm_on_a_plant_that_the_readings_contradict(double a)
    {
        Estimator few = CauchyTests.Level(a, 0.1).CreateEstimator(),
            many = CauchyTests.Level(a, 0.1, "terms = 1000").CreateEstimator();
        var random = new Random(1);
        for (int k = 0; k < 1500; k++)
        {
            double reading = Normal.Sample(random, 50, 0.2);
            Assert.Equal((SampleStatus.Ok, SampleStatus.Ok), (few.Update(reading), many.Update(reading)));
            Assert.Equal(few.State(0), many.State(0), 0.01 * few.Deviation(0));
        }
    }

    /// <summary>A bootstrap filter of the same target, with systematic resampling.</summary>
    private sealed class Particles
    {
        private const int Count = 100_000;

        private readonly Random _random = new(1);
        private readonly double _kick,
            _noise;
        private (double Position, double Velocity)[] _all;

        public Particles(double kick, double noise)
        {
            (_kick, _noise) = (kick, noise);
            _all = [.. Enumerable.Range(0, Count).Select(_ => (Draw(2), Draw(2)))];
        }

        public (double Mean, double Deviation) Update(double reading)
        {
            double[] weights = Array.ConvertAll(_all, one =>
                1 / (Math.Pow(reading - one.Position, 2) + (_noise * _noise))
            );
            double total = weights.Sum(),
                mean = _all.Zip(weights, (one, weight) => weight * one.Position).Sum() / total,
                variance =
                    _all.Zip(weights, (one, weight) => weight * (one.Position - mean) * (one.Position - mean)).Sum()
                    / total;
            var next = new (double, double)[Count];
            double reached = weights[0],
                offset = _random.NextDouble();
            for (int to = 0, from = 0; to < Count; to++)
            {
                while (reached < (to + offset) * total / Count && from < Count - 1)
                {
                    reached += weights[++from];
                }

                double kick = Draw(_kick);
                next[to] = (
                    _all[from].Position + (Period * (_all[from].Velocity + (kick / 2))),
                    _all[from].Velocity + kick
                );
            }

            _all = next;
            return (mean, Math.Sqrt(variance));
        }

        private double Draw(double scale) => scale * Math.Tan(Math.PI * (_random.NextDouble() - 0.5));
    }
}
