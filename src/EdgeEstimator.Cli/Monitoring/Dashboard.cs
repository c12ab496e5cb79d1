using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>Draws the live view. All that came from the port goes in as plain text, never as markup.</summary>
internal static class Dashboard
{
    public const int LongestTrend = 256;

    private const string Bars = "▁▂▃▄▅▆▇█";

    /// <summary>What the frame and the three columns before the trend take at their usual widest.</summary>
    private const int WidthOfValues = 46;

    /// <param name="port">The port's name.</param>
    /// <param name="health">What has arrived.</param>
    /// <param name="silence">The time since the last sound line.</param>
    /// <param name="remark">The latest news of the port or from the firmware.</param>
    /// <param name="width">The terminal's width.</param>
    public static IRenderable Draw(string port, TelemetryMonitor health, TimeSpan silence, string? remark, int width)
    {
        List<IRenderable> rows =
        [
            new Text($"{Messages.Printable(port)}  (Ctrl-C to stop)", new Style(decoration: Decoration.Bold)),
        ];
        if (health.Latest is { } latest)
        {
            rows.Add(Values(health, latest, Math.Max(width - WidthOfValues, 4)));
            rows.Add(Status(latest, silence, health.Rate));
            rows.Add(new Text(HealthText.Timing(health)));
            rows.Add(new Text(RunSummary.Of(health.Counters)));
        }
        else
        {
            rows.Add(new Text(HealthText.Advice(health) ?? "Waiting for the board's first line.", Color.Yellow));
        }

        rows.Add(new Text(HealthText.Losses(health), health.Lost + health.Corrupt > 0 ? Color.Yellow : Color.Default));
        if (remark is not null)
        {
            rows.Add(new Text(Messages.Printable(remark), Color.Yellow));
        }

        return new Rows(rows);
    }

    /// <summary>
    /// A bar for each stretch of the values, scaled between the least and the greatest; a blank
    /// where a stretch has none.
    /// </summary>
    public static string Trend(IEnumerable<double> values, int width)
    {
        // Halved, so that the span of even the largest values is finite.
        double[] means =
        [
            .. values
                .Chunk((LongestTrend + width - 1) / width)
                .Select(stretch => stretch.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average() / 2),
        ];
        double[] known = [.. means.Where(double.IsFinite).DefaultIfEmpty(0)];
        double least = known.Min(),
            span = known.Max() - least;
        return string.Concat(
            means.Select(mean =>
                !double.IsFinite(mean)
                    ? ' '
                    : Bars[span > 0 ? (int)Math.Round((mean - least) / span * (Bars.Length - 1)) : 0]
            )
        );
    }

    private static Table Values(TelemetryMonitor health, TelemetryLine latest, int trendWidth)
    {
        Table table = new Table()
            .RoundedBorder()
            .AddColumn("")
            .AddColumn("value", column => column.RightAligned().Width(12))
            .AddColumn("deviation", column => column.RightAligned().Width(9))
            .AddColumn("trend", column => column.NoWrap());
        foreach (string key in latest.ReadingKeys.Concat(latest.StateNames))
        {
            string trend = Trend(health.Recent.Select(line => line.Number(key)), trendWidth);
            table.AddRow(
                new Text(key),
                new Text(latest.Text(key)!),
                new Text(latest.Text(key + "_sd") ?? ""),
                new Text(trend, Color.Aqua)
            );
        }

        return table;
    }

    private static Text Status(TelemetryLine latest, TimeSpan silence, double rate)
    {
        if (silence.TotalSeconds > 1 + (rate > 0 ? 2 / rate : 0))
        {
            return new Text($"Nothing for {silence.TotalSeconds:0} s: these values are old.", Color.Red);
        }

        string text =
            $"{latest.Time:0.00} s: {latest.Status.Word()}"
            + (latest.Cause != MissingCause.None ? $" ({latest.Cause.Word()})" : "")
            + string.Concat(
                latest.ReadingKeys.Select(
                    (key, channel) => latest.StatusOf(channel) is { } own ? $", {key} {own.Word()}" : ""
                )
            )
            + (latest.IsStale ? ", stale" : "")
            + (latest.HasFault ? ", fault" : "")
            + (latest.Text("fault-source") is { } source ? $" ({Messages.Printable(source)})" : "");
        return new Text(
            text,
            latest.IsStale || latest.HasFault ? Color.Red
                : latest.Status == SampleStatus.Ok ? Color.Green
                : Color.Yellow
        );
    }
}
