using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Linear;
using EdgeEstimator.Tests.Support;
using Xunit.Abstractions;
using static EdgeEstimator.Tests.Filters.TestModels;

namespace EdgeEstimator.Tests.Filters;

public sealed class GainTableTests(ITestOutputHelper output)
{
    [Fact]
    public void Without_misses_the_table_gives_the_online_result_from_the_first_sample() =>
        Gen.Int[0, 1_000_000]
            .Check(40, seed =>
            {
                (Estimator tabled, Estimator online) = Both(RandomModels.Draw(seed).Definition);
                var random = new Random(seed);
                for (int step = 0; step < 400; step++)
                {
                    double[] readings = random.Noisy(tabled.Info.ChannelCount, 0, 1),
                        inputs = random.Noisy(tabled.Info.InputCount, 0, 1);
                    tabled.Update(readings, inputs);
                    online.Update(readings, inputs);
                    Assert.Equal(
                        [online.State(0), online.Deviation(0)],
                        [tabled.State(0), tabled.Deviation(0)],
                        (a, b) => Math.Abs(a - b) < 1e-6 * (1 + Math.Abs(a))
                    );
                }
            });

    [Fact]
    public void After_any_pattern_of_misses_the_deviation_is_within_five_percent() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Double[0.02, 0.9], Gen.Int[1, 8])
            .Check(60, drawn =>
            {
                (int seed, double loss, int runLength) = drawn;
                (Estimator tabled, Estimator online) = Both(RandomModels.Draw(seed).Definition);
                var random = new Random(seed);
                var readings = new double[tabled.Info.ChannelCount];
                for (int step = 0; step < 1500; step++)
                {
                    if (step % runLength == 0)
                    {
                        Array.Fill(readings, step > 200 && random.NextDouble() < loss ? double.NaN : 0);
                    }

                    tabled.Update(readings, null);
                    online.Update(readings, null);
                    Assert.All(Enumerable.Range(0, tabled.Info.StateCount), i =>
                        Assert.Equal(online.Deviation(i), tabled.Deviation(i), (0.05 * online.Deviation(i)) + 1e-9)
                    );
                }
            });

    [Theory]
    [InlineData(0.1, 0.99)]
    [InlineData(0.3, 0.9)]
    public void Under_loss_the_table_serves_most_steps_at_the_optimal_error(double loss, double leastShare)
    {
        ModelDefinition definition = Ranger("kalman").Definition;
        (Estimator tabled, Estimator online) = Both(definition);
        var random = new Random(1);
        var sensor = new SimulatedSensor(
            definition,
            SimulatedPlant.AsModelled(definition, random),
            new Faults { Loss = loss },
            random
        );
        const int Steps = 100_000;
        double tabledError = 0,
            onlineError = 0,
            share = 0;
        var reading = new double[1];
        for (int step = 0; step < Steps; step++)
        {
            sensor.Next(reading);
            tabled.Update(reading[0]);
            online.Update(reading[0]);
            tabledError += step < 100 ? 0 : Math.Pow(tabled.State(0) - sensor.Signal[0], 2);
            onlineError += step < 100 ? 0 : Math.Pow(online.State(0) - sensor.Signal[0], 2);
            share += ((LinearFilter)tabled).IsOnTable ? 1.0 / Steps : 0;
        }

        output.WriteLine(
            $"{share:P1} of steps on the table, at {Math.Sqrt(tabledError / onlineError):F5} of the online error"
        );
        Assert.InRange(share, leastShare, 1);
        Assert.InRange(Math.Sqrt(tabledError / onlineError), 0.999, 1.0002);
    }

    [Theory]
    [InlineData(140)]
    [InlineData(0.5)]
    public void The_filter_finds_its_way_back_to_the_exact_settled_gain(double motion)
    {
        var filter = (LinearFilter)Ranger("kalman", motion: motion).CreateEstimator();
        filter.Feed(new double[2000]);
        double settled = filter.Deviation(0);
        filter.Feed(Misses(100));
        Assert.False(filter.IsOnTable);
        filter.Feed(new double[2000]);
        Assert.Equal((true, settled), (filter.IsOnTable, filter.Deviation(0)));
    }

    private static (Estimator Tabled, Estimator Online) Both(ModelDefinition definition)
    {
        EstimatorSettings settings = definition.Settings with
        {
            Kind = definition.Settings.Kind == EstimatorKind.Scoo ? EstimatorKind.Scoo : EstimatorKind.Kalman,
        };
        Estimator With(Gains gains) =>
            new Model(definition with { Settings = settings with { Gains = gains } }).CreateEstimator();
        return (With(Gains.Precomputed), With(Gains.Online));
    }
}
