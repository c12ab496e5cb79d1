using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Sensors;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Sensors;

public sealed class RecoveryTests
{
    [Theory]
    [InlineData("Vl53l0x", 500)]
    [InlineData("As5600", 90)]
    [InlineData("Ads1115", 2)]
    public void An_unplugged_chip_is_missing_on_time_and_resumes_when_it_is_back(string device, double value)
    {
        using var bench = new Bench(SensorDevice.Find(device)!);
        bench.Steps(5, value);
        bench.Chip.IsPlugged = false;
        Assert.All(bench.Steps(500, value), tick =>
            Assert.Equal(new Tick(double.NaN, SampleStatus.Missing, MissingCause.BusError, value, 0, 0), tick)
        );

        bench.Chip.IsPlugged = true;
        Tick last = bench.Steps((int)(2_200_000 / bench.Model.Info.PeriodMicroseconds), value)[^1];
        Assert.Equal((SampleStatus.Ok, value), (last.Status, last.Reading));
    }

    [Fact]
    public void The_pause_between_tries_doubles_up_to_two_seconds()
    {
        using var bench = new Bench(SensorDevice.As5600);
        var chip = (EmulatedAs5600)bench.Chip;
        bench.Steps(10, 90);
        var tries = new List<long>();
        chip.IsPlugged = false;
        chip.BeforeTransfer = () => tries.Add(bench.Clock.Microseconds / 1000);
        bench.Steps(400, 90);

        // The loop's own three come first, and the first try follows at once.
        Assert.Equal(
            [20, 20, 0, 100, 200, 400, 800, 1600, 2000, 2000],
            tries.Zip(tries.Skip(1), (first, second) => second - first)
        );
    }

    [Fact]
    public void A_set_up_that_throws_leaves_the_chip_down()
    {
        using var bench = new Bench(SensorDevice.As5600);
        ((EmulatedAs5600)bench.Chip).BeforeTransfer = () => throw new InvalidOperationException();
        Assert.All(bench.Steps(3, 90), tick => Assert.Equal(MissingCause.BusError, tick.Cause));
        Assert.False(bench.Wired.Chips[0].Sensor.IsUp);
    }

    [Fact]
    public void A_glitch_costs_one_sample_and_a_jammed_bus_holds_the_loop_only_once()
    {
        using var bench = new Bench(SensorDevice.As5600);
        var chip = (EmulatedAs5600)bench.Chip;
        double[] reading = [double.NaN];
        chip.Sense(90);
        chip.BeforeTransfer = () => throw new IOException();
        Assert.Equal(
            (MissingCause.BusError, true),
            (bench.Wired.Sensor.Read(reading, bench.Clock.Microseconds + 1000), bench.Wired.Chips[0].Sensor.IsUp)
        );

        chip.BeforeTransfer = () =>
        {
            bench.Clock.Microseconds += 1_000_000;
            throw new IOException();
        };
        Assert.Equal(
            (MissingCause.BusError, false),
            (bench.Wired.Sensor.Read(reading, bench.Clock.Microseconds + 1000), bench.Wired.Chips[0].Sensor.IsUp)
        );
    }

    [Fact]
    public void Reads_go_on_while_the_other_thread_is_stuck_in_a_set_up()
    {
        using var chip = new SlowChip();
        using var back = new SemaphoreSlim(0);
        var sensor = new RecoveringSensor(chip, new SimulatedClock());
        var tender = new Thread(() => sensor.TendUntilStopped(() => back.Release())) { IsBackground = true };
        tender.Start();
        double[] reading = [double.NaN];

        Assert.True(chip.Entered.Wait(Tool.Patience));
        Assert.Equal((MissingCause.BusError, double.NaN), (sensor.Read(reading, 0), reading[0]));
        chip.MayFinish.Set();
        Assert.True(back.Wait(Tool.Patience));
        Assert.Equal((MissingCause.None, 10), (sensor.Read(reading, 0), reading[0]));
        sensor.StopTending();
        Assert.True(tender.Join(Tool.Patience));
    }

    [Theory]
    [InlineData("Vl53l0x", 500)]
    [InlineData("As5600", 90)]
    [InlineData("Ads1115", 2)]
    [InlineData("Hcsr04", 100)]
    [InlineData("Encoder", 1000)]
    [InlineData("Mpu6050", 30)]
    public void A_tick_allocates_nothing_with_or_without_a_target(string device, double value)
    {
        using var bench = new Bench(SensorDevice.Find(device)!);
        long allocated = 0,
            read = 0;
        for (int tick = 0; tick < 120; tick++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            read += double.IsNaN(bench.Step(tick % 10 == 9 ? double.NaN : value * (1 + (tick / 200.0))).Reading)
                ? 0
                : 1;
            allocated += tick < 20 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal((0, true), (allocated, read > 100));
    }

    private sealed class SlowChip : IChip, IDisposable
    {
        public ManualResetEventSlim Entered { get; } = new();

        public ManualResetEventSlim MayFinish { get; } = new();

        public bool TryStart()
        {
            Entered.Set();
            return MayFinish.Wait(Tool.Patience);
        }

        public MissingCause Read(double[] readings, long deadlineMicroseconds)
        {
            readings[0] = 10;
            return MissingCause.None;
        }

        public void Dispose()
        {
            Entered.Dispose();
            MayFinish.Dispose();
        }
    }
}
