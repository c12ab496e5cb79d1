using EdgeEstimator.Design;
using static EdgeEstimator.SampleStatus;

namespace EdgeEstimator.Tests.Fusion;

/// <summary>One of several sensors goes wrong in a way that its own readings do not show.</summary>
public sealed class FaultyCompanionTests
{
    private const string WithGyro = "sensor.noise = 3\nrate.noise = 3\n";
    private const string Alone = "sensor.noise = 3\nestimator.kind = \"adaptive\"";

    [Theory]
    [InlineData("wild, then a gap")]
    [InlineData("wild twice")]
    [InlineData("a gap, then wild")]
    public void A_wild_rate_beside_a_gap_or_another_does_no_harm(string fault)
    {
        double Spoil(double time, double rate) =>
            (fault, (int)Math.Round(time / Rig.Period) % 500) switch
            {
                (_, 300) or ("wild twice", 301) => 32767,
                ("wild, then a gap", > 300 and < 307) or ("a gap, then wild", > 293 and < 300) => double.NaN,
                _ => rate,
            };
        Rig rig = new Rig(Rig.Sway).Position(3).Rate(3, Spoil);
        Assert.InRange(rig.Run(WithGyro).LargestError, 0, rig.Run(Alone).LargestError);
    }

    [Fact]
    public void A_rate_that_dies_to_zero_is_rejected_and_the_position_sensor_is_not()
    {
        Rig rig = new Rig(Rig.Sway).Position(3).Rate(3, (time, rate) => time is > 20 and < 35 ? 0 : rate);
        Rig.Result result = rig.Run(WithGyro);
        Assert.InRange(result.Error, 0, rig.Run(Alone).Error);
        Assert.InRange(result.Count(1, Rejected), 400, 1000);
        Assert.InRange(result.Count(0, Rejected), 0, 10);
    }

    [Fact]
    public void Two_sensors_outvote_one_that_stops_following() =>
        Assert.InRange(
            new Rig(Rig.Sway)
                .Position(3, (time, reading) => time < 20 ? reading : reading - Rig.Sway(time) + Rig.Sway(20))
                .Position(3)
                .Position(3)
                .Run("sensor.noise = 3\nsensor2.noise = 3\nsensor3.noise = 3")
                .Error,
            0,
            20
        );

    [Fact]
    public void A_backup_takes_over_from_a_sensor_that_turns_noisy()
    {
        var rig = new Rig(Rig.Sway);
        rig.Position(2, (time, reading) => time < 30 ? reading : Fitting.Draws.Around(rig.Random, reading, 40))
            .Position(5);
        Assert.InRange(rig.Fused().Error, 0, 1.05 * rig.Alone(1).Error);
    }

    [Fact]
    public void Rangers_that_cover_different_ranges_hand_over_at_once() =>
        Assert.InRange(
            new Rig(Rig.Sway)
                .Position(3, (_, reading) => reading < 640 ? reading : double.NaN)
                .Position(3, (_, reading) => reading > 560 ? reading : double.NaN)
                .Fused()
                .Error,
            0,
            5
        );

    [Fact]
    public void A_first_sensor_that_does_not_follow_the_target_is_reported() =>
        Assert.Contains(
            new Rig(time => 0.3 * Rig.Sway(time)).Add(Measure.Position, _ => 180, 3).Position(3).Fit().Remarks,
            remark => remark.StartsWith("warning: column 1 and column 2 are at times", StringComparison.Ordinal)
        );

    [Fact]
    public void True_values_make_a_first_sensor_that_dips_the_backup() =>
        Assert.InRange(
            new Rig(Rig.Sway)
                .Position(2, (time, reading) => reading - (200 * Math.Exp(-Math.Pow(time - 30, 2))))
                .Position(3)
                .Fused(knowsTruth: true)
                .LargestError,
            0,
            15
        );

    [Fact]
    public void A_sonar_that_never_changes_is_fitted_beside_one_with_false_echoes() =>
        Assert.InRange(
            new Rig(_ => 600)
                .Position(0)
                .Position(3, (time, reading) => time % 7 > 6 ? 5000 : reading)
                .Fused()
                .LargestError,
            0,
            5
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_steady_speed_shows_no_delay(int seed) =>
        Assert.Equal(0, new Rig(time => 30 * time, seed).Position(3).Position(3).Fit().Feeds[1].Delay);

    [Fact]
    public void A_delay_of_half_a_swing_is_not_taken_for_a_wrong_sign() =>
        Assert.Equal(
            -3,
            new Rig(Rig.Sway).Add(Measure.Position, time => Rig.Sway(time - 3), 3).Rate(3).Fit().Feeds[1].Delay,
            0.02
        );

    [Fact]
    public void A_model_must_use_a_position_sensor() =>
        Assert.Contains(
            "Use at least one",
            Assert
                .Throws<InputException>(() =>
                    Model.Parse("period = \"20 ms\"\nsensor.use = false\nsensor2.use = false")
                )
                .Message,
            StringComparison.Ordinal
        );
}
