using System.Xml.Linq;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Logs;

/// <summary>The words and numbers on a picture.</summary>
public sealed class PictureTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_month_of_weights_has_dates_its_own_name_a_readable_rate_and_a_close_up_of_its_jump()
    {
        string[] words = Draw(Hive());
        Assert.All(["weight (kg)", "date", "2025-05-10", "the worst stretch, close up: date", "May 21 12:00"], word =>
            Assert.Contains(word, words)
        );
        Assert.Contains(words, word => word is "change (kg/h)" or "change (kg/day)");
        Assert.DoesNotContain(words, word =>
            word.Contains("E-", StringComparison.Ordinal) || word.Contains("position", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("2025-05-03", "2025-05-05")]
    [InlineData("2d", "96h")]
    public void It_is_zoomed_by_dates_or_by_times(string from, string to)
    {
        string[] dates =
        [
            .. Draw(Hive(), "--from", from, "--to", to)
                .Where(word => word.StartsWith("May ", StringComparison.Ordinal)),
        ];
        Assert.NotEmpty(dates);
        Assert.All(dates, date => Assert.Matches("^May [345] ", date));
    }

    [Fact]
    public void A_log_without_dates_counts_in_minutes() =>
        Assert.Contains(
            "time (min)",
            Draw(
                _scratch.Write(
                    "log",
                    "t,x\n" + string.Concat(Enumerable.Range(0, 600).Select(row => $"{row},{row * 7 % 5}\n"))
                )
            )
        );

    [Theory]
    [InlineData("--from 5", "Add --plot")]
    [InlineData("--from soon --plot p.png", "--from cannot be \"soon\"")]
    [InlineData("--from 5 --to 3 --plot p.png", "is not after")]
    [InlineData("--from 40d --plot p.png", "No row lies between")]
    public void A_zoom_that_shows_nothing_is_refused(string options, string message)
    {
        ToolResult result = Tool.Run([
            "replay",
            Hive(),
            "--model",
            "hand",
            .. options.Split(' ').Select(word => word == "p.png" ? _scratch.PathOf(word) : word),
        ]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Watching_a_run_draws_the_monitors_view_on_a_terminal()
    {
        Skip.IfNot(
            OperatingSystem.IsLinux() && File.Exists("/usr/bin/script"),
            "It needs util-linux's script for a terminal."
        );
        string command =
            $"stty cols 100 rows 30; env -u CI -u GITHUB_ACTIONS TERM=xterm dotnet '{Tool.Assembly}' run --watch --fast --samples 300";
        string screen = Tool.Finish(Tool.StartProgram("script", "-qec", command, "/dev/null")).Output;
        Assert.Matches("velocity.*[▁▂▃▄▅▆▇█]{5}", screen);
        Assert.DoesNotContain("seq=", screen, StringComparison.Ordinal);
        Assert.Equal(3, Tool.Run("run", "--watch", "--fast", "--samples", "3").Lines.Length);
    }

    private string Hive()
    {
        var random = new Random(1);
        string Row(int row) =>
            $"{new DateTime(2025, 5, 1).AddMinutes(10 * row):s},{42 + (row / 2000.0) - (row > 2950 ? 6 : 0) + (0.05 * random.NextDouble()):F2}\n";
        return _scratch.Write("hive.csv", "time,weight (kg)\n" + string.Concat(Enumerable.Range(0, 4320).Select(Row)));
    }

    private string[] Draw(string log, params string[] options)
    {
        ToolResult result = Tool.Run(["replay", log, "--plot", _scratch.PathOf("plot.svg"), .. options]);
        Assert.True(result.ExitCode == 0, result.Error);
        return
        [
            .. XDocument
                .Load(_scratch.PathOf("plot.svg"))
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value.Trim()),
        ];
    }
}
