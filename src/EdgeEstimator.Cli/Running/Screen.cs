using EdgeEstimator.Cli.Monitoring;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Running;

/// <summary>Stands in for the wire and the monitor: the lines that are written to it are drawn until it is disposed.</summary>
internal sealed class Screen : MemoryStream
{
    private readonly LineSplitter _splitter;
    private readonly TaskCompletionSource _closed = new();
    private readonly Task _drawing;

    public Screen(string title)
    {
        var view = new LiveView(title);
        _splitter = new LineSplitter(TelemetryLine.LongestLine, line => view.Take(line));
        _drawing = Task.Factory.StartNew(() => view.DrawUntil(_closed.Task), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public override void Write(byte[] buffer, int offset, int count) => _splitter.Take(offset == 0 ? buffer : buffer[offset..], count);

    protected override void Dispose(bool disposing)
    {
        _closed.TrySetResult();
        _drawing.Wait();
        base.Dispose(disposing);
    }
}
