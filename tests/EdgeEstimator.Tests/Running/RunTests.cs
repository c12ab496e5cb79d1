using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Running;

/// <summary>The run command on its simulated sensor, as a process.</summary>
public sealed class RunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Kilohertz =>
        _scratch.Write(
            "fast.toml",
            """
            period = "1 ms"
            plant.kind = "constant-velocity"
            sensor.noise = "3 mm"
            """
        );

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void With_no_model_it_shows_every_status_of_a_faulty_sensor()
    {
        ToolResult result = Tool.Run("run", "--samples", "1000", "--fast");
        Assert.Equal(Enumerable.Range(0, 1000), result.Lines.Select(SequenceOfWholeLine));
        Assert.All(["status=ok", "status=missing cause=timeout", "status=rejected"], status =>
            Assert.Contains(status, result.Output, StringComparison.Ordinal)
        );
        Assert.Matches(@"1000 samples: \d+ ok.* 0 lines dropped", result.Error);
    }

    [SkippableFact]
    public void The_stream_is_read_from_a_pseudo_terminal()
    {
        using var terminal = new PseudoTerminal();
        Process run = Tool.Start("run", "--port", terminal.Path, "--samples", "25");
        string[] lines = terminal.Read(25, Tool.Patience).Split('\n');
        ToolResult result = Tool.Finish(run);
        Assert.Equal((0, "", ""), (result.ExitCode, result.Output, lines[^1]));
        Assert.Equal(Enumerable.Range(0, 25), lines[..^1].Select(SequenceOfWholeLine));
    }

    [SkippableFact]
    public void With_nobody_reading_every_tick_runs_and_whole_lines_are_dropped_and_counted()
    {
        using var terminal = new PseudoTerminal();
        ToolResult result = Tool.Run("run", "--model", Kilohertz, "--port", terminal.Path, "--samples", "2000");
        Assert.Equal(0, result.ExitCode);
        Assert.Contains("2000 samples", result.Error, StringComparison.Ordinal);

        // The write that blocked may have got some of its lines through, and torn the last.
        string[] lines = terminal.Read(int.MaxValue, TimeSpan.FromSeconds(0.5)).Split('\n')[..^1];
        int dropped = int.Parse(
            Regex.Match(result.Error, @"(\d+) lines dropped").Groups[1].Value,
            CultureInfo.InvariantCulture
        );
        int[] sequence = [.. lines.Select(SequenceOfWholeLine)];
        Assert.Equal(sequence.Order().Distinct(), sequence);
        Assert.InRange(dropped, 1000, 1990);
        Assert.InRange(lines.Length + dropped, 2000, 2003);
    }

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public void A_signal_stops_it_cleanly(string signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It sends POSIX signals with GNU env and kill.");
        string log = _scratch.PathOf("log.csv");

        // A shell starts background jobs with Ctrl-C ignored, and their children inherit that.
        Process run = Tool.StartProgram("env", "--default-signal=INT", "dotnet", Tool.Assembly, "run", "--record", log);
        string first = run.StandardOutput.ReadLine()!;
        Tool.Finish(Tool.StartProgram("sh", "-c", $"kill -{signal} {run.Id}"));
        ToolResult result = Tool.Finish(run);
        int[] sequence = [.. result.Lines.Prepend(first).Select(SequenceOfWholeLine)];
        Assert.Equal((0, sequence.Length + 1), (result.ExitCode, File.ReadAllLines(log).Length));
        Assert.Contains($"{sequence.Length} samples", result.Error, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("run --record /dev/full >/dev/null", "Cannot write to /dev/full: No space left")]
    [InlineData("run --fast >/dev/full", "Cannot write to standard output: No space left")]
    [InlineData("run | head -n 1", "Cannot write to standard output: Broken pipe")]
    [InlineData("design demo >/dev/full", "No space left")]
    [InlineData("design demo --emit-csharp /dev/full", "No space left")]
    public void A_full_disk_or_a_closed_pipe_ends_it_with_a_message(string command, string expected)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs /dev/full and bash.");
        ToolResult result = Tool.Finish(
            Tool.StartProgram("bash", "-o", "pipefail", "-c", $"dotnet \"$0\" {command}", Tool.Assembly)
        );
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_write_that_failed_before_the_loop_began_still_stops_it()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs /dev/full.");
        using var outlet = new Cli.Monitoring.Outlet("log", Cli.Files.OpenRecording("/dev/full"), 1 << 16, waits: true);
        Assert.False(outlet.TryWrite(new byte[1 << 16], 1 << 16));
        bool stopped = false;
        outlet.WhenFailed(() => stopped = true);
        Assert.True(stopped);
    }

    [Fact]
    public void An_earlier_recording_is_kept_and_the_model_is_never_overwritten()
    {
        string log = _scratch.Write("log.csv", "precious"),
            model = Kilohertz;
        Assert.Equal(0, Tool.Run("run", "--fast", "--samples", "3", "--record", log).ExitCode);
        Assert.Equal(
            ("precious", "time,reading,truth"),
            (File.ReadAllText(_scratch.PathOf("log.1.csv")), File.ReadLines(log).First())
        );
        Assert.Equal(2, Tool.Run("run", "--model", model, "--record", model).ExitCode);
        Assert.StartsWith("period", File.ReadAllText(model), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--faults", "los=0.1", 2, "no fault \"los\"")]
    [InlineData("--faults", "loss=2", 2, "from 0 to 1")]
    [InlineData("--format", "xml", 2, "Choose from text, arduino, teleplot, json")]
    [InlineData("--samples", "-1", 2, "at least 1")]
    [InlineData("--model", "no\u001b[2Jne.toml", 2, "no?[2Jne.toml: there is no such file")]
    [InlineData("--port", "/nonexistent/tty", 1, "Cannot open the port")]
    public void A_wrong_option_is_explained(string option, string value, int exitCode, string expected)
    {
        ToolResult result = Tool.Run("run", option, value);
        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }

    private static int SequenceOfWholeLine(string line)
    {
        Assert.Equal($"*{LineBuilder.Checksum(Encoding.ASCII.GetBytes(line), line.Length - 5):X4}", line[^5..]);
        return int.Parse(line.Split(' ')[0]["seq=".Length..], CultureInfo.InvariantCulture);
    }
}
