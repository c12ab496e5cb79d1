using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeEstimator.Devices;

/// <summary>Opens serial ports as streams that allocate nothing when they are used.</summary>
public static class SerialPorts
{
    /// <summary>Opens a port raw, with 8 data bits, no parity and one stop bit. Reads and writes block.</summary>
    /// <exception cref="IOException">The port cannot be opened; the message says what to do.</exception>
    public static Stream Open(string name, int baud)
    {
        try
        {
            var port = new SerialPort(name, baud);
            port.Open();
            if (OperatingSystem.IsWindows())
            {
                return port.BaseStream;
            }

            // SerialPort sets the line up well, but its writes allocate and closing it hangs when nobody reads.
            // It also holds the port exclusively, so it must be closed first; the settings stay.
            port.Dispose();
            return Reopen(name);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            throw new IOException($"Cannot open the port {name}: {Explain(name, error)}", error);
        }
    }

    /// <summary>Opens a port that survives unplugging: a read or a write then waits until it is back.</summary>
    /// <param name="name">The port.</param>
    /// <param name="baud">Its speed.</param>
    /// <param name="say">Is told, on any thread, when it goes and comes.</param>
    /// <exception cref="IOException">The port cannot be opened at first.</exception>
    public static Stream OpenReconnecting(string name, int baud, Action<string>? say = null) =>
        new ReconnectingPort(name, baud, say ?? (_ => { }));

    /// <summary>What a read or a write throws, on one system or another, when its port has gone.</summary>
    internal static bool MeansUnplugged(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or OperationCanceledException;

    private static FileStream Reopen(string name)
    {
        int descriptor = Libc.Open(name, Libc.ReadWrite | Libc.NoControllingTerminal);
        return descriptor >= 0
            ? new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0)
            : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    private static string Explain(string name, Exception error) =>
        !OperatingSystem.IsWindows() && !Path.Exists(name) ? "there is no such device. Check the cable and the name."
        : error.InnerException?.HResult is Libc.NotATerminal or Libc.IsAFolder
            ? "it is not a serial port. Those have names such as /dev/ttyUSB0 and /dev/serial0."
        : error is UnauthorizedAccessException
            ? "it is in use, or you lack permission. Close other serial monitors, or run: sudo usermod -aG dialout $USER"
        : $"{error.Message.TrimEnd('.')}. Check that it is a serial port and takes this baud rate.";
}
