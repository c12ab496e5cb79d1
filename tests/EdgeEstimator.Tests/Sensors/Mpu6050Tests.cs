using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sensors;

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

    [Theory]
    [InlineData(0x68, 0)]
    [InlineData(0x70, 4)]
    [InlineData(0x71, 4)]
    [InlineData(0x73, 4)]
    [InlineData(0x74, 4)]
    [InlineData(0x98, 4)]
    public void Its_kin_give_six_axes_and_have_their_accelerometer_filtered(byte id, byte filter)
    {
        var clock = new SimulatedClock();
        using var chip = new EmulatedMpu6050(clock) { SensesAllAxes = true, Id = id };
        var driver = new Mpu6050Chip(new I2cRegisters(chip), clock) { ReadsAllAxes = true };
        double[] sensed = [1, -60, 9, 1900, -20, 2500],
            read = new double[6];
        Array.ForEach([0, 1, 2, 3, 4, 5], axis => chip.Sense(axis, sensed[axis]));
        Assert.True(driver.TryStart());
        clock.Microseconds += 60_000;
        Assert.Equal(MissingCause.None, driver.Read(read, long.MaxValue));
        Assert.Equal([1, -60, 9, 1900, -20, 2000], read, (wanted, given) => Math.Abs(wanted - given) < 0.07);
        byte[] settings = new byte[3];
        chip.WriteRead([0x1B], settings);
        Assert.Equal([0x18, 0x10, filter], settings);
    }

    [Fact]
    public void Any_other_id_is_named()
    {
        var clock = new SimulatedClock();
        using var chip = new EmulatedMpu6050(clock) { Id = 0xEA };
        Assert.Contains(
            "its id is 0xEA",
            Assert
                .Throws<IOException>(() =>
                    new WiredSensor(SensorDevice.Mpu6050, new Wiring(), new BorrowedBuses(chip, null), clock)
                )
                .Message,
            StringComparison.Ordinal
        );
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
