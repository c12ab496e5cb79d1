using EdgeEstimator.Cli;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Logs;

/// <summary>No file is destroyed, no line is lost in silence, and nothing aborts.</summary>
public sealed class NothingLostTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public void A_recording_behind_a_link_is_kept()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege there.");
        _scratch.Write("monday.csv", "precious");
        File.CreateSymbolicLink(_scratch.PathOf("latest.csv"), "monday.csv");
        Assert.Equal(
            0,
            Tool.Run("run", "--fast", "--samples", "5", "--record", _scratch.PathOf("latest.csv")).ExitCode
        );
        Assert.Equal("precious", File.ReadAllText(_scratch.PathOf("monday.1.csv")));
        Assert.Equal(6, File.ReadAllLines(_scratch.PathOf("latest.csv")).Length);
    }

    [SkippableFact]
    public void So_is_one_that_a_link_in_a_linked_folder_leads_up_to()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege there.");
        Directory.CreateDirectory(_scratch.PathOf("real/sub"));
        _scratch.Write("real/monday.csv", "precious");
        File.CreateSymbolicLink(_scratch.PathOf("real/sub/latest.csv"), "../monday.csv");
        Directory.CreateSymbolicLink(_scratch.PathOf("short"), "real/sub");
        Tool.Run("run", "--fast", "--samples", "5", "--record", _scratch.PathOf("short/latest.csv"));
        Assert.Equal("precious", File.ReadAllText(_scratch.PathOf("real/monday.1.csv")));
    }

    [Fact]
    public void A_hand_written_class_is_kept_and_a_generated_one_is_replaced()
    {
        string path = _scratch.Write("Arm.cs", "class Mine { }");
        Assert.Contains(
            "is kept as",
            Tool.Run("design", "demo", "--emit-csharp", path).Error,
            StringComparison.Ordinal
        );
        Tool.Run("design", "hand", "--emit-csharp", path);
        Assert.Equal(["Arm.1.cs", "Arm.cs"], Directory.GetFiles(_scratch.Folder).Select(Path.GetFileName).Order());
        Assert.Equal("class Mine { }", File.ReadAllText(_scratch.PathOf("Arm.1.cs")));
    }

    [Theory]
    [InlineData("period = [\"#\", ", "[")]
    [InlineData("period = ", "{a=")]
    public void Deep_brackets_are_an_error_of_the_model(string start, string bracket) =>
        Assert.Contains(
            "nested too deep",
            Assert
                .Throws<InputException>(() => Model.Parse(start + string.Concat(Enumerable.Repeat(bracket, 50_000))))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_spooled_list_keeps_changes_made_in_any_order()
    {
        using var list = new SpooledList<double[]>(
            (writer, item) => writer.Pack(item),
            reader => reader.Unpack(new double[1]),
            pageLength: 7
        );
        double[] expected = [.. Enumerable.Range(0, 200).Select(index => (double)index)];
        Array.ForEach(expected, value => list.Add([value]));
        var random = new Random(1);
        for (int change = 0; change < 1000; change++)
        {
            int index = random.Next(expected.Length);
            Assert.Equal(expected[index], list[index][0]);
            list[index][0] = expected[index] = change;
        }

        Assert.Equal(expected, list.Select(item => item[0]));
    }

    [SkippableTheory]
    [InlineData("demo")]
    [InlineData("hand")]
    public void A_long_log_is_smoothed_in_a_heap_that_could_not_hold_it(string model)
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string log = _scratch.Write(
            "long.csv",
            string.Concat(Enumerable.Range(0, 200_000).Select(row => $"{500 + (row * 7 % 5)}\n"))
        );
        ToolResult result = Tool.Finish(
            Tool.StartProgram(
                "sh",
                "-c",
                "DOTNET_GCHeapHardLimit=0x2800000 dotnet \"$0\" replay \"$1\" --model $2 --smooth | wc -l",
                Tool.Assembly,
                log,
                model
            )
        );
        Assert.Equal("200001", result.Output.Trim());
    }

    [Fact]
    public void Lines_with_digits_that_are_not_read_are_the_last_thing_said()
    {
        string Lines(string label) =>
            string.Concat(Enumerable.Range(0, 600).Select(row => $"{label}: {500 + (row % 5)}\n"));
        ToolResult result = Tool.Run(
            "replay",
            _scratch.Write("log", Lines("Range") + Lines("Distance")),
            "--model",
            "demo"
        );
        Assert.Matches(
            "\n\\*\\*\\* WARNING: 600 lines have digits that were not read, such as line 601: \"Distance: 500\"[^\n]*\n$",
            result.Error
        );
    }

    [SkippableFact]
    public void One_error_asks_for_everything_with_a_command_that_runs_as_it_is_pasted()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string log = _scratch.Write(
            "it's a log",
            "gps_time\tstamp\tx $(false) y\tz\n"
                + string.Concat(
                    Enumerable.Range(1, 30).Select(row => $"{row}\t{row + 5}\t1,{100 + row}\t1,{200 + (row % 7)}\n")
                )
        );
        string error = Tool.Run("replay", log, "--model", "demo").Error;
        Assert.All(["with --time", "with --value", "with --decimal"], advice =>
            Assert.Contains(advice, error, StringComparison.Ordinal)
        );
        string command = error
            .TrimEnd()
            .Split('\n')[^1]
            .Replace("  edge-estimator", "dotnet \"$0\"", StringComparison.Ordinal);
        Assert.EndsWith(
            ",1.101",
            Tool.Finish(Tool.StartProgram("sh", "-c", command, Tool.Assembly)).Lines[1],
            StringComparison.Ordinal
        );
        Assert.Equal("\"x  (false) y\"", PastedCommand.Quote("x $(false) y", forWindows: true));
    }
}
