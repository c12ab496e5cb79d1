using EdgeEstimator.Design;
using EdgeEstimator.Tests.Fitting;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Fusion;

/// <summary>What <c>fit</c> and <c>replay</c> make of several columns.</summary>
public sealed class FusionFitTests
{
    public static IEnumerable<object[]> Companions =>
        from motion in (string[])["sway", "hand", "steps", "rest"]
        from companion in (string[])["noisy", "wandering", "false runs", "late", "stuck", "junk rate"]
        select (object[])[motion, companion];

    [Theory]
    [MemberData(nameof(Companions))]
    public void A_further_sensor_that_the_log_shows_to_be_bad_costs_at_most_five_percent(
        string motion,
        string companion
    )
    {
        Func<double, double> place = motion switch
        {
            "sway" => Rig.Sway,
            "hand" => Rig.Hand,
            "steps" => Rig.Steps,
            _ => _ => 600,
        };
        Rig rig = new Rig(place, rows: 2000).Position(3);
        Func<double> wander = rig.Random.Wander(20, 200);
        _ = companion switch
        {
            "noisy" => rig.Position(40),
            "wandering" => rig.Position(1, (_, reading) => reading + wander()),
            "false runs" => rig.Position(2, (time, reading) => time % 7 > 5.5 ? rig.Random.Around(5000, 2) : reading),
            "late" => rig.Add(Measure.Position, time => place(time - 0.15), 2),
            "stuck" => rig.Position(2, (time, reading) => time % 10 > 7 ? place(time - (time % 10) + 7) : reading),
            _ => rig.Add(Measure.Rate, time => 100 * Math.Sin(1.3 * time), 5),
        };
        string toml = rig.Fit().ToToml("log", null);
        (double fused, double alone) = (rig.Run(Design.Model.Parse(toml)).Error, rig.Alone().Error);
        Assert.True(fused <= 1.05 * alone, $"{fused} against {alone}:\n{toml}");
    }

    [Fact]
    public void A_better_second_sensor_is_leant_on_while_the_first_sets_the_zero()
    {
        Rig.Result result = new Rig(Rig.Hand).Position(20).Position(2, (_, reading) => reading + 100).Fused();
        Assert.InRange(result.Error / new Rig(Rig.Hand).Position(2).Alone().Error, 0, 1.15);
    }

    [Theory]
    [InlineData(-1, "the wrong sign")]
    [InlineData(Math.PI / 180, "radians and degrees")]
    [InlineData(-0.001, "the wrong sign and another unit, as with metres and millimetres")]
    [InlineData(131, "another unit")]
    public void A_rates_wrong_sign_or_unit_is_named_and_put_right(double factor, string mistake)
    {
        Rig rig = new Rig(Rig.Hand).Position(10).Rate(5, (_, rate) => (rate + 20) * factor);
        Assert.Contains(rig.Fit().Remarks, remark =>
            remark.StartsWith("warning: column 2 has", StringComparison.Ordinal)
            && remark.Contains(mistake, StringComparison.Ordinal)
        );
        Assert.InRange(rig.Fused().Error, 0, factor == 131 ? 2 : 1.5);
    }

    [Theory]
    [InlineData(true, 1 / 1.04)]
    [InlineData(false, 1)]
    public void A_few_per_cent_are_put_right_only_if_true_values_show_whose_they_are(bool knowsTruth, double factor)
    {
        Rig rig = new Rig(Rig.Hand).Position(3).Rate(5, (_, speed) => speed * 1.04);
        Assert.Equal(factor, rig.Fit(knowsTruth: knowsTruth).Feeds[1].Conversion.Factor, 0.005);
    }

    [Fact]
    public void A_rate_that_is_mostly_noise_is_used_and_leaves_the_estimate_as_good_as_the_readings()
    {
        Rig rig = new Rig(Rig.Sway).Position(3).Rate(1000);
        Assert.Null(rig.Fit().Feeds[1].Objection);
        Assert.Equal(3, rig.Fit().Of(0).Model.SensorDeviation, 0.5);
        Assert.InRange(rig.Fused().Error, 0, 3.05);
    }

