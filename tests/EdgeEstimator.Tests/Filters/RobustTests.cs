using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Support;
using Xunit.Abstractions;
using static EdgeEstimator.SampleStatus;
using static EdgeEstimator.Tests.Filters.TestModels;

namespace EdgeEstimator.Tests.Filters;

public sealed class RobustTests(ITestOutputHelper output)
{
    private static readonly Model Level = Walk(0.01, 1);
    private static readonly Model Tracker = Ranger();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_real_jump_is_a_reset_and_a_lone_spike_is_rejected(double noise)
    {
        var random = new Random(1);
        Estimator filter = Level.CreateEstimator();
        filter.Feed(random.Noisy(100, 0, noise));
        Assert.Equal([Rejected, Ok], filter.Feed(100, noise));
        Assert.Equal(
            [.. Enumerable.Repeat(Rejected, 5), Reset, .. Enumerable.Repeat(Ok, 9)],
            filter.Feed(random.Noisy(15, 100, noise))
        );
        Assert.Equal(100, filter.State(0), 1.0);
    }

    [Fact]
    public void A_jump_of_any_size_is_followed_within_15_samples_despite_a_spike_and_losses() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Double[15, 3000], Gen.Int[0, 4], Gen.Double[-5, 5])
            .Check(200, drawn =>
            {
                (int seed, double jump, int spikeAt, double speed) = drawn;
                double Path(int step) =>
                    5000
                    + (speed * step)
                    + (
                        step < 100 ? 0
                        : seed % 2 == 0 ? jump
                        : -jump
                    );
                double[] readings = new Random(seed).Noisy(115, Path, 3);
                readings[100 + spikeAt] += 900;
                readings[106] = double.NaN;
                Estimator filter = Tracker.CreateEstimator();
                filter.Feed(readings);
                Assert.Equal(Path(114), filter.State(0), 15.0);
            });

    [Theory]
    [InlineData(500, 800)]
    [InlineData(0, 100)]
    public void After_an_outage_and_false_readings_it_returns_to_the_truth(double truth, double lie)
    {
        var random = new Random(2);
        Estimator filter = Level.CreateEstimator();
        filter.Feed([
            .. random.Noisy(50, truth, 1),
            .. Misses(100),
            .. random.Noisy(20, lie, 1),
            .. random.Noisy(15, truth, 1),
        ]);
        Assert.Equal(truth, filter.State(0), 1.5);
    }

    [Theory]
    [InlineData(500, 1900)]
    [InlineData(0, 1900)]
    [InlineData(500, 0)]
    public void A_first_reading_that_is_a_spike_is_recovered_from(double truth, double spike) =>
        Assert.All([Level, Tracker], model =>
        {
            Estimator filter = model.CreateEstimator();
            Assert.Contains(Reset, filter.Feed([spike, .. new Random(3).Noisy(15, truth, 1)]));
            Assert.Equal(truth, filter.State(0), 3.0);
        });

    [Fact]
    public void A_reset_takes_its_velocity_from_the_readings_so_that_the_next_spike_is_still_seen()
    {
        Estimator filter = Tracker.CreateEstimator();
        Assert.Equal(
            Reset,
            filter.Feed([.. new Random(4).Noisy(10, 1900, 1), .. new Random(3).Noisy(6, step => 504 + (4 * step), 1)])[
                ^1
            ]
        );
        Assert.Equal(200, filter.State(1), 50.0);
        Assert.Equal([Rejected, Ok], filter.Feed(900, 532));
    }

    [Theory]
    [InlineData(1, 1400, "constant-velocity")]
    [InlineData(1, -60, "constant-velocity")]
    [InlineData(0, 1400, "constant-velocity")]
    [InlineData(1, 1400, "constant-acceleration")]
    [InlineData(2, 1400, "constant-acceleration")]
    public void A_spike_among_the_first_readings_never_sends_the_estimate_wild(int row, double spike, string plant)
    {
        Model model = Model.Parse($"period = \"20 ms\"\nplant.kind = \"{plant}\"\nsensor.noise = 3");
        foreach (Estimator filter in new[] { model.CreateEstimator(), Support.GeneratedCode.Create(model) })
        {
            foreach ((int k, double reading) in new Random(2).Noisy(30, 500, 3).Index())
            {
                filter.Update(reading + (k == row ? spike : 0));
                bool mayFollow = row == 0 ? k < 2 : k == row && Math.Abs(spike) < 90;
                Assert.Equal(500, filter.State(0), (mayFollow ? Math.Abs(spike) : 0) + 15);
            }
        }
    }

    [Fact]
    public void A_target_that_is_very_fast_from_the_start_costs_one_reading()
    {
        Estimator filter = Ranger().CreateEstimator();
        Assert.Equal(
            [Ok, Rejected, Ok, Ok, Ok, Ok],
            filter.Feed(new Random(2).Noisy(6, step => 500 + (400 * step), 3))
        );
        Assert.Equal(20_000, filter.State(1), 200.0);
    }

    [Fact]
    public void A_target_that_comes_to_rest_at_zero_in_strides_is_treated_as_it_would_be_elsewhere()
    {
        Model model = Walk(q: 100, r: 1);
        double[] path = new Random(2).Noisy(400, step => Math.Max(300 - (11 * step), 0), 3);
        Assert.Equal(
            model.CreateEstimator().Feed(path.Select(reading => reading + 1000)),
            model.CreateEstimator().Feed(path)
        );
    }

    [Fact]
    public void A_sensor_that_does_not_fail_to_zero_is_followed_there_as_to_any_other_place()
    {
        Model model = Ranger(sensor: "fails_to_zero = false");
        double[] readings = new Random(2).Noisy(206, step => step < 200 ? 500 : 0, 3);
        Assert.All([model.CreateEstimator(), Support.GeneratedCode.Create(model)], filter =>
            Assert.Equal(Reset, filter.Feed(readings)[^1])
        );
    }

    [Fact]
    public void A_start_on_a_dead_sensors_zeros_gives_way_to_the_signal_among_more_of_them()
    {
        Estimator filter = Level.CreateEstimator();
        filter.Feed(new Random(3).Noisy(14, step => step < 2 || step % 3 == 0 ? 0 : 700, 1));
        Assert.Equal(700, filter.State(0), 3.0);
    }

    [Fact]
    public void A_spike_that_just_passed_the_gate_does_not_lock_the_truth_out()
    {
        Estimator filter = Ranger(sensor: "detect_stuck = false").CreateEstimator();
        Assert.Equal([Ok, Ok, Rejected], filter.Feed([.. Enumerable.Repeat(500.0, 100), 515, 490, 525])[^3..]);
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(2, 0)]
    [InlineData(40, 3)]
    public void A_target_that_travels_to_zero_and_rests_is_tracked(double speed, double restNoise)
    {
        var random = new Random(4);
        int steps = (int)(1020 / speed);
        Estimator filter = Tracker.CreateEstimator();
        filter.Feed([.. random.Noisy(steps, step => 1020 - (speed * step), 3), .. random.Noisy(15, 0, restNoise)]);
        Assert.All(filter.Feed(random.Noisy(300, 0, restNoise)), status => Assert.Equal(Ok, status));
        Assert.Equal(0, filter.State(0), 6.0);
    }

    [Theory]
    [InlineData(600, 3)]
    [InlineData(600, 0)]
    [InlineData(120, 3)]
    public void A_run_of_zeros_is_not_fused_even_when_coasting_has_widened_the_gate(double level, double noise)
    {
        var random = new Random(5);
        Estimator filter = Tracker.CreateEstimator();
        filter.Feed(random.Noisy(100, level, 3));
        Assert.All(filter.Feed(random.Noisy(40, 0, noise)), status => Assert.Equal(Rejected, status));
        Assert.Equal(Ok, filter.Update(level));
    }

    [Fact]
    public void A_real_jump_to_zero_is_believed_after_70_samples()
    {
        var random = new Random(6);
        Estimator filter = Level.CreateEstimator();
        filter.Feed(random.Noisy(100, 600, 1));
        Assert.Equal(68, Array.IndexOf(filter.Feed(random.Noisy(70, 0, 1)), Reset));
        Assert.Equal(0, filter.State(0), 3.0);
    }

    [Fact]
    public void A_place_at_zero_that_the_target_rested_in_is_jumped_back_to_at_once()
    {
        var random = new Random(7);
        Estimator filter = Level.CreateEstimator();
        filter.Feed([.. random.Noisy(50, 0, 1), .. random.Noisy(500, 100, 1), .. random.Noisy(7, 0, 1)]);
        Assert.Equal(0, filter.State(0), 3.0);
    }

    [Fact]
    public void Silent_failures_beside_a_target_near_zero_are_told_apart()
    {
        var random = new Random(8);
        Estimator filter = Tracker.CreateEstimator();
        filter.Feed(random.Noisy(100, 100, 3));
        double[] readings = random.Noisy(2000, step => step % 3 == 0 ? 0 : Math.Max(20, 100 - (step * 0.5)), 3);
        Assert.InRange(
            filter.Feed(readings).Where((status, step) => step % 3 == 0 && status != Rejected).Count(),
            0,
            10
        );
        Assert.Equal(20, filter.State(0), 7.0);
    }

    [Theory]
    [InlineData(2, 1, 1)]
    [InlineData(0, 12, 3)]
    public void A_noisy_sensor_that_freezes_is_noticed_and_sooner_the_next_time(
        int decimals,
        int within,
        int nextWithin
    )
    {
        var random = new Random(9);
        double[] Healthy() => [.. random.Noisy(300, 500, 3).Select(value => Math.Round(value, decimals))];
        Estimator filter = Tracker.CreateEstimator();
        filter.Feed(Healthy());
        SampleStatus[] frozen = filter.Feed(Enumerable.Repeat(501.0, 500));
        Assert.All(frozen[within..], status => Assert.Equal(Rejected, status));
        Assert.True(filter.IsStale);
        Assert.InRange(filter.Feed(Healthy()).Count(status => status != Ok), 0, 3);
        Assert.InRange(Array.IndexOf(filter.Feed(Enumerable.Repeat(501.0, 20)), Rejected), 0, nextWithin);
    }

    [Fact]
    public void A_noisy_sensor_stuck_on_a_far_value_is_not_taken_for_a_jump()
    {
        Estimator filter = Tracker.CreateEstimator();
        filter.Feed(new Random(10).Noisy(300, 500, 3).Select(value => Math.Round(value)));
        Assert.All(filter.Feed(Enumerable.Repeat(4095.0, 300)), status => Assert.Equal(Rejected, status));
    }

    [Fact]
    public void Freeze_detection_can_be_turned_off()
    {
        Estimator filter = Ranger(sensor: "detect_stuck = false").CreateEstimator();
        filter.Feed(new Random(9).Noisy(300, 500, 3));
        Assert.All(filter.Feed(Enumerable.Repeat(501.0, 100)), status => Assert.Equal(Ok, status));
    }

    [Theory]
    [InlineData(0.29)]
    [InlineData(1)]
    [InlineData(3)]
    public void A_resting_encoder_is_not_flagged(double statedNoise)
    {
        Estimator filter = Ranger(noise: statedNoise).CreateEstimator();
        IEnumerable<double> counts = Enumerable
            .Range(0, 3000)
            .Select(step => Math.Round(2000 - (900 * Math.Cos(Math.Min(step, 300) * Math.PI / 300))));
        Assert.All(filter.Feed(counts), status => Assert.Equal(Ok, status));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(33)]
    public void A_slow_sensor_read_too_often_is_not_flagged(int repeats)
    {
        IEnumerable<double> readings = new Random(11)
            .Noisy(300, 500, 2)
            .SelectMany(value => Enumerable.Repeat(value, repeats));
        Assert.All(Tracker.CreateEstimator().Feed(readings), status => Assert.Equal(Ok, status));
    }

    [Fact]
    public void A_healthy_quantised_sensor_raises_next_to_no_alarm()
    {
        SampleStatus[] statuses = Walk(1e-4, 4.8)
            .CreateEstimator()
            .Feed(new Random(12).Noisy(200_000, 75, 2.18).Select(value => Math.Round(value)));
        Assert.InRange(statuses.Count(status => status == Rejected), 0, 25);
        Assert.DoesNotContain(Reset, statuses);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Chance_repeats_of_a_fine_sensor_cost_under_one_reading_in_a_thousand(int decimals)
    {
        SampleStatus[] statuses = Tracker
            .CreateEstimator()
            .Feed(new Random(12).Noisy(20_000, 500, 3).Select(value => Math.Round(value, decimals)));
        Assert.InRange(statuses.Count(status => status != Ok), 0, 20);
    }

    [Fact]
    public void Of_two_sensors_on_one_state_the_one_that_jumps_alone_stays_rejected()
    {
        Estimator filter = Model
            .Parse(
                """
                period = "1 s"
                plant = { kind = "discrete", A = [[1]], Q = [[0.01]] }
                sensor = { C = [[1], [1]], R = [[1, 0], [0, 1]] }
                """
            )
            .CreateEstimator();
        var random = new Random(13);
        SampleStatus[] Feed(double first, double second) =>
            [.. random.Noisy(60, first, 1).Zip(random.Noisy(60, second, 1), (a, b) => filter.Update([a, b], null))];
        Assert.DoesNotContain(Reset, (SampleStatus[])[.. Feed(50, 50), .. Feed(50, 90)]);
        Assert.Equal(50, filter.State(0), 1.0);
        Assert.Contains(Reset, Feed(200, 200));
        Assert.Equal(200, filter.State(0), 1.0);
    }

    [Theory]
    [InlineData("none")]
    [InlineData("loss=0.3")]
    [InlineData("silent=0.3")]
    [InlineData("bursts=0.06")]
    [InlineData("spikes=0.1")]
    [InlineData("stuck=0.06")]
    public void The_error_is_within_five_percent_of_a_filter_that_is_told_the_bad_readings(string faults)
    {
        Model told = Ranger("kalman", "online");
        var ratios = new List<double>();
        for (int seed = 1; seed <= 20; seed++)
        {
            var random = new Random(seed);
            var sensor = new SimulatedSensor(
                Tracker.Definition,
                SimulatedPlant.ToWatch(Tracker.Definition, random),
                Faults.Parse(faults),
                random
            );
            Estimator robust = Tracker.CreateEstimator(),
                oracle = told.CreateEstimator();
            double robustError = 0,
                oracleError = 0;
            var reading = new double[1];
            for (int step = 0; step < 2000; step++)
            {
                sensor.Next(reading);
                robust.Update(reading[0]);
                oracle.Update(sensor.WasFaulty ? double.NaN : reading[0]);
                robustError += step < 100 ? 0 : Math.Pow(robust.State(0) - sensor.Signal[0], 2);
                oracleError += step < 100 ? 0 : Math.Pow(oracle.State(0) - sensor.Signal[0], 2);
            }

            ratios.Add(Math.Sqrt(robustError / oracleError));
        }

        output.WriteLine($"mean {ratios.Average():F3}, worst {ratios.Max():F3}");
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.9, 1.05));
    }
}
