using System.Runtime.CompilerServices;
using System.Threading.Channels;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Devices;

/// <summary>Reads a board's lines from a serial port, a file or any other stream.</summary>
public static class TelemetryReader
{
    private const int QueuedPieces = 256;

    /// <summary>
    /// Gives each line whose checksum holds. It ends without an error when the stream does or the token fires.
    /// A read of the stream may still be waiting then, so dispose the stream afterwards. Whatever the stream
    /// throws comes through.
    /// </summary>
    /// <param name="stream">The stream.</param>
    /// <param name="monitor">Counts what was lost and corrupt, if you give one.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public static async IAsyncEnumerable<TelemetryLine> ReadAllAsync(
        Stream stream,
        TelemetryMonitor? monitor = null,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        monitor ??= new TelemetryMonitor();
        Channel<byte[]> pieces = Channel.CreateBounded<byte[]>(QueuedPieces);
        void End() => pieces.Writer.TryComplete();
        bool Receive(byte[] bytes, int count)
        {
            while (!pieces.Writer.TryWrite(bytes[..count]))
            {
                if (!pieces.Writer.WaitToWriteAsync(CancellationToken.None).AsTask().GetAwaiter().GetResult())
                {
                    return false;
                }
            }

            return true;
        }

        using CancellationTokenRegistration stopping = cancellation.Register(End);
        PortListener.StartWhile(stream, Receive, failure => pieces.Writer.TryComplete(failure));
        try
        {
            // The last line of a file may lack its end.
            IAsyncEnumerable<byte[]> all = pieces.Reader.ReadAllAsync(CancellationToken.None).Append([(byte)'\n']);
            await foreach (
                byte[] piece in all.TakeWhile(_ => !cancellation.IsCancellationRequested).ConfigureAwait(false)
            )
            {
                foreach (
                    ReadOnlyMemory<byte> part in LinesOf(piece).TakeWhile(_ => !cancellation.IsCancellationRequested)
                )
                {
                    if (monitor.Take(part.Span) is [TelemetryLine line])
                    {
                        yield return line;
                    }
                }
            }
        }
        finally
        {
            End();
        }
    }

    /// <summary>One line at a time, so that the monitor never counts further than its reader has got.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> LinesOf(ReadOnlyMemory<byte> piece)
    {
        for (int length; !piece.IsEmpty; piece = piece[length..])
        {
            length = piece.Span.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? end + 1 : piece.Length;
            yield return piece[..length];
        }
    }
}
