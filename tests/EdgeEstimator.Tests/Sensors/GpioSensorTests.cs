using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Emulation;

namespace EdgeEstimator.Tests.Sensors;

/// <summary>The HC-SR04 and the quadrature encoder.</summary>
public sealed class GpioSensorTests
{
    [Theory]
    [InlineData(25)]
    [InlineData(1000)]
    [InlineData(3990)]
    public void An_echo_is_timed_to_a_millimetre(double millimetres)
    {
        using var bench = new Bench(SensorDevice.Hcsr04);
        Assert.All(bench.Steps(3, millimetres), tick => Assert.Equal(millimetres, tick.Reading, tolerance: 1));
    }

    [Fact]
    public void No_echo_is_no_target()
    {
        using var bench = new Bench(SensorDevice.Hcsr04);
        Assert.Equal(
            [MissingCause.None, MissingCause.NoTarget, MissingCause.None],
            new[] { 500, double.NaN, 500 }.Select(value => bench.Step(value).Cause)
        );
    }

    [Theory]
    [InlineData(true, "65 ms", 48_750)]
    [InlineData(false, "65 ms", 48_750)]
    [InlineData(false, "4 ms", 3000)]
    public void An_echo_pin_stuck_high_or_low_is_missing_by_the_deadline(bool high, string period, long deadline)
    {
        using var bench = new Bench(SensorDevice.Hcsr04, model =>
            model.Replace("65 ms", period, StringComparison.Ordinal)
        );
        var chip = (EmulatedHcsr04)bench.Chip;
        (chip.EchoIsStuckHigh, chip.IsPlugged) = (high, high);
        Tick[] ticks = bench.Steps(60, 500);
        Assert.All(ticks, tick =>
            Assert.Equal((SampleStatus.Missing, 0, true), (tick.Status, tick.Lateness, tick.Duration <= deadline + 2))
        );
        Assert.Contains(ticks, tick => tick.Cause == MissingCause.Timeout);

        (chip.EchoIsStuckHigh, chip.IsPlugged) = (false, true);
        Assert.Contains(bench.Steps(400, 200), tick => tick.Status == SampleStatus.Ok);
    }

    [Fact]
    public void Bursts_stay_60_ms_apart_however_fast_the_loop_is()
    {
        using var bench = new Bench(SensorDevice.Hcsr04, model =>
            model.Replace("65 ms", "20 ms", StringComparison.Ordinal)
        );
        var chip = (EmulatedHcsr04)bench.Chip;
        long[] triggers =
        [
            .. Enumerable.Range(0, 100).Select(_ => (bench.Step(500), chip.LastTrigger).LastTrigger).Distinct(),
        ];
        Assert.InRange(triggers.Length, 25, 34);
        Assert.All(triggers.Zip(triggers.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 60_000, 80_100));
    }

    [Fact]
    public void A_scheduler_that_takes_the_processor_away_costs_readings_and_spoils_none()
    {
        using var bench = new Bench(SensorDevice.Hcsr04);
        var random = new Random(1);
        ((EmulatedHcsr04)bench.Chip).BeforeLook = () =>
            bench.Clock.Microseconds += random.Next(1000) == 0 ? random.Next(1500) : 0;
        Tick[] ticks = bench.Steps(300, 1000);
        Assert.InRange(ticks.Count(tick => tick.Cause == MissingCause.Invalid), 30, 200);
        Assert.All(ticks.Where(tick => tick.Cause != MissingCause.Invalid), tick =>
            Assert.Equal(1000, tick.Reading, tolerance: 10)
        );
    }

    [Fact]
    public void Every_edge_of_an_encoder_counts_and_bounces_cancel()
    {
        using var bench = new Bench(SensorDevice.Encoder);
        double[] counts = [0, 1, 0, 1, 0, 1, 2, 1, 2, 3, 4, 3, 4, 1000, -7, -7];
        Assert.Equal(counts, counts.Select(count => bench.Step(count).Reading));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_missed_edge_marks_its_tick_and_the_count_carries_on(int direction)
    {
        using var bench = new Bench(SensorDevice.Encoder);
        bench.Step(5 * direction);
        bench.Chip.Sense(double.NaN);
        Assert.Equal(MissingCause.Invalid, bench.Step(10 * direction).Cause);
        Assert.Equal(15 * direction, bench.Step(15 * direction).Reading);
    }
}
