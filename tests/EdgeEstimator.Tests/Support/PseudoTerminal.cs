using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeEstimator.Tests.Support;

/// <summary>
/// A real pseudo-terminal: the product opens <see cref="Path"/> as its serial port, and the test holds the far end.
/// </summary>
internal sealed partial class PseudoTerminal : IDisposable
{
    private const int ReadWriteNoControlCloseOnExec = 0x2 | 0x100 | 0x80000;

    /// <summary>Held open, or the far end would report a hang-up until the product opens the port.</summary>
    private readonly SafeFileHandle _near;
    private readonly int _descriptor;

    public PseudoTerminal()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "These tests use Linux pseudo-terminals.");
        _descriptor = Open("/dev/ptmx", ReadWriteNoControlCloseOnExec);
        var name = new byte[64];
        Assert.True(
            _descriptor >= 0 && Unlock(_descriptor) == 0 && Name(_descriptor, name, name.Length) == 0,
            "Cannot open a pseudo-terminal."
        );
        Path = System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0');
        Far = new FileStream(new SafeFileHandle(_descriptor, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0);
        _near = new SafeFileHandle(Open(Path, ReadWriteNoControlCloseOnExec), ownsHandle: true);
    }

    public string Path { get; }

    /// <summary>The other end of the wire.</summary>
    public FileStream Far { get; }

    /// <summary>Whether a read of <see cref="Far"/> would find bytes within the time.</summary>
    public bool HasBytes(TimeSpan wait)
    {
        const short Readable = 1;
        var request = new PollRequest { Descriptor = _descriptor, Events = Readable };
        return Poll(ref request, 1, (int)wait.TotalMilliseconds) > 0 && (request.Returned & Readable) != 0;
    }

    /// <summary>Reads until enough lines have come, or until none of the rest arrives within the time.</summary>
    public string Read(int lines, TimeSpan wait)
    {
        var text = new System.Text.StringBuilder();
        var buffer = new byte[4096];
        while (lines > 0 && HasBytes(wait))
        {
            Span<byte> piece = buffer.AsSpan(0, Far.Read(buffer));
            text.Append(System.Text.Encoding.Latin1.GetString(piece));
            lines -= piece.Count((byte)'\n');
        }

        return text.ToString();
    }

    /// <summary>Unplugs the port.</summary>
    public void Dispose()
    {
        _near.Dispose();
        Far.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(int descriptor);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    private static partial int Name(int descriptor, [Out] byte[] name, nint length);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }
}
