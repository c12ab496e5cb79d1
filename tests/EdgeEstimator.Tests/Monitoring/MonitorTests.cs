using System.Text;
using EdgeEstimator.Cli.Monitoring;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Hil;
using EdgeEstimator.Tests.Support;
using Spectre.Console;

namespace EdgeEstimator.Tests.Monitoring;

public sealed class MonitorTests
{
    [Fact]
    public void Joining_in_mid_line_is_no_fault_and_the_sequence_may_wrap()
    {
        CapturedLines lines = Stream(20, firstSequence: uint.MaxValue - 9);
        TelemetryMonitor health = Follow(string.Concat(lines.Where((_, k) => k is not (9 or 10)))[30..], out _);
        Assert.Equal((17, 2, 0, 0), (health.Counters.Ticks, health.Lost, health.Corrupt, health.Restarts));
        Assert.Equal("50.0 samples a second, jitter 0.000 ms", HealthText.Timing(health));
    }

    [Fact]
    public void Spoiled_bytes_are_counted_and_never_shown_as_numbers()
    {
        CapturedLines lines = Stream(3000);
        string spoiled = Encoding.Latin1.GetString(
            Wire.Spoil(Encoding.Latin1.GetBytes(string.Concat(lines[1..^1])), 0.002, new Random(1))
        );
        TelemetryMonitor health = Follow(lines[0] + spoiled + "\n" + lines[^1], out List<TelemetryLine> shown);
        Assert.All(shown, line =>
            Assert.StartsWith(
                string.Join(' ', line.Keys.Select(key => $"{key}={line.Text(key)}")) + "*",
                lines[(int)line.Sequence],
                StringComparison.Ordinal
            )
        );
        Assert.Equal((3000, 0), (shown.Count + health.Lost, health.Restarts));
        Assert.InRange(health.Corrupt, 400, 800);
    }

    [Fact]
    public void A_restart_is_not_a_loss_and_jitter_is_by_the_boards_clock()
    {
        TelemetryMonitor health = Follow(
            string.Concat(Stream(30)) + string.Concat(Stream(11, wakesLate: tick => tick % 2 * 300)),
            out _
        );
        Assert.Equal(
            (0, 1, "50.0 samples a second, jitter 0.300 ms"),
            (health.Lost, health.Restarts, HealthText.Timing(health))
        );
    }

    [Fact]
    public void A_stream_of_something_else_gets_advice() =>
        Assert.Contains("--baud", HealthText.Summary(Follow("412\n413\n", out _)), StringComparison.Ordinal);

    [Fact]
    public void The_view_shows_values_trend_and_counts_and_takes_no_markup_from_the_port()
    {
        CapturedLines lines = Stream(300);
        TelemetryMonitor health = Follow(string.Concat(lines), out List<TelemetryLine> shown);
        var screen = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(screen), Ansi = AnsiSupport.No }
        );
        console.Profile.Width = 200;
        console.Write(Dashboard.Draw("[port]", health, TimeSpan.FromSeconds(3), "[red]\u001b[2J", 200));
        Assert.All(
            [
                shown[^1].Text("velocity")!,
                shown[^1].Text("position_sd")!,
                "▁",
                "█",
                "Nothing for 3 s",
                "300 samples",
                "timeout",
                "0 lines lost",
                "[port]",
                "[red]?[2J",
            ],
            text => Assert.Contains(text, screen.ToString(), StringComparison.Ordinal)
        );
        Assert.Equal("▁ ▅█", Dashboard.Trend([-1e308, double.NaN, 1e307, 1e308], Dashboard.LongestTrend));
    }

    [SkippableFact]
    public void Piped_it_prints_and_records_the_sound_lines_and_survives_unplugging()
    {
        using var scratch = new Scratch();
        using var cable = new Cable();
        string log = scratch.PathOf("session.log");
        CapturedLines lines = Stream(40);
        cable.Send(
            "3.1 status=ok*1234\n"
                + string.Concat(lines[..9])
                + lines[9][..50]
                + string.Concat(lines[10..20])
                + "# error: IOException\n"
                + lines[20][..50]
        );
        using var monitor = new Background(Tool.Start("monitor", cable.Path, "--record", log, "--samples", "37"));
        string[] before = [.. Enumerable.Range(0, 19).Select(_ => monitor.Process.StandardOutput.ReadLine()!)];
        Assert.Equal("The board says: error: IOException", monitor.Process.StandardError.ReadLine());
        cable.Replug();
        cable.Send(lines[21][50..] + string.Concat(lines[22..]));

        ToolResult result = monitor.Finish();
        string[] expected = [.. lines.Where((_, k) => k is not (9 or 20 or 21)).Select(line => line.TrimEnd())];
        Assert.Equal(expected, before.Concat(result.Lines));
        Assert.Equal(expected, File.ReadAllLines(log));
        Assert.Matches("(?s)is gone.*is back.*37 samples.* 3 lines lost", result.Error);
        Assert.Equal(0, result.ExitCode);

        ToolResult replay = Tool.Run("replay", log, "--model", "demo");
        Assert.Equal((0, 38), (replay.ExitCode, replay.Lines.Length));
    }

    [SkippableFact]
    public void A_full_disk_ends_it_with_a_message()
    {
        using var cable = new Cable();
        cable.Send(Stream(1)[0]);
        ToolResult result = Tool.Run("monitor", cable.Path, "--record", "/dev/full");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("Cannot write to /dev/full", result.Error, StringComparison.Ordinal);
    }

    private static CapturedLines Stream(int count, uint firstSequence = 0, Func<long, long>? wakesLate = null)
    {
        var model = Model.Example(ExampleModels.Demo);
        var lines = new CapturedLines();
        IPublisher publisher = Publishers.Create(TelemetryFormat.Text, model.Info, lines);
        new SamplingLoop(new SimulatedWorld(model), model.CreateEstimator(), publisher, new LateClock(wakesLate))
        {
            NextSequence = firstSequence,
        }.Run(count);
        return lines;
    }

    private static TelemetryMonitor Follow(string text, out List<TelemetryLine> sound)
    {
        var health = new TelemetryMonitor();
        sound = [.. health.Take(Encoding.Latin1.GetBytes(text))];
        return health;
    }

    private sealed class LateClock(Func<long, long>? wakesLate) : IClock
    {
        public long Microseconds { get; private set; }

        public void WaitUntil(long microseconds) =>
            Microseconds = microseconds + (wakesLate?.Invoke(microseconds / 20_000) ?? 0);
    }
}
