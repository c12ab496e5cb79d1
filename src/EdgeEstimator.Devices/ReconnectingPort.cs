using EdgeEstimator.Devices.Systems;

namespace EdgeEstimator.Devices;

/// <summary>
/// A serial port that survives unplugging: a read or a write then waits until it is back. One thread may
/// read while another writes. After a reconnection the first read gives <see cref="Break"/>, so no line is
/// pieced together across it.
/// </summary>
internal sealed class ReconnectingPort(string name, int baud, Action<string> say) : PortStream
{
    /// <summary>
    /// Stands for bytes that were lost. It is what a UART delivers for a break, and no sound line holds it.
    /// </summary>
    public const byte Break = 0;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.25);

    private readonly Lock _reopening = new();
    private volatile Stream _port = SerialPorts.Open(name, baud);
    private volatile bool _closed;

    /// <summary>Gives nothing only when the port has been disposed.</summary>
    public override int Read(Span<byte> buffer)
    {
        Stream port = _port;
        try
        {
            if (port.Read(buffer) is > 0 and int count)
            {
                return count;
            }
        }
        catch (Exception error) when (SerialPorts.MeansUnplugged(error))
        {
            // The same as the end of the stream, which is how some drivers report it.
        }

        buffer[0] = Break;
        return Replace(port) ? 1 : 0;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (true)
        {
            Stream port = _port;
            try
            {
                port.Write(buffer);
                return;
            }
            catch (Exception error) when (SerialPorts.MeansUnplugged(error))
            {
                ObjectDisposedException.ThrowIf(!Replace(port), this);
            }
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    protected override void Dispose(bool disposing)
    {
        _closed = true;
        _port.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Waits until a dead port can be opened anew. False if this was disposed first.</summary>
    private bool Replace(Stream dead)
    {
        lock (_reopening)
        {
            if (_port == dead && !_closed)
            {
                // While the old one is held open, the system gives a returning adapter another name.
                dead.Dispose();
                say($"{name} is gone. Waiting for it to come back.");
            }

            while (_port == dead && !_closed)
            {
                Thread.Sleep(Pause);
                TryReopen();
            }

            return !_closed;
        }
    }

    private void TryReopen()
    {
        try
        {
            _port = SerialPorts.Open(name, baud);
            say($"{name} is back.");
        }
        catch (IOException)
        {
            // Not there yet, or not yet given to its group.
        }
    }
}
