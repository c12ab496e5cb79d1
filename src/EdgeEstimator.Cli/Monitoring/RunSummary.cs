using EdgeEstimator.Sampling;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>What a run says when it ends.</summary>
internal static class RunSummary
{
    public static string Of(LoopCounters counters, Outlet lines, Outlet? log) =>
        $"{Of(counters)} {Math.Max(counters.Dropped, lines.Dropped)} lines dropped."
        + (log is { Dropped: > 0 } ? $" {log.Dropped} rows were not recorded." : "");

    /// <summary>The counts by status and by cause.</summary>
    public static string Of(LoopCounters counters)
    {
        IEnumerable<string> statuses = Enum.GetValues<SampleStatus>()
            .Select(status => $"{counters.Count(status)} {status.Word()}");
        string[] causes =
        [
            .. Enum.GetValues<MissingCause>()
                .Skip(1)
                .Where(cause => counters.Count(cause) > 0)
                .Select(cause => $"{counters.Count(cause)} {cause.Word()}"),
        ];
        return $"{counters.Ticks} samples: {string.Join(", ", statuses)}."
            + (causes.Length > 0 ? $" Missing by cause: {string.Join(", ", causes)}." : "");
    }
}
