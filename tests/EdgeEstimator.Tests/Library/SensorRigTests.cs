using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Library;

public sealed class SensorRigTests
{
    [Fact]
    public async Task Estimates_come_from_a_users_own_device_until_the_token_fires_and_the_chip_comes_back_by_itself()
    {
        using var chip = new EmulatedChip(SensorDevice.As5600) { Value = 90 };
        using var rig = SensorRig.OpenOnI2c(SensorDevice.As5600, chip.I2cDevice);
        using var stop = new CancellationTokenSource(Tool.Patience);
        bool wasGone = false;
        SensorEstimate last = default;
        await foreach (SensorEstimate estimate in rig.ReadEstimatesAsync(stop.Token))
        {
            Assert.False(stop.IsCancellationRequested);
            wasGone |= estimate is { Cause: MissingCause.BusError, IsStale: true };
            (chip.IsPlugged, last) = (wasGone, estimate);
            if (wasGone && estimate.Status == SampleStatus.Ok)
            {
                await stop.CancelAsync();
            }
        }

        Assert.True(wasGone);
        Assert.Equal(90, last.Position, 0.1);
    }

    [Fact]
    public async Task A_users_own_controller_gets_its_pins_back()
    {
        using var chip = new EmulatedChip(SensorDevice.Encoder);
        using (var rig = SensorRig.OpenOnGpio(SensorDevice.Encoder, chip.GpioController))
        {
            chip.Value = 25;
            Assert.Equal(
                25,
                (await rig.ReadEstimatesAsync().FirstAsync(estimate => estimate.Status == SampleStatus.Ok)).Reading
            );
            Assert.True(chip.GpioController.IsPinOpen(17));
        }

        Assert.False(chip.GpioController.IsPinOpen(17));
        chip.GpioController.OpenPin(17);
        Assert.Contains(
            "needs an I2cDevice",
            Assert.Throws<InputException>(() => SensorRig.OpenOnGpio(SensorDevice.As5600, chip.GpioController)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task On_simulated_time_no_estimate_is_lost_and_disposing_ends_the_reading()
    {
        var rig = SensorRig.Simulate(Model.Example("demo"), clock: new SimulatedClock());
        long ticks = 0;
        await foreach (SensorEstimate estimate in rig.ReadEstimatesAsync())
        {
            Assert.Equal(TimeSpan.FromMilliseconds(20 * ticks++), estimate.Time);
            if (ticks == 1000)
            {
                rig.Dispose();
            }
        }

        Assert.InRange(ticks, 1000, 1257);
    }

    [Fact]
    public void A_model_that_names_an_unknown_device_is_told_the_choices() =>
        Assert.Contains(
            "sensor.device cannot be \"vl53lox\". The choices are vl53l0x, as5600",
            Assert
                .Throws<InputException>(() =>
                    SensorRig.OpenAll(
                        Model.Parse(
                            Model
                                .ExampleText("hand")
                                .Replace("[sensor]", "[sensor]\ndevice = \"vl53lox\"", StringComparison.Ordinal)
                        )
                    )
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Telemetry_is_read_from_any_stream_with_its_losses_counted()
    {
        string[] sent = Tool.Run("run", "--fast", "--samples", "5000").Lines;
        var monitor = new TelemetryMonitor();
        using var stream = new MemoryStream(
            Encoding.ASCII.GetBytes(string.Join("\r\n", sent.Select((line, tick) => tick == 7 ? line[..^1] : line)))
        );
        List<TelemetryLine> lines = await TelemetryReader.ReadAllAsync(stream, monitor).ToListAsync();
        Assert.Equal(sent.Where((_, tick) => tick != 7), lines.Select(line => line.ToString()));
        Assert.Equal((1, 1), (monitor.Lost, monitor.Corrupt));
    }
}
