using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Tests.Filters;

namespace EdgeEstimator.Tests.Fitting;

public sealed class VerdictTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(500, 3)]
    [InlineData(0, 3)]
    [InlineData(0.5, 0.2)]
    [InlineData(500.5, 0.2)]
    public void A_target_at_rest_has_a_track(double level, double noise) =>
        Assert.DoesNotMatch(
            "no usable track|does not fit",
            new Drawn(1000, 0.02, _ => level, place => Math.Round(_random.Around(place, noise))).Fit().Summary
        );

    [Fact]
    public void A_coarse_flicker_and_a_hum_about_zero_are_a_track()
    {
        int row = 0;
        Assert.DoesNotContain(
            "no usable",
            new Drawn(1000, 0.02, _ => 5, _ => _random.OneOf(0, 10)).Fit().Summary,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "no usable",
            new Drawn(1000, 0.02, _ => 0, _ => _random.Around(2 * Math.Sin(1.5 * row++), 0.1)).Fit().Summary,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(8190, 0.97)]
    [InlineData(0, 0.9)]
    public void A_sensor_that_nearly_always_fails_has_no_usable_track(double code, double share) =>
        Assert.Contains(
            "no usable track",
            new Drawn(1500, 0.02, _ => 0, _ => _random.Happens(share) ? code : _random.Next(4000)).Fit().Summary,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(100, 900, 2500)]
    [InlineData(-7, 3, 1200)]
    public void A_handful_of_values_is_no_track_whatever_the_model(double one, double other, double third) =>
        Assert.Contains(
            "no usable track",
            new Drawn(500, 0.02, _ => 0, _ => _random.OneOf(one, other, third, third))
                .Replay(TestModels.Ranger(motion: 1e6))
                .Summary,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_walker_who_waits_while_the_log_does_is_followed_well()
    {
        double[] readings = [.. Enumerable.Range(0, 600).Select(row => _random.Around(1.4 * row, 0.5))];
        var log = new Recording("log", [.. readings.Select((_, row) => row % 40 == 39 ? 41.0 : 1)], readings);
        var replay = new ReplayPass(
            Design.Model.Parse(ModelFitter.Fit(log, new FitRequest()).ToToml("log", null)),
            false,
            []
        );
        Array.ForEach([.. log.Intervals.Zip(readings)], row => replay.Take(0, row.First, [row.Second], null, []));
        replay.Finish();
        Assert.Contains("The model fits", string.Join('\n', replay.Summary()), StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_that_rejects_too_much_does_not_fit_however_well_the_rest_agree()
    {
        int row = 0;
        Drawn log = new(
            2000,
            0.02,
            _ => 500,
            place => row++ % 10 > 5 ? _random.Between(600, 2000) : _random.Around(place, 3)
        );
        Assert.Contains(
            "does not fit: it rejects 40%",
            log.Replay(TestModels.Ranger(motion: 5)).Summary,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "The model fits",
            log.Replay(TestModels.Ranger(motion: 5, sensor: "success = 0.6")).Summary,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_estimate_that_is_worse_than_the_readings_is_called_so() =>
        Assert.Contains(
            "worse than the readings",
            Swing().Replay(TestModels.Ranger("kalman", noise: 30, motion: 30)).Summary,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_filter_that_keeps_restarting_does_not_fit() =>
        Assert.Matches(
            "starts afresh|it rejects|no usable track",
            Swing().Replay(TestModels.Ranger(motion: 3)).Summary
        );

    [Fact]
    public void An_estimate_that_only_copies_the_readings_is_called_so()
    {
        double place = 0;
        Drawn log = new(2000, 0.02, _ => place += _random.Around(0, 1), value => value);
        Assert.Contains(
            "no smoother than the readings",
            log.Replay(TestModels.Walk(1, 1e-4)).Summary,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Advice_keeps_a_calibration()
    {
        Model calibrated = TestModels.Ranger(sensor: "drift = 30\ndrift_time = \"0.1 s\"");
        Assert.Matches("only roughly.* with --still or --truth", Swing().Replay(calibrated).Summary);
    }

    private Drawn Swing() =>
        new(2000, 0.02, time => 600 + (300 * Math.Sin(2 * time)), place => _random.Around(place, 3));
}
