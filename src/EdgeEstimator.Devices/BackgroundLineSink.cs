using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Devices;

/// <summary>
/// Queues lines for a thread that writes them to a stream, so that a slow or absent reader never delays a tick.
/// One thread at a time may call <see cref="TryWrite"/>.
/// </summary>
public sealed class BackgroundLineSink : ILineSink, IDisposable
{
    /// <summary>How long closing waits for a reader that takes nothing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    /// <summary>Small enough that a slow port shows progress within that time.</summary>
    private const int LargestWrite = 256;

    private readonly Stream _stream;
    private readonly byte[] _ring;
    private readonly AutoResetEvent _wake = new(false);
    private readonly Thread _writer;
    private long _queued;
    private long _written;
    private volatile bool _closing;
    private volatile Exception? _failure;

    /// <summary>Starts the writer. The sink owns the stream from here on.</summary>
    /// <param name="stream">An unbuffered stream.</param>
    /// <param name="capacity">Bytes that may wait. Less means fresher lines and earlier drops.</param>
    public BackgroundLineSink(Stream stream, int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        _stream = stream;
        _ring = new byte[capacity];

        // A background thread, because a write to a port that nobody reads never returns.
        _writer = new Thread(WriteUntilClosed) { IsBackground = true, Name = "line writer" };
        _writer.Start();
    }

    /// <summary>What ended the writing, such as a full disk or a closed pipe; null while all is well.</summary>
    public Exception? Failure => _failure;

    /// <summary>Called on the writer's thread when <see cref="Failure"/> is set.</summary>
    public Action? Failed { get; init; }

    /// <summary>Lines that were taken and are not written yet.</summary>
    public int WaitingLines
    {
        get
        {
            int lines = 0;
            for (long at = Volatile.Read(ref _written); at < _queued; at++)
            {
                lines += _ring[at % _ring.Length] == '\n' ? 1 : 0;
            }

            return lines;
        }
    }

    /// <inheritdoc />
    public bool TryWrite(byte[] line, int length)
    {
        if (_closing || _failure is not null || length > _ring.Length - (_queued - Volatile.Read(ref _written)))
        {
            return false;
        }

        int at = (int)(_queued % _ring.Length),
            first = Math.Min(length, _ring.Length - at);
        line.AsSpan(0, first).CopyTo(_ring.AsSpan(at));
        line.AsSpan(first, length - first).CopyTo(_ring);
        Volatile.Write(ref _queued, _queued + length);
        _wake.Set();
        return true;
    }

    /// <summary>Writes what is queued for as long as the reader keeps taking it, then closes the stream.</summary>
    public void Dispose()
    {
        if (_closing)
        {
            return;
        }

        _closing = true;
        _wake.Set();
        long before = -1;
        while (before != Volatile.Read(ref _written))
        {
            before = Volatile.Read(ref _written);
            if (_writer.Join(Patience))
            {
                _wake.Dispose();
                _stream.Dispose();
                return;
            }
        }
    }

    private void WriteUntilClosed()
    {
        try
        {
            while (true)
            {
                bool closing = _closing;
                long waiting = Volatile.Read(ref _queued) - _written;
                if (waiting > 0)
                {
                    WriteSome(waiting);
                }
                else if (closing)
                {
                    return;
                }
                else
                {
                    _wake.WaitOne();
                }
            }
        }
        catch (Exception error) when (SerialPorts.MeansUnplugged(error))
        {
            _failure = error;
            Failed?.Invoke();
        }
    }

    private void WriteSome(long waiting)
    {
        int at = (int)(_written % _ring.Length);
        ReadOnlySpan<byte> piece = _ring.AsSpan(at, (int)Math.Min(Math.Min(waiting, LargestWrite), _ring.Length - at));

        // Ending on a line end keeps lines whole in a pipe, should the reader stop here for good.
        int end = piece.LastIndexOf((byte)'\n');
        piece = end < 0 ? piece : piece[..(end + 1)];
        _stream.Write(piece);
        Volatile.Write(ref _written, _written + piece.Length);
    }
}
