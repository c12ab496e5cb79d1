using EdgeEstimator.Design;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Devices.Hil;
using EdgeEstimator.Firmware;
using EdgeEstimator.Generated;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Hil;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Esp32;

/// <summary>The portable part of the ESP32 firmware, on .NET and on the nanoFramework interpreter.</summary>
public sealed class FirmwareTests
{
    private static readonly Model Demo = Model.Example(ExampleModels.Demo);

    private static IEnumerable<string> PortableSources =>
        Directory
            .GetFiles(Repository.PathOf("hardware/esp32/Application"))
            .Concat(
                new[]
                {
                    "hardware/esp32/Settings.cs",
                    "hardware/esp32/Model.g.cs",
                    "tests/EdgeEstimator.Tests/Esp32/ScriptedBoard.cs",
                }.Select(Repository.PathOf)
            )
            .Select(File.ReadAllText);

    [Fact]
    public void The_simulated_sensor_is_tracked_on_time_and_no_write_blocks()
    {
        var board = new ScriptedBoard("", 0);
        TelemetryLine[] lines = Parse(board.Run(Source.Simulated, 150));
        Assert.Equal(Enumerable.Range(0, 150), lines.Select(line => (int)line.Sequence));
        Assert.All(lines, line => Assert.InRange(Math.Round(line.Time * 1e6) - (line.Sequence * 20_000), 0, 1000));
        Assert.All(lines[10..], line =>
            Assert.Equal(500 + (100 * Math.Sin(0.03 * (line.Sequence + 1))), line.Number("position"), tolerance: 10)
        );
        Assert.Equal(
            [SampleStatus.Ok, SampleStatus.Missing, SampleStatus.Rejected],
            lines.Select(line => line.Status).Distinct().Order()
        );
        Assert.Equal(0, board.BlockedWrites);
    }

    [Theory]
    [InlineData("Vl53l0x", 500)]
    [InlineData("As5600", 90)]
    [InlineData("Encoder", 40)]
    public void Each_sensor_reaches_the_uart(string source, double value) =>
        Assert.Equal(
            Enumerable.Repeat(value, 5),
            Parse(new ScriptedBoard("", 0).Run(Enum.Parse<Source>(source), 5)).Select(line => line.Number("position"))
        );

    [Fact]
    public void After_an_exception_it_says_so_and_carries_on_with_the_same_sequence()
    {
        string[] sent = new ScriptedBoard("", failingWrite: 4).Run(Source.Simulated, 20).Split('\n');
        Assert.Single(sent, "# error: IOException injected");
        Assert.Equal(
            Enumerable.Range(0, 21),
            sent.Select(line => TelemetryLine.Parse(line)).OfType<TelemetryLine>().Select(line => (int)line.Sequence)
        );
    }

    [Fact]
    public void An_exception_while_starting_or_while_reporting_one_does_not_end_it()
    {
        var board = new ScriptedBoard("", failingWrite: 1);
        int tries = 0;
        new Supervisor(board, [Source.Simulated], () =>
            ++tries < 3 ? throw new InvalidOperationException("no memory") : new ModelFilter()
        ).Run(3);
        Assert.Matches("^(# error: .*\n){3}(seq=.*\n){3}$", board.Sent);
    }

    [Fact]
    public void A_uart_too_slow_for_the_lines_drops_whole_ones_and_never_blocks()
    {
        var board = new ScriptedBoard("", 0);
        var queue = new UartQueue(board, Settings.Baud, 500);
        string[] lines = [.. Enumerable.Range(0, 300).Select(k => $"{k} {new string('x', k % 200)}\n")];
        string[] taken = [.. lines.Where(line => queue.TryWrite([.. line.Select(c => (byte)c)], line.Length))];
        while (!queue.IsEmpty)
        {
            queue.Pump();
        }

        Assert.InRange(taken.Length, 20, 100);
        Assert.Equal((string.Concat(taken), 0), (board.Sent, board.BlockedWrites));
    }

    [Fact]
    public void It_compiles_against_CoreLibrary_and_its_own_part_of_a_tick_allocates_nothing()
    {
        using var inspector = new AllocationInspector(NanoClr.Compile(PortableSources));
        Assert.All(inspector.FindAllocations("SamplingLoop.Run", "UartQueue.Pump"), finding =>
            Assert.Matches(@"^\S+ \S+ScriptedBoard::", finding)
        );
        Assert.All(["BoardClock::WaitUntil", "DemoSensor::Uniform", "Vl53l0xChip::Read"], name =>
            Assert.Contains(inspector.Reached, method => method.Contains(name, StringComparison.Ordinal))
        );
    }

    [SkippableFact]
    public void On_nanoCLR_every_source_sends_what_it_sends_on_dotnet_and_an_exception_is_survived()
    {
        NanoClr.SkipUnlessInstalled();
        (Source Source, int Samples, int FailingWrite)[] runs =
        [
            (Source.Simulated, 100, 30),
            (Source.Vl53l0x, 5, 0),
            (Source.As5600, 5, 0),
            (Source.Encoder, 5, 0),
        ];
        string[] expected =
        [
            .. runs.SelectMany(run =>
                new ScriptedBoard("", run.FailingWrite)
                    .Run(run.Source, run.Samples)
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            ),
        ];
        string[] printed = NanoClr.Run(
            string.Join("; ", runs.Select(run => RunOnNanoClr("", run.FailingWrite, run.Source, run.Samples))),
            PortableSources
        );
        Assert.Equal(["error: IOException injected", .. expected], printed);
    }

