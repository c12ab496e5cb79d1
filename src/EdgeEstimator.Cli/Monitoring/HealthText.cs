using EdgeEstimator.Devices;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>A monitor's counts in words.</summary>
internal static class HealthText
{
    public static string Timing(TelemetryMonitor monitor) =>
        (monitor.Rate, monitor.Jitter) is var (rate, jitter) && double.IsFinite(rate + jitter)
            ? $"{rate:0.0##} samples a second, jitter {jitter * 1e3:0.000} ms"
            : "rate not known yet";

    public static string Losses(TelemetryMonitor monitor) =>
        $"{monitor.Lost} lines lost, {monitor.Corrupt} corrupt, {monitor.Restarts} restarts";

    /// <summary>What to try when lines come and none is sound.</summary>
    public static string? Advice(TelemetryMonitor monitor) =>
        monitor is { Latest: null, Corrupt: > 0 }
            ? "Nothing sound has arrived. Check --baud, and that the board sends the text format. For a board that prints plain numbers, use: run --sensor serial:PORT"
            : null;

    public static string Summary(TelemetryMonitor monitor) =>
        $"{RunSummary.Of(monitor.Counters)} {Losses(monitor)}; {Timing(monitor)}."
        + (Advice(monitor) is { } advice ? "\n" + advice : "");
}
