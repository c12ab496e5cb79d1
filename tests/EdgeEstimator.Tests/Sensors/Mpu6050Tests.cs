using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Emulation;

namespace EdgeEstimator.Tests.Sensors;

public sealed class Mpu6050Tests : IDisposable
{
    private readonly Bench _bench = new(SensorDevice.Mpu6050);

    private EmulatedMpu6050 Chip => (EmulatedMpu6050)_bench.Chip;

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(30, 250)]
    [InlineData(-135, -999)]
    [InlineData(179, 0.5)]
    public void Tilt_and_rate_come_in_degrees(double tilt, double rate)
    {
        Chip.Rate = rate;
        Tick tick = _bench.Step(tilt);
        Assert.Equal(tilt, tick.Reading, 0.01);
        Assert.Equal(rate, tick.Aid, 0.02);
    }

    [Fact]
    public void It_is_set_up_as_the_register_map_says()
    {
        byte[] settings = new byte[4],
            power = new byte[1];
        Chip.WriteRead([0x19], settings);
        Chip.WriteRead([0x6B], power);
        Assert.Equal([0x00, 0x04, 0x10, 0x08, 0x01], (byte[])[.. settings, .. power]);
    }

    [Fact]
    public void Free_fall_costs_only_the_tilt_and_a_clipped_gyro_only_the_rate()
    {
        Chip.Rate = 10;
        Assert.True(_bench.Step(double.NaN) is { Reading: double.NaN, Aid: > 9.9 });
        Chip.Rate = 1500;
        Assert.True(_bench.Step(20) is { Reading: > 19.9, Aid: double.NaN });
    }

    [Fact]
    public void A_transfer_that_ends_in_ones_is_no_reading()
    {
        Chip.SoundBytes = 4;
        Assert.Equal(MissingCause.Invalid, _bench.Step(20).Cause);
    }

    [Fact]
    public void A_chip_that_lost_power_between_two_ticks_is_woken_again()
    {
        _bench.Steps(10, 20);
        Chip.IsPlugged = false;
        Chip.IsPlugged = true;
        Tick[] ticks = _bench.Steps(30, 20);
        Assert.Equal(
            [MissingCause.NotReady, MissingCause.Timeout, MissingCause.None],
            ticks.Select(tick => tick.Cause).Distinct()
        );
        Assert.Equal(20, ticks[^1].Reading, 0.01);
    }
}
