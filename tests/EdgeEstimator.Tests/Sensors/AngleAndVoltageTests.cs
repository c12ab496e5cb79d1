using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Sensors;
using Iot.Device.Ads1115;

namespace EdgeEstimator.Tests.Sensors;

/// <summary>The AS5600 and the ADS1115.</summary>
public sealed class AngleAndVoltageTests
{
    [Fact]
    public void An_angle_is_followed_through_zero_and_a_missing_magnet_is_no_target()
    {
        using var bench = new Bench(SensorDevice.As5600);
        for (double angle = 350; angle < 370; angle++)
        {
            Tick tick = bench.Step(angle);
            Assert.Equal(SampleStatus.Ok, tick.Status);
            Assert.Equal(angle % 360, tick.Reading, tolerance: 0.044);
        }

        Assert.Equal(MissingCause.NoTarget, bench.Step(double.NaN).Cause);
    }

    [Theory]
    [InlineData(0x20, 0x08, 0x00, MissingCause.None, 180)]
    [InlineData(0x30, 0x0F, 0xFF, MissingCause.None, 359.912109375)]
    [InlineData(0x10, 0x08, 0x00, MissingCause.NoTarget, double.NaN)]
    [InlineData(0xFF, 0xFF, 0xFF, MissingCause.Invalid, double.NaN)]
    public void The_AS5600s_registers_are_read_as_its_datasheet_says(
        byte status,
        byte high,
        byte low,
        MissingCause cause,
        double degrees
    )
    {
        double[] reading = [double.NaN];
        var chip = new As5600Chip(new FixedRegisters(new() { [0x0B] = [status], [0x0C] = [high, low] }));
        Assert.Equal((cause, degrees), (chip.Read(reading, 0), reading[0]));
    }

    [Theory]
    [InlineData(0, 1.65)]
    [InlineData(1, -0.05)]
    [InlineData(3, 3.3)]
    public void A_voltage_is_what_the_stock_binding_reads_on_the_same_input(int channel, double volts)
    {
        using var bench = new Bench(SensorDevice.Ads1115, model =>
            model.Replace("channel = 0", $"channel = {channel}", StringComparison.Ordinal)
        );
        double ours = bench.Step(volts).Reading;
        var chip = (EmulatedAds1115)bench.Chip;
        chip.BeforeTransfer = () => bench.Clock.Microseconds += 1000;
        using var binding = new Ads1115(
            chip,
            InputMultiplexer.AIN0 + channel,
            MeasuringRange.FS4096,
            DataRate.SPS475,
            DeviceMode.PowerDown
        );
        Assert.Equal(volts, ours, tolerance: 1e-9);
        Assert.Equal(binding.ReadRaw() * 125e-6, ours, tolerance: 1e-9);
    }

    [Fact]
    public void A_clipped_voltage_is_out_of_range_and_a_hung_conversion_times_out()
    {
        using var bench = new Bench(SensorDevice.Ads1115);
        Tick clipped = bench.Step(5);
        Assert.Equal((MissingCause.OutOfRange, double.NaN), (clipped.Cause, clipped.Reading));
        ((EmulatedAds1115)bench.Chip).IsHung = true;
        Assert.Equal([MissingCause.NotReady, MissingCause.Timeout], bench.Steps(2, 1).Select(tick => tick.Cause));
    }

    [Fact]
    public void A_converter_that_lost_power_in_a_conversion_does_not_read_zero_volts()
    {
        using var bench = new Bench(SensorDevice.Ads1115);
        var chip = (EmulatedAds1115)bench.Chip;
        long collecting = chip.Transfers + 2;
        chip.BeforeTransfer = () =>
        {
            chip.IsPlugged = chip.Transfers != collecting;
            chip.IsPlugged = true;
        };
        Assert.Equal(
            [(MissingCause.BusError, double.NaN), (MissingCause.None, 2)],
            bench.Steps(2, 2).Select(tick => (tick.Cause, tick.Reading))
        );
    }

    [Fact]
    public void A_loop_faster_than_the_converter_keeps_its_deadlines_and_gets_each_conversion_once()
    {
        using var bench = new Bench(SensorDevice.Ads1115, model =>
            model.Replace("20 ms", "1 ms", StringComparison.Ordinal)
        );
        Tick[] ticks = bench.Steps(90, 2);
        Assert.Equal(
            (30, 60),
            (
                ticks.Count(tick => tick.Status == SampleStatus.Ok),
                ticks.Count(tick => tick.Cause == MissingCause.NotReady)
            )
        );
        Assert.All(ticks, tick => Assert.InRange(tick.Duration, 0, 750));
    }

    private sealed class FixedRegisters(Dictionary<byte, byte[]> values) : IRegisters
    {
        public bool TryRead(byte first, byte[] buffer, int count) => values[first].AsSpan(0, count).TryCopyTo(buffer);

        public bool TryWrite(byte[] message) => false;
    }
}
