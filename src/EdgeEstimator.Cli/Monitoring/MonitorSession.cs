using System.Text;
using EdgeEstimator.Cli.Running;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>Follows a board's stream: sound lines are counted, recorded, and either drawn or passed on as they are.</summary>
/// <param name="portName">The port.</param>
/// <param name="samples">How many sound lines to stop after.</param>
/// <param name="isLive">Whether to draw the view, which needs a terminal.</param>
internal sealed class MonitorSession(string portName, long samples, bool isLive)
{
    private const int OutputQueue = 1 << 20;

    private readonly Lock _gate = new();
    private readonly LiveView _view = new(portName);
    private readonly TaskCompletionSource _finished = new();
    private Outlet[] _outlets = [];

    public int Run(int baud, string? recording)
    {
        using var port = new ReconnectingPort(portName, baud, Remark);
        using Outlet? log = recording is null ? null : new Outlet(recording, Files.OpenRecording(recording), OutputQueue, waits: false);
        using Outlet? plain = isLive ? null : new Outlet("standard output", Files.OpenStandardOutput(), OutputQueue, waits: false);
        _outlets = [.. new[] { log, plain }.OfType<Outlet>()];
        Array.ForEach(_outlets, outlet => outlet.WhenFailed(Finish));
        using (new StopSignals(Finish))
        {
            PortListener.Start(port, new LineSplitter(TelemetryLine.LongestLine, Take).Take);
            if (isLive)
            {
                _view.DrawUntil(_finished.Task);
            }

            _finished.Task.Wait();
            lock (_gate)
            {
                Array.ForEach(_outlets, outlet => outlet.Dispose());
            }
        }

        Messages.Say(_view.Health.Summary + (log is { Dropped: > 0 } ? $" {log.Dropped} lines were not recorded." : "") + (plain is { Dropped: > 0 } ? $" {plain.Dropped} lines were not printed." : ""));
        Array.ForEach(_outlets, outlet => outlet.ThrowIfFailed());
        return ExitCode.Success;
    }

    private void Finish() => _finished.TrySetResult();

    private void Remark(string text)
    {
        _view.Remark = text;
        if (!isLive)
        {
            Messages.Say(text);
        }
    }

    private void Take(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            if (_finished.Task.IsCompleted)
            {
                return;
            }

            if (StreamHealth.RemarkIn(bytes) is { } remark)
            {
                Remark("The board says: " + remark);
            }
            else if (_view.Take(bytes) is { } line)
            {
                PassOn(line, bytes);
            }
        }
    }

    private void PassOn(TelemetryLine line, ReadOnlySpan<byte> bytes)
    {
        // A torn line may stand before the sound one, when its own end was lost.
        byte[] sound = [.. bytes[bytes.LastIndexOf(Encoding.ASCII.GetBytes($"seq={line.Text("seq")} {line.Keys[1]}="))..], (byte)'\n'];
        Array.ForEach(_outlets, outlet => outlet.TryWrite(sound, sound.Length));
        if (_view.Health.Counters.Ticks >= samples)
        {
            Finish();
        }
    }
}