    [Fact]
    public void An_acceleration_in_g_and_a_range_in_centimetres_are_put_right()
    {
        Rig rig = new Rig(Rig.Sway)
            .Position(10)
            .Position(10, (_, reading) => reading / 10)
            .Acceleration(30, (_, push) => 1 + (push / 9806.65));
        Assert.Equal([1, 10, 9806.65], rig.Fit().Feeds.Select(feed => feed.Conversion.Factor), (expected, found) =>
            Math.Abs(found / expected - 1) < 0.02
        );
        Assert.InRange(rig.Fused().Error, 0, 2.2);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.05)]
    [InlineData(-0.04)]
    public void A_delay_is_found_from_a_rate(double delay) =>
        Assert.Equal(
            -delay,
            new Rig(Rig.Hand).Add(Measure.Position, time => Rig.Hand(time - delay), 5).Rate(5).Fit().Feeds[1].Delay,
            0.004
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_column_that_shows_no_motion_is_not_used(double noise) =>
        Assert.NotNull(new Rig(Rig.Sway).Position(3).Add(Measure.Rate, _ => 7, noise).Fit().Feeds[1].Objection);

    [Fact]
    public void A_healthy_aid_is_kept_although_the_target_never_moves() =>
        Assert.Null(new Rig(_ => 600).Position(3).Rate(3).Fit().Feeds[1].Objection);

    [Fact]
    public void Columns_of_different_things_are_refused_by_name() =>
        Assert.Contains(
            "column 1 and column 2 do not measure the same thing",
            Assert
                .Throws<InputException>(() => new Rig(Rig.Sway).Position(3).Add(Measure.Position, Rig.Hand, 3).Fit())
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_calibration_shows_that_it_is_the_first_sensor_that_wanders(bool byTruth)
    {
        static Rig Draw(Func<double, double> place, int seed)
        {
            var rig = new Rig(place, seed);
            Func<double> wander = rig.Random.Wander(15, 50);
            return rig.Position(1, (_, reading) => reading + wander()).Position(3);
        }

        Rig.Result result = Draw(Rig.Sway, 1).Fused(byTruth ? null : Draw(_ => 500, 2), byTruth);
        Assert.InRange(result.Error / Draw(Rig.Sway, 1).Fused().Error, 0, 0.5);
        Assert.InRange(result.Coverage, 0.85, 1);
    }

    [Fact]
    public void The_tool_fits_replays_and_draws_what_it_recorded_and_gives_each_sensors_status()
    {
        using var scratch = new Scratch();
        string log = scratch.PathOf("tilt.csv"),
            picture = scratch.PathOf("tilt.svg");
        ToolResult run = Tool.Run(
            "run",
            "--sensor",
            "emulated:mpu6050",
            "--fast",
            "--samples",
            "1500",
            "--record",
            log
        );
        Assert.Contains(run.Lines, line => line.Contains("status1=rejected status2=ok", StringComparison.Ordinal));
        string model = scratch.Write(
            "tilt.toml",
            Tool.Run("fit", log, "--value", "reading1", "--rate", "reading2").Output
        );
        ToolResult replay = Tool.Run("replay", log, "--model", model, "--truth", "truth1", "--plot", picture);
        Assert.Equal(
            "time,position,velocity,rate_bias,position_sd,velocity_sd,rate_bias_sd,status,stale,fault,reading1,reading2,status1,status2",
            replay.Lines[0]
        );
        Assert.Matches(@"""reading2"": \d+ ok.* its bias ends at", replay.Error);
        Assert.Contains("by reading2", File.ReadAllText(picture), StringComparison.Ordinal);
        Assert.Contains(
            "needs --rate",
            Tool.Run("replay", log, "--model", model, "--value", "reading1", "--acceleration", "reading2").Error,
            StringComparison.Ordinal
        );
        Assert.Contains("first-sensor", Tool.Run("simulate", model, "--runs", "2").Output, StringComparison.Ordinal);
    }
}
