using System.IO.Compression;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;
using UnitsNet;

namespace EdgeEstimator.Tests.Library;

/// <summary>Uses of the library that stray from the samples.</summary>
public sealed class AwkwardUseTests
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);

    private static double[] Readings => [.. Enumerable.Range(0, 300).Select(row => 400.0 + (row * 7 % 5))];

    [Fact]
    public void Failure_codes_and_the_ends_of_a_range_survive_the_conversion_of_units()
    {
        var filter = QuantityFilter.ForLength(
            new ModelBuilder(Period)
            {
                Unit = "mm",
                FailureCodes = [8190, 819],
                Range = (0, 8191),
            }.Build()
        );
        Assert.Equal(
            [SampleStatus.Missing, SampleStatus.Missing, SampleStatus.Ok],
            new[] { 8190, 819, 8191 }.Select(millimetres => filter.Update(Length.FromMillimeters(millimetres)).Status)
        );
    }

    [Fact]
    public void A_model_that_is_fitted_to_an_array_can_filter_lengths()
    {
        var filter = QuantityFilter.ForLength(Model.Fit(Readings, Period, new FitOptions { Unit = "mm" }).Model);
        Assert.Equal(40, filter.Update(Length.FromCentimeters(40)).Position.Centimeters, 0.01);
    }

    [Theory]
    [InlineData("demo")]
    [InlineData("hand")]
    public void Staleness_goes_by_time_and_no_innovation_claims_to_be_exact(string example)
    {
        var tracker = new Tracker(Model.Example(example));
        foreach (double reading in Readings)
        {
            tracker.Update(reading, Period);
            Assert.NotEqual(0, tracker.Innovation().Deviation);
        }

        int milliseconds = 0;
        for (; !tracker.IsStale; milliseconds++)
        {
            tracker.Update(double.NaN, TimeSpan.FromMilliseconds(1));
        }

        Assert.InRange(milliseconds, 1000, 1001);
    }

    [Fact]
    public void A_log_that_has_been_read_says_so()
    {
        using var scratch = new Scratch();
        using var log = LogReader.Open(scratch.Write("log.csv", string.Join('\n', Readings)));
        Model model = Model.FitLog(log).Model;
        Assert.Throws<InvalidOperationException>(() => new Replay(model, log).ToList());
        Assert.Throws<InvalidOperationException>(() => Model.FitLog(log));
    }

    [Fact]
    public async Task An_error_of_the_stream_reaches_the_reader()
    {
        using var broken = new GZipStream(
            new MemoryStream([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]),
            CompressionMode.Decompress
        );
        await Assert.ThrowsAsync<InvalidDataException>(async () =>
            await TelemetryReader.ReadAllAsync(broken).CountAsync()
        );
    }

    [Fact]
    public void One_I2c_device_is_not_taken_for_two_chips()
    {
        using var chip = new EmulatedChip(SensorDevice.Vl53l0x);
        Model two = new ModelBuilder(Period)
        {
            Unit = "mm",
            ["sensor2.noise"] = 3,
            ["sensor2.address"] = (byte)0x30,
        }.Build();
        Assert.Contains(
            "several chips",
            Assert.Throws<InputException>(() => SensorRig.OpenOnI2c(SensorDevice.Vl53l0x, chip.I2cDevice, two)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("class")]
    [InlineData("Estimator")]
    public void A_class_that_would_not_compile_is_refused(string name) =>
        Assert.Throws<InputException>(() => SourceFile.Emit(Model.Example("demo"), name));
}
