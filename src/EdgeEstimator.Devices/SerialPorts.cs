using EdgeEstimator.Devices.Systems;

namespace EdgeEstimator.Devices;

/// <summary>Opens serial ports as streams that allocate nothing when they are used.</summary>
public static class SerialPorts
{
    /// <summary>The names of this computer's serial ports.</summary>
    public static IReadOnlyList<string> List() => HostSystem.Current.ListPorts();

    /// <summary>
    /// Opens a port raw, with 8 data bits, no parity, one stop bit, and DTR and RTS raised. Reads and writes block.
    /// </summary>
    /// <exception cref="IOException">
    /// The port cannot be opened; the message says what to do, and lists the ports.
    /// </exception>
    public static Stream Open(string name, int baud) => HostSystem.Current.OpenPort(name, baud);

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
}
