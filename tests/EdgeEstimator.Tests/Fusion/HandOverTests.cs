using static EdgeEstimator.SampleStatus;

namespace EdgeEstimator.Tests.Fusion;

/// <summary>A healthy sensor is always used when it is the only one left.</summary>
public sealed class HandOverTests
{
    private const string Pair = "sensor.noise = 3\nsensor2.noise = 3";

    [Theory]
    [InlineData(20)]
    [InlineData(20.5)]
    [InlineData(30)]
    public void A_sensor_that_starts_after_the_first_has_died_is_used(double start)
    {
        Rig.Result result = new Rig(Rig.Sway)
            .Position(3, (time, reading) => time < 20 ? reading : double.NaN)
            .Position(3, (time, reading) => time < start ? double.NaN : reading)
            .Run(Pair);
        result = result with { Steps = result.Steps[1400..] };
        Assert.InRange(result.Error, 0, 3);
        Assert.InRange(result.Count(1, Ok), 1380, 1400);
        Assert.False(result.Estimator.IsStale);
    }

    [Fact]
    public void A_ranger_that_starts_out_of_reach_keeps_the_estimate_from_coming_nearer()
    {
        static double Descent(double time) => 3000 - (30 * time);
        Rig.Result result = new Rig(Descent)
            .Position(0, (_, _) => 1000)
            .Position(15)
            .Run("sensor.noise = 3\nsensor2.noise = 15");
        Assert.InRange(result.Estimator.State(0), 950, 1200);
    }

    [Fact]
    public void The_line_is_stale_while_no_sensor_is_left() =>
        Assert.True(
            new Rig(Rig.Sway)
                .Position(3, (time, reading) => time < 20 ? reading : double.NaN)
                .Position(3, (time, reading) => time < 40 ? reading : double.NaN)
                .Rate(3)
                .Run(Pair + "\nrate.noise = 3")
                .Estimator.IsStale
        );

    [Fact]
    public void A_ranger_at_its_maximum_hands_over_to_the_barometer_and_takes_over_again()
    {
        static double Climb(double time) => 1000 - (900 * Math.Cos(0.2 * time));
        Rig.Result result = new Rig(Climb)
            .Position(3, (_, reading) => Math.Min(reading, 1200))
            .Position(15, (_, reading) => reading + 50_000)
            .Run("sensor.noise = 3\nsensor2.noise = 15");
        Assert.InRange(result.LargestError, 0, 50);
        Assert.InRange((result with { Steps = result.Steps[^200..] }).Error, 0, 3);
    }
}
