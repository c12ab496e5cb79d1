using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sensors;
using Iot.Device.Vl53L0X;

namespace EdgeEstimator.Tests.Sensors;

public sealed class Vl53l0xTests : IDisposable
{
    private readonly Bench _bench = new(SensorDevice.Vl53l0x);

    private EmulatedVl53l0x Chip => (EmulatedVl53l0x)_bench.Chip;

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_out_of_range_codes_are_no_target_and_leave_the_estimate_alone()
    {
        Tick[] ticks = [.. new double[] { 500, 8190, 8191, 502 }.Select(_bench.Step)];
        Assert.Equal(
            [MissingCause.None, MissingCause.NoTarget, MissingCause.NoTarget, MissingCause.None],
            ticks.Select(tick => tick.Cause)
        );
        Assert.All(ticks, tick => Assert.InRange(tick.Position, 500, 502));
    }

    [Fact]
    public void Only_a_complete_range_is_fused()
    {
        _bench.Steps(5, 500);
        for (int status = 0; status < 16; status++)
        {
            Chip.Status = status;
            Tick tick = _bench.Step(status == 11 ? 500 : 4);
            Assert.Equal(
                status switch
                {
                    11 => MissingCause.None,
                    4 or 6 or 9 => MissingCause.NoTarget,
                    _ => MissingCause.Invalid,
                },
                tick.Cause
            );
            Assert.Equal(500, tick.Position);
        }
    }

    [Fact]
    public void A_loop_faster_than_the_chip_fuses_each_sample_once()
    {
        using var bench = new Bench(SensorDevice.Vl53l0x, model =>
            model.Replace("40 ms", $"{Chip.SampleMicroseconds / 3} us", StringComparison.Ordinal)
        );
        bench.Step(500);
        Tick[] ticks = bench.Steps(90, 500);
        Assert.Equal(
            (30, 60),
            (
                ticks.Count(tick => tick.Status == SampleStatus.Ok),
                ticks.Count(tick => tick.Cause == MissingCause.NotReady)
            )
        );
    }

    [Fact]
    public void A_sample_that_could_not_be_cleared_is_still_used_only_once()
    {
        using var bench = new Bench(SensorDevice.Vl53l0x, model =>
            model.Replace("40 ms", "0.1 ms", StringComparison.Ordinal)
        );
        var chip = (EmulatedVl53l0x)bench.Chip;
        long clearing = chip.Transfers + 3;
        chip.BeforeTransfer = () => _ = chip.Transfers == clearing ? throw new IOException() : 0;
        Assert.Equal(
            [MissingCause.BusError, MissingCause.None, MissingCause.NotReady],
            bench.Steps(3, 500).Select(tick => tick.Cause)
        );
    }

    [Fact]
    public void A_chip_that_lost_power_between_two_ticks_is_set_up_again()
    {
        _bench.Steps(3, 500);
        Chip.IsPlugged = false;
        Chip.IsPlugged = true;
        Assert.Equal(
            [MissingCause.NotReady, MissingCause.Timeout, MissingCause.None],
            _bench.Steps(20, 500).Select(tick => tick.Cause).Distinct()
        );
    }

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    [InlineData(200)]
    public void A_set_up_that_a_glitch_cut_short_is_done_again(int transfers)
    {
        Chip.IsPlugged = false;
        _bench.Steps(5, 500);
        Chip.IsPlugged = true;
        long failing = Chip.Transfers + transfers;
        Chip.BeforeTransfer = () => _ = Chip.Transfers == failing ? throw new IOException() : 0;
        Assert.Equal(SampleStatus.Ok, _bench.Steps(50, 500)[^1].Status);
        Assert.InRange(Chip.Transfers, failing + 300, long.MaxValue);
    }

    [Fact]
    public void The_set_up_starts_ranging_and_selects_2_8_volt_signals()
    {
        var pad = new byte[1];
        Assert.True(new I2cRegisters(Chip).TryRead(0x89, pad, 1));
        Assert.Equal((true, 1), (Chip.IsRanging, pad[0] & 1));
    }

    [Theory]
    [InlineData("long-range", 12, 18, 14, 33_000, MissingCause.None)]
    [InlineData("default", 32, 14, 10, 33_000, MissingCause.NoTarget)]
    [InlineData("high-speed", 32, 14, 10, 20_000, MissingCause.NoTarget)]
    public void A_mode_sets_the_registers_of_STs_profile(
        string mode,
        int signalLimit,
        int prePulse,
        int finalPulse,
        long budget,
        MissingCause far
    )
    {
        using var bench = new Bench(SensorDevice.Vl53l0x, model =>
            model.Replace("mode = \"long-range\"", $"mode = \"{mode}\"", StringComparison.Ordinal)
        );
        var chip = (EmulatedVl53l0x)bench.Chip;
        Assert.Equal((500, far), (bench.Step(500).Reading, bench.Step(1500).Cause));
        int Register(byte number)
        {
            var value = new byte[1];
            chip.WriteRead([number], value);
            return value[0];
        }

        Assert.Equal(
            (signalLimit, prePulse, finalPulse),
            (Register(0x45), 2 * (Register(0x50) + 1), 2 * (Register(0x70) + 1))
        );
        Assert.InRange(chip.SampleMicroseconds, 0.97 * budget, (mode == "high-speed" ? 1 : 1.06) * budget);
    }

    [Fact]
    public void A_chip_that_is_still_ranging_is_stopped_first_and_a_failed_calibration_is_tried_again()
    {
        using var chip = new EmulatedChip(SensorDevice.Vl53l0x);
        var inside = (EmulatedVl53l0x)chip.Chip;
        SensorRig.OpenOnI2c(SensorDevice.Vl53l0x, chip.I2cDevice).Dispose();
        Assert.True(inside.IsRanging);
        inside.FailingCalibrations = 1;
        SensorRig.OpenOnI2c(SensorDevice.Vl53l0x, chip.I2cDevice).Dispose();
        Assert.Equal((true, false), (inside.IsRanging, inside.WasDisturbed));

        inside.FailingCalibrations = 3;
        Assert.Matches(
            "^Cannot set the vl53l0x up: .*calibration",
            Assert.Throws<IOException>(() => SensorRig.OpenOnI2c(SensorDevice.Vl53l0x, chip.I2cDevice)).Message
        );
    }

    [Fact]
    public void Another_chip_at_the_address_is_not_set_up()
    {
        var clock = new SimulatedClock();
        using var other = new EmulatedAds1115(clock, 0);
        Assert.False(
            new Vl53l0xChip(new I2cRegisters(other), clock, default, () =>
                Assert.Fail("It was taken for a VL53L0X.")
            ).TryStart()
        );
    }

    [Fact]
    public void The_stock_binding_reads_the_same_distance_from_the_emulated_chip()
    {
        double ours = _bench.Step(1234).Reading;
        using var binding = new Vl53L0X(Chip, shouldDispose: false);
        Assert.Equal([1234, 1234], new[] { ours, binding.GetDistanceOnce() });
    }
}
