using System.Globalization;
using System.Text.RegularExpressions;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;
using SkiaSharp;

namespace EdgeEstimator.Tests.Logs;

/// <summary>The path of a user: record a run, then replay, fit, score and draw it.</summary>
public sealed class ReplayCommandTests(ReplayCommandTests.Recording run)
    : IClassFixture<ReplayCommandTests.Recording>,
        IDisposable
{
    private const int Samples = 1500;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_recording_and_a_capture_give_the_runs_own_estimates(bool recording)
    {
        string input = recording ? File.ReadAllText(run.Path) : "ion=3 status=ok*1234\nbooting\n" + run.Telemetry;
        string[][] rows = Rows(Tool.Finish(Tool.Start("replay", _scratch.Write("log", input), "--model", "demo")));
        TelemetryLine[] lines =
        [
            .. run
                .Telemetry.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => TelemetryLine.Parse(line)!),
        ];
        Assert.Equal(
            ["time", "position", "velocity", "position_sd", "velocity_sd", "status", "stale", "fault", "reading"],
            rows[0]
        );
        Assert.Equal(lines.Select(line => line.Text("status")), rows[1..].Select(row => row[5]));
        Assert.All(lines.Zip(rows[1..]), pair =>
            Assert.Equal(pair.First.Number("position"), Number(pair.Second[1]), recording ? 0.00051 : 0.02)
        );
    }

    [Fact]
    public void A_recording_that_is_cut_anywhere_reads_up_to_its_last_whole_line()
    {
        string text = File.ReadAllText(run.Path)[..1500];
        double[] whole = ReadLog.Of(File.ReadAllText(run.Path)).Readings;
        for (int length = 1400; length < text.Length; length++)
        {
            Assert.Equal(whole[..(text.AsSpan(0, length).Count('\n') - 1)], ReadLog.Of(text[..length]).Readings);
        }
    }

    [Fact]
    public void With_no_model_replay_uses_the_one_that_fit_prints_and_smoothing_improves_on_it()
    {
        string model = _scratch.Write("model.toml", Tool.Run("fit", run.Path).Output);
        ToolResult automatic = Tool.Run("replay", run.Path, "--truth", "truth"),
            smoothed = Tool.Run("replay", run.Path, "--truth", "3", "--smooth", "--model", model);
        Assert.Equal(Tool.Run("replay", run.Path, "--model", model).Output, automatic.Output);

        double[] Errors(ToolResult result) =>
            [.. Regex.Matches(result.Error, "RMSE ([0-9.]+)").Select(match => Number(match.Groups[1].Value))];
        double[] truth = [.. File.ReadLines(run.Path).Skip(1).Select(line => Number(line.Split(',')[2]))];
        Assert.Equal(
            Math.Sqrt(Rows(automatic)[1..].Zip(truth, (row, value) => Math.Pow(Number(row[1]) - value, 2)).Average()),
            Errors(automatic)[1],
            0.01
        );
        Assert.InRange(Errors(automatic)[1], 0, 0.1 * Errors(automatic)[0]);
        Assert.InRange(Errors(smoothed)[1], 0, 0.7 * Errors(automatic)[1]);
    }

    [Fact]
    public async Task Estimates_come_out_while_standard_input_is_still_open()
    {
        using var replay = Tool.Start("replay", "-", "--model", "demo");
        await replay.StandardInput.WriteAsync(
            string.Concat(Enumerable.Range(0, 1200).Select(row => $"{500 + (row % 5)}\n"))
        );
        await replay.StandardInput.FlushAsync();
        for (int line = 0; line <= 1200; line++)
        {
            Assert.NotNull(await replay.StandardOutput.ReadLineAsync().WaitAsync(Tool.Patience));
        }

        replay.StandardInput.Close();
        await replay.WaitForExitAsync().WaitAsync(Tool.Patience);
        Assert.Equal(0, replay.ExitCode);
    }

    [Fact]
    public void A_wild_outlier_does_not_flatten_the_picture_and_its_text_needs_no_installed_font()
    {
        string log = _scratch.Write("a<b>&.csv", File.ReadAllText(run.Path) + $"{Samples * 0.02},1e20,0\n");
        Rows(Tool.Run("replay", log, "--model", "demo", "--plot", _scratch.PathOf("plot.png")));
        using SKBitmap picture = SKBitmap.Decode(_scratch.PathOf("plot.png"));
        int RowsWith(int top, int bottom, Func<SKColor, bool> ink) =>
            Enumerable
                .Range(top, bottom - top)
                .Count(y => Enumerable.Range(0, picture.Width).Any(x => ink(picture.GetPixel(x, y))));
        Assert.InRange(RowsWith(80, 480, color => color.Blue > 150 && color.Red < 60), 250, 400);
        Assert.InRange(RowsWith(0, 40, color => color.Red < 100), 10, 30);

        Rows(Tool.Run("replay", log, "--model", "demo", "--plot", _scratch.PathOf("plot.svg")));
        string text = System.Xml.Linq.XDocument.Load(_scratch.PathOf("plot.svg")).Root!.Value;
        Assert.All(["a<b>&.csv", "position (mm)", "velocity (mm/s)", "off the scale", "missing ("], label =>
            Assert.Contains(label, text, StringComparison.Ordinal)
        );
        Assert.DoesNotMatch("font-family=\"(?!Inter)", File.ReadAllText(_scratch.PathOf("plot.svg")));
    }

    [Theory]
    [InlineData("--plot out.jpg", ".png or .svg")]
    [InlineData("--model demo --value 2 --value 3", "the model has 1 channel")]
    [InlineData("--period 20", "with its unit")]
    public void Bad_usage_is_refused_before_any_output(string options, string message)
    {
        ToolResult result = Tool.Run(["replay", run.Path, .. options.Split(' ')]);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_full_disk_ends_it_with_a_message()
    {
        Skip.IfNot(File.Exists("/dev/full"), "This system has no device that is always full.");
        ToolResult result = Tool.Finish(
            Tool.StartProgram(
                "sh",
                "-c",
                "dotnet \"$0\" replay \"$1\" --model demo > /dev/full",
                Tool.Assembly,
                run.Path
            )
        );
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("error: No space left[^\n]*\n$", result.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[][] Rows(ToolResult result)
    {
        Assert.True(result.ExitCode == 0, result.Error);
        return [.. result.Lines.Select(line => line.Split(','))];
    }

    /// <summary>One run of the simulated faulty sensor, shared by the tests.</summary>
    public sealed class Recording : IDisposable
    {
        private readonly Scratch _folder = new();

        public Recording() => Telemetry = Tool.Run("run", "--fast", "--samples", $"{Samples}", "--record", Path).Output;

        public string Path => _folder.PathOf("run.csv");

        public string Telemetry { get; }

        public void Dispose() => _folder.Dispose();
    }
}
