using System.Text;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>
/// Follows a board's stream: sound lines are counted, recorded, and either drawn or passed on as they are.
/// </summary>
/// <param name="portName">The port.</param>
/// <param name="samples">How many sound lines to stop after.</param>
/// <param name="isLive">Whether to draw the view, which needs a terminal.</param>
internal sealed class MonitorSession(string portName, long samples, bool isLive)
{
    private const int OutputQueue = 1 << 20;

    private readonly TelemetryMonitor _monitor = new();
    private volatile string? _remark;

    public int Run(int baud, string? recording)
    {
        using Stream port = SerialPorts.OpenReconnecting(portName, baud, Remark);
        using Outlet? log = recording is null
            ? null
            : new Outlet(recording, Files.OpenRecording(recording), OutputQueue, waits: false);
        using Outlet? plain = isLive
            ? null
            : new Outlet("standard output", Files.OpenStandardOutput(), OutputQueue, waits: false);
        Outlet[] outlets = [.. new[] { log, plain }.OfType<Outlet>()];
        _monitor.BoardSaid += remark => Remark("The board says: " + remark);
        using (var signals = new StopSignals())
        using (isLive ? new LiveView(portName, _monitor, () => _remark) : null)
        {
            Array.ForEach(outlets, outlet => outlet.WhenFailed(signals.Stop));
            PassOn(port, outlets, signals.Token);
            Array.ForEach(outlets, outlet => outlet.Dispose());
        }

        string unrecorded = log is { Dropped: > 0 } ? $" {log.Dropped} lines were not recorded." : "";
        string unprinted = plain is { Dropped: > 0 } ? $" {plain.Dropped} lines were not printed." : "";
        Messages.Say(HealthText.Summary(_monitor) + unrecorded + unprinted);
        Array.ForEach(outlets, outlet => outlet.ThrowIfFailed());
        return ExitCode.Success;
    }

    private void PassOn(Stream port, Outlet[] outlets, CancellationToken stop)
    {
        foreach (
            TelemetryLine line in TelemetryReader
                .ReadAllAsync(port, _monitor, stop)
                .ToBlockingEnumerable(CancellationToken.None)
        )
        {
            byte[] sound = Encoding.ASCII.GetBytes($"{line}\n");
            Array.ForEach(outlets, outlet => outlet.TryWrite(sound, sound.Length));
            if (_monitor.Counters.Ticks >= samples)
            {
                break;
            }
        }
    }

    private void Remark(string text)
    {
        _remark = text;
        if (!isLive)
        {
            Messages.Say(text);
        }
    }
}
