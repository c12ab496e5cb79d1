using EdgeEstimator.Cli.Monitoring;
using EdgeEstimator.Devices;

namespace EdgeEstimator.Cli.Running;

/// <summary>
/// Stands in for the wire and the monitor: the lines that are written to it are drawn until it is disposed.
/// </summary>
internal sealed class Screen : MemoryStream
{
    private readonly TelemetryMonitor _monitor = new();
    private readonly LiveView _view;

    public Screen(string title) => _view = new LiveView(title, _monitor, () => null);

    public override void Write(byte[] buffer, int offset, int count) => _monitor.Take(buffer.AsSpan(offset, count));

    protected override void Dispose(bool disposing)
    {
        _view.Dispose();
        base.Dispose(disposing);
    }
}
