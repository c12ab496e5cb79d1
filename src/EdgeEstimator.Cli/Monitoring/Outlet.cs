using EdgeEstimator.Devices;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>
/// One of a run's outputs. In real time it drops what does not fit; on a simulated clock it can afford to wait.
/// </summary>
internal sealed class Outlet : ILineSink, IDisposable
{
    private readonly string _name;
    private readonly BackgroundLineSink? _queue;
    private readonly BufferedStream? _buffer;
    private readonly CancellationTokenSource _failed = new();
    private Exception? _failure;
    private bool _closed;
    private long _dropped;

    public Outlet(string name, Stream stream, int capacity, bool waits)
    {
        _name = name;
        _queue = waits ? null : new BackgroundLineSink(stream, capacity) { Failed = _failed.Cancel };
        _buffer = waits ? new BufferedStream(stream) : null;
    }

    /// <summary>Ticks that found no room, and lines that were never written.</summary>
    public long Dropped => _dropped + (_queue?.WaitingLines ?? 0);

    private Exception? Failure => _failure ?? _queue?.Failure;

    public bool TryWrite(byte[] line, int length)
    {
        if (_queue?.TryWrite(line, length) ?? TryWriteNow(line, length))
        {
            return true;
        }

        _dropped++;
        return false;
    }

    /// <summary>
    /// Calls back, on any thread, when writing fails for good; at once if it has already, as a header may have.
    /// </summary>
    public void WhenFailed(Action callback) => _failed.Token.Register(callback);

    public void ThrowIfFailed()
    {
        if (Failure is { } failure)
        {
            throw new IOException($"Cannot write to {_name}: {failure.Message}", failure);
        }
    }

    public void Dispose()
    {
        if (_closed)
        {
            return;
        }

        _closed = true;
        try
        {
            _queue?.Dispose();
            _buffer?.Dispose();
        }
        catch (IOException error)
        {
            _failure ??= error;
        }
    }

    private bool TryWriteNow(byte[] line, int length)
    {
        try
        {
            _buffer!.Write(line, 0, length);
            return true;
        }
        catch (IOException error)
        {
            _failure = error;
            _failed.Cancel();
            return false;
        }
    }
}
