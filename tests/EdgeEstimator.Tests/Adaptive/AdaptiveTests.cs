using EdgeEstimator.Adaptive;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Maths;
using EdgeEstimator.Tests.Family;
using EdgeEstimator.Tests.Filters;
using EdgeEstimator.Tests.Logs;
using EdgeEstimator.Tests.Support;
using static EdgeEstimator.SampleStatus;
using static EdgeEstimator.Tests.Filters.TestModels;

namespace EdgeEstimator.Tests.Adaptive;

public sealed class AdaptiveTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void With_only_a_period_it_is_quiet_at_rest_quick_in_a_move_and_honest(int seed)
    {
        Outcome outcome = Scene.Of(TargetMotion.Moves, "spikes=0.03,loss=0.03", seed: seed).Replay(Scene.Adaptive());
        Assert.InRange(outcome.Error, 0, 2);
        Assert.InRange(outcome.ErrorAtRest, 0, 0.75);
        Assert.InRange(outcome.Coverage, 0.93, 0.985);
    }

    [Theory]
    [InlineData(-60)]
    [InlineData(-10)]
    [InlineData(40)]
    public void A_change_of_unit_changes_nothing_else(int powerOfTwo)
    {
        double scale = Math.ScaleB(1, powerOfTwo);
        Estimator plain = Scene.Adaptive().CreateEstimator(),
            scaled = Scene.Adaptive().CreateEstimator();
        foreach (
            double reading in Scene
                .Of(TargetMotion.Mixed, "spikes=0.03,outages=0.03,bursts=0.03,stuck=0.03,echoes=0.03")
                .Readings
        )
        {
            Assert.Equal(plain.Update(reading), scaled.Update(reading * scale));
            Examples.AssertClose(plain.Results(), scaled.Results().Select(value => value / scale), 1e-9);
        }
    }

    [Theory]
    [InlineData("spikes=0.15")]
    [InlineData("silent=0.3")]
    [InlineData("bursts=0.06")]
    [InlineData("stuck=0.06")]
    [InlineData("echoes=0.05")]
    public void False_readings_cost_little_more_than_losing_them(string faults)
    {
        // A few readings that agree just beside the track cannot be told from a move, so those are
        // left out of both logs.
        Motion drawn = Scene.Of(TargetMotion.Sweep, faults);
        Motion faulty = drawn.With(
            (row, reading) =>
                faults.StartsWith("echoes", StringComparison.Ordinal)
                && Math.Abs(reading - drawn.Truth[row]) is > 12 and < 60
                    ? double.NaN
                    : reading
        );
        Motion told = faulty.With(
            (row, reading) =>
                Math.Abs(reading - faulty.Truth[row]) > 12 || (row > 0 && reading == faulty.Readings[row - 1])
                    ? double.NaN
                    : reading
        );
        Assert.InRange(faulty.Replay(Scene.Adaptive()).Error / told.Replay(Scene.Adaptive()).Error, 0, 1.3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(40)]
    public void A_jump_is_followed_on_the_reading_that_the_model_names_and_a_shorter_run_never(int readings)
    {
        Estimator filter = Scene.Adaptive($"estimator.jump_readings = {readings}").CreateEstimator();
        filter.Feed(_random.Noisy(200, 500, 3));
        Assert.All(filter.Feed(_random.Noisy(readings - 1, 700, 3)), status => Assert.Equal(Rejected, status));
        Assert.All(filter.Feed(_random.Noisy(100, 500, 3)), status => Assert.Equal(Ok, status));
        Assert.Equal(
            [.. Enumerable.Repeat(Rejected, readings - 1), Reset],
            filter.Feed(_random.Noisy(readings, 700, 3))
        );
        Assert.Equal(700, filter.State(0), 10.0);
    }

    [Theory]
    [InlineData("true", 69)]
    [InlineData("false", 6)]
    public void A_leap_to_zero_is_doubted_only_in_a_sensor_that_fails_to_zero(string fails, int readings)
    {
        Estimator filter = Scene.Adaptive($"sensor.fails_to_zero = {fails}").CreateEstimator();
        filter.Feed(_random.Noisy(200, 500, 3));
        Assert.Equal(readings - 1, Array.IndexOf(filter.Feed(_random.Noisy(100, 0, 3)), Reset));
    }

    [Fact]
    public void A_target_that_outruns_the_track_does_not_wait_for_a_jump_to_be_confirmed()
    {
        Estimator filter = Scene.Adaptive("estimator.jump_readings = 50").CreateEstimator();
        filter.Feed(_random.Noisy(200, 500, 3));
        Assert.Equal([Rejected, Rejected, Reset, Ok, Ok], filter.Feed(_random.Noisy(5, step => 560 + (60 * step), 3)));
        Assert.Equal(3000, filter.State(1), 400.0);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1, "")]
    [InlineData(2, "")]
    [InlineData(5, "")]
    [InlineData(0, "sensor.noise = 3")]
    [InlineData(1, "sensor.noise = 3")]
    [InlineData(2, "sensor.noise = 3")]
    public void A_spike_among_the_first_readings_is_gone_by_the_third(int row, string key)
    {
        Estimator filter = Scene.Adaptive(key).CreateEstimator();
        foreach ((int k, double reading) in _random.Noisy(60, 500, 3).Index())
        {
            filter.Update(k == row ? 1900 : reading);
            Assert.InRange(filter.State(0), 485, k < 2 ? 1900 : 515);
        }

        Assert.InRange(filter.Deviation(0), 0.2, 2);
    }

    [Theory]
    [InlineData(8190, 1)]
    [InlineData(0, 20)]
    public void The_first_change_of_a_resting_sensor_may_be_false(double reading, int count)
    {
        Estimator filter = Scene.Adaptive().CreateEstimator();
        filter.Feed(Enumerable.Repeat(500.0, 50));
        Assert.All(filter.Feed(Enumerable.Repeat(reading, count)), status => Assert.Equal(Rejected, status));
        Assert.All(filter.Feed(500, 500, 501, 500), status => Assert.Equal(Ok, status));
        Assert.Equal(500, filter.State(0), 1.0);
        Assert.InRange(filter.Deviation(0), 0, 1);
    }

    [Fact]
    public void Zeros_do_not_take_over_a_track_that_has_just_begun()
    {
        Estimator filter = Scene.Adaptive().CreateEstimator();
        filter.Feed(_random.Noisy(4, 500, 1));
        Assert.All(filter.Feed(Enumerable.Repeat(0.0, 10)), status => Assert.Equal(Rejected, status));
    }

    [Fact]
    public void A_run_of_scattered_spikes_is_coasted_through() =>
        Assert.InRange(
            Motion
                .Of(600, _random, _ => 500)
                .With((row, reading) => row % 100 > 75 ? 600 + (1400 * _random.NextDouble()) : reading)
                .Replay(Scene.Adaptive())
                .LargestError,
            0,
            40
        );

    [Fact]
    public void A_steady_speed_is_not_taken_for_the_sensors_step()
    {
        Estimator filter = Scene.Adaptive().CreateEstimator();
        filter.Feed(_random.Noisy(500, step => 10 * step, 0.05));
        Assert.InRange(filter.Deviation(0), 0.01, 0.05);
    }

    [Fact]
    public void Where_one_reading_makes_a_jump_a_sudden_speed_is_still_found()
    {
        Estimator filter = Scene.Adaptive("estimator.jump_readings = 1").CreateEstimator();
        filter.Feed([.. _random.Noisy(100, 500, 1), .. _random.Noisy(5, step => 700 + (200 * step), 1)]);
        Assert.All(filter.Feed(_random.Noisy(20, step => 1700 + (200 * step), 1)), status => Assert.Equal(Ok, status));
    }

    [Fact]
    public void Smoothing_dates_a_held_sample_by_its_first_row()
    {
        Motion fresh = Motion.Of(3000, _random, row => 300 * Math.Sin(row / 100.0)),
            held = fresh.With((row, _) => fresh.Readings[row - (row % 5)]);
        Assert.InRange(
            held.Replay(Scene.Adaptive(), smooths: true).Error / held.Replay(Scene.Adaptive()).Error,
            0,
            0.7
        );
    }

    [Theory]
    [InlineData(30)]
    [InlineData(1e4)]
    [InlineData(1e-3)]
    public void It_learns_again_when_the_noise_changes(double factor)
    {
        Estimator filter = Scene.Adaptive("sensor.fails_to_zero = false").CreateEstimator();
        filter.Feed([.. _random.Noisy(500, 0, 1), .. _random.Noisy(300, 0, factor)]);
        Assert.InRange(filter.Feed(_random.Noisy(300, 0, factor)).Count(status => status != Ok), 0, 1);
        Assert.InRange(filter.Deviation(0) / factor, 0.03, 0.7);
        Assert.Equal(Rejected, filter.Update(30 * factor));
    }

    [Fact]
    public void A_resting_encoder_and_a_sensor_that_is_read_too_often_are_not_frozen()
    {
        Motion hand = Scene.Of(TargetMotion.Moves, "none");
        Assert.DoesNotContain(
            Rejected,
            Scene.Adaptive().CreateEstimator().Feed(hand.Truth.Select(value => Math.Round(value / 5)))
        );
        Motion held = Scene.Of(TargetMotion.Sweep, "none");
        Assert.InRange(
            Scene
                .Adaptive()
                .CreateEstimator()
                .Feed(held.Readings.Select((_, row) => held.Readings[row - (row % 3)]))
                .Count(status => status != Ok),
            0,
            20
        );
    }

    [Theory]
    [InlineData(0, 7)]
    [InlineData(-180, -100)]
    [InlineData(0, 0)]
    public void An_angle_is_followed_through_its_seam(double start, double step)
    {
        Estimator filter = Scene
            .Adaptive("sensor.wrap = 360", $"sensor.range = [{start}, {start + 360}]")
            .CreateEstimator();
        foreach ((int k, double angle) in _random.Noisy(500, k => k * step, 0.5).Index())
        {
            filter.Update(Circle.Wrap(angle, start, 360));
            Assert.InRange(filter.State(0), start, Math.BitDecrement(start + 360));
            Assert.True(
                k < 30 || Math.Abs(Math.IEEERemainder(filter.State(0) - (k * step), 360)) < 1.5,
                $"{filter.State(0)} at step {k}."
            );
            Assert.True(
                k < 30 || Math.Abs(filter.State(1) - (50 * step)) < 50,
                $"Velocity {filter.State(1)} at step {k}."
            );
        }
    }

    [Fact]
    public void After_an_hour_without_readings_it_is_stale_and_picks_up_at_once_even_from_a_spike()
    {
        Estimator filter = Scene.Adaptive().CreateEstimator();
        Assert.True(filter.IsStale);
        filter.Feed([.. _random.Noisy(200, step => 500 + step, 3), .. Misses(180_000)]);
        Assert.True(filter.IsStale && double.IsFinite(filter.State(0)) && filter.Deviation(0) > 1000);
        filter.Feed([5000, .. _random.Noisy(4, 900, 3)]);
        Assert.False(filter.IsStale);
        Assert.Equal(900, filter.State(0), 15.0);
    }

    [Fact]
    public void Uneven_stamps_are_followed_in_real_time()
    {
        double[] intervals =
        [
            .. Enumerable.Range(0, 3000).Select(row => row % 50 == 7 ? 0 : Motion.Period * 2 * _random.NextDouble()),
        ];
        double time = 0;
        double[] truth = [.. intervals.Select(interval => 2000 * (time += interval))];
        Assert.InRange(
            new Motion(intervals, truth, _random.Noisy(3000, row => truth[row], 3)).Replay(Scene.Adaptive()).Error,
            0,
            1.5
        );
    }

    [Theory]
    [InlineData((int)TargetMotion.Moves, "spikes=0.03,loss=0.05", 0.7)]
    [InlineData((int)TargetMotion.Steps, "none", 0.02)]
    [InlineData((int)TargetMotion.Sweep, "outages=0.1,spikes=0.05", 0.4)]
    public void Smoothing_cuts_the_error_and_stays_honest(int motion, string faults, double share)
    {
        Motion log = Scene.Of((TargetMotion)motion, faults);
        Outcome smoothed = log.Replay(Scene.Adaptive(), smooths: true);
        Assert.InRange(smoothed.Error / log.Replay(Scene.Adaptive()).Error, 0, share);
        Assert.InRange(smoothed.Coverage, 0.92, 1);
    }

    [Theory]
    [InlineData("plant.kind = \"oscillator\"", "plant.kind is oscillator")]
    [InlineData("sensor.noise = 0", "sensor.noise must be above zero")]
    [InlineData("plant.sudden_noise = -1", "plant.sudden_noise must be above zero")]
    [InlineData("sensor.drift = 2", "sensor.noise is missing")]
    [InlineData("sensor = { noise = 1, drift = 2 }", "sensor.drift_time is missing")]
    [InlineData("estimator.jump_readings = 0", "whole number from 1")]
    [InlineData("estimator.output = \"predicted\"", "cannot be \"predicted\"")]
    [InlineData("plant.x0 = [0, 0]", "plant.x0 does not apply")]
    public void A_wrong_key_is_refused_by_name(string key, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Scene.Adaptive(key)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Wrong_settings_are_refused_by_the_constructor()
    {
        ModelInfo info = Scene.Adaptive().Info;
        AdaptiveSettings[] wrong =
        [
            new() { SensorNoise = double.NaN },
            new() { Drift = 1 },
            new() { Gate = 1 },
            new() { JumpReadings = 0 },
            new() { Turn = -1 },
        ];
        Assert.All(wrong, settings => Assert.Throws<ArgumentException>(() => new AdaptiveEstimator(info, settings)));
        Assert.Throws<ArgumentException>(() => new AdaptiveEstimator(Walk(1, 1).Info, new AdaptiveSettings()));
    }

    [SkippableFact]
    public void On_nanoCLR_a_long_run_of_every_fault_gives_the_hosts_bits()
    {
        NanoClr.SkipUnlessInstalled();

        // The lines of so long a run would fill the interpreter's heap, so it prints a hash of every answer.
        string source = $$"""
            public static class Hashed
            {
                public static string Of(EdgeEstimator.Estimator filter)
                {
                    long hash = 0;
                    foreach (double reading in {{CodeWriter.Literal(
                Scene.Of(
                    TargetMotion.Mixed,
                    "spikes=0.1,outages=0.05,bursts=0.05,stuck=0.05,echoes=0.1",
                    rows: 3000
                ).Readings
            )}})
                    {
                        hash = (hash * 31) + (int)filter.Update(reading);
                        for (int i = 0; i < 4; i++) hash = (hash * 31) + System.BitConverter.DoubleToInt64Bits(i < 2 ? filter.State(i) : filter.Deviation(i - 2));
                    }

                    return hash.ToString("X16");
                }
            }
            """;
        Model model = Scene.Adaptive();
        object? expected = GeneratedCode
            .Load(source)
            .GetType("Hashed")!
            .GetMethod("Of")!
            .Invoke(null, [model.CreateEstimator()]);
        Assert.Equal(
            [expected],
            NanoClr.Run(
                $"System.Console.WriteLine(Hashed.Of(new {SourceFile.Namespace}.TestFilter()))",
                source,
                SourceFile.Emit(model, "TestFilter")
            )
        );
    }

    [Fact]
    public void A_model_of_the_first_release_keeps_its_estimator() =>
        Assert.IsNotType<AdaptiveEstimator>(
            Model.Parse("period = \"20 ms\"\nplant.kind = \"constant-velocity\"\nsensor.noise = 3").CreateEstimator()
        );
}