    [SkippableFact]
    public void On_nanoCLR_it_answers_the_host_with_the_bits_of_the_general_filter()
    {
        NanoClr.SkipUnlessInstalled();
        string requests =
            "noise\n"
            + CapturedLines.Frame('H', 0xFFFFFFF0)
            + string.Concat(
                HilSamples
                    .Simulated(new SimulatedWorld(Demo))
                    .Take(100)
                    .Select((sample, k) => CapturedLines.Frame('S', 0xFFFFFFF0 + (uint)k, sample.Readings))
            );
        Assert.Equal(
            CapturedLines.AnswersOf(Demo.CreateEstimator(), requests).Select(line => line.TrimEnd()),
            NanoClr.Run(RunOnNanoClr(requests, 0, Source.HardwareInTheLoop, 100), PortableSources)
        );
    }

    [SkippableFact]
    public void On_nanoCLR_it_runs_an_adaptive_model_with_the_hosts_bits()
    {
        NanoClr.SkipUnlessInstalled();
        Model model = Adaptive.Scene.Adaptive();
        double[] readings = Adaptive
            .Scene.Of(TargetMotion.Mixed, "spikes=0.05,loss=0.05,echoes=0.05,stuck=0.05,bursts=0.05", rows: 80)
            .Readings;
        string requests =
            CapturedLines.Frame('H', 0)
            + string.Concat(readings.Select((reading, k) => CapturedLines.Frame('S', (uint)k, [reading])));
        IEnumerable<string> sources = PortableSources.Select(source =>
            source.Contains("<auto-generated>", StringComparison.Ordinal)
                ? SourceFile.Emit(model, "ModelFilter")
                : source
        );
        Assert.Equal(
            CapturedLines.AnswersOf(model.CreateEstimator(), requests).Select(line => line.TrimEnd()),
            NanoClr.Run(RunOnNanoClr(requests, 0, Source.HardwareInTheLoop, readings.Length), sources)
        );
    }

    [SkippableFact]
    public void All_six_axes_give_roll_and_pitch_and_nanoCLR_sends_the_same()
    {
        Model model = Model.Example("imu");
        string[] sent = new ScriptedBoard("", 0)
            .Run([Source.Mpu6050Imu], 20, model.CreateEstimator)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Matches("reading4=3.90625 .* roll=4[56].* status=ok", sent[^1]);
        NanoClr.SkipUnlessInstalled();
        const string Run =
            "new EdgeEstimator.Tests.Esp32.ScriptedBoard(\"\", 0).Run(new[] { EdgeEstimator.Firmware.Source.Mpu6050Imu }, 20, () => new EdgeEstimator.Generated.Tilt())";
        Assert.Equal(
            sent,
            NanoClr.Run(
                $"foreach (string line in {Run}.Split('\\n')) System.Console.WriteLine(line)",
                [.. PortableSources, SourceFile.Emit(model, "Tilt")]
            )
        );
    }

    [SkippableTheory]
    [InlineData("mpu6050", "Mpu6050Tilt", "Mpu6050Rate", "reading1=45.0000 reading2=1.95313")]
    [InlineData("two-rangers", "Vl53l0x", "Encoder", "reading1=500.000 reading2=40.0000")]
    public void Several_sources_are_read_in_one_tick_and_nanoCLR_sends_the_same(
        string example,
        string first,
        string second,
        string readings
    )
    {
        Model model = Family.Examples.Load(example);
        string[] sent = new ScriptedBoard("", 0)
            .Run([Enum.Parse<Source>(first), Enum.Parse<Source>(second)], 20, model.CreateEstimator)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Matches($"{readings} .* status1=ok status2=ok", sent[^1]);
        NanoClr.SkipUnlessInstalled();
        string run =
            $"new EdgeEstimator.Tests.Esp32.ScriptedBoard(\"\", 0).Run(new[] {{ EdgeEstimator.Firmware.Source.{first}, EdgeEstimator.Firmware.Source.{second} }}, 20, () => new EdgeEstimator.Generated.TestFilter())";
        Assert.Equal(
            sent,
            NanoClr.Run(
                $"foreach (string line in {run}.Split('\\n')) System.Console.WriteLine(line)",
                [.. PortableSources, SourceFile.Emit(model, "TestFilter")]
            )
        );
    }

    [SkippableFact]
    public void On_nanoCLR_a_sensor_that_is_plugged_in_late_is_picked_up_by_the_other_thread()
    {
        NanoClr.SkipUnlessInstalled();
        string printed = string.Join(
            '\n',
            NanoClr.Run(RunOnNanoClr("", 0, Source.Vl53l0x, 60, unpluggedUntil: 200_000), PortableSources)
        );
        Assert.Matches(
            "^# the sensor does not answer.*(\n.*reading=nan.*cause=bus-error.*){10,}(\n.*reading=500.000.*status=ok.*)+$",
            printed
        );
    }

    private static string RunOnNanoClr(
        string input,
        int failingWrite,
        Source source,
        int samples,
        int unpluggedUntil = 0
    ) =>
        $"foreach (string line in new EdgeEstimator.Tests.Esp32.ScriptedBoard(\"{input.Replace("\n", "\\n", StringComparison.Ordinal)}\", {failingWrite})"
        + $" {{ UnpluggedUntil = {unpluggedUntil} }}.Run(EdgeEstimator.Firmware.Source.{source}, {samples}).Split('\\n')) System.Console.WriteLine(line)";

    private static TelemetryLine[] Parse(string sent) =>
        [.. sent.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => TelemetryLine.Parse(line)!)];
}
