namespace EdgeEstimator.Devices.Systems;

/// <summary>What Linux and macOS share.</summary>
/// <param name="calls">The system.</param>
/// <param name="usualFlags">
/// O_NOCTTY and O_CLOEXEC. A service that adopts the port as its terminal dies when it is unplugged.
/// </param>
/// <param name="nonBlocking">O_NONBLOCK.</param>
internal abstract class PosixSystem(ISystemCalls calls, int usualFlags, int nonBlocking) : HostSystem(calls)
{
    private const int ReadWrite = 2;
    private const int NoPermission = 13;
    private const int Busy = 16;
    private const int IsAFolder = 21;
    private const int NotATerminal = 25;

    /// <summary>What to do when the port's file may not be opened.</summary>
    protected abstract string PermissionAdvice { get; }

    /// <summary>Thread.Sleep counts whole milliseconds, which is a whole period at 1 kHz.</summary>
    public override void Wait(long microseconds) => Calls.SleepMicroseconds(microseconds);

    /// <summary>
    /// SerialPort sets the line up well, but its writes allocate and closing it hangs when nobody reads, so
    /// a plain descriptor takes over. Another is held meanwhile, because the last close drops DTR, and on
    /// macOS the settings too.
    /// </summary>
    protected override Stream Open(string name, int baud)
    {
        // Until the line is set up, a blocking open may wait for a modem's carrier.
        using Stream held = Calls.OpenDevice(name, ReadWrite | usualFlags | nonBlocking);
        OpenSerialPort(name, baud).Dispose();
        return Calls.OpenDevice(name, ReadWrite | usualFlags);
    }

    protected override string? WhyNot(string name, Exception error) =>
        !Calls.Exists(name)
            ? "there is no such device. Check the cable and the name."
            : error.GetBaseException().HResult switch
            {
                NotATerminal or IsAFolder => "it is not a serial port.",
                Busy => "it is in use. Close other serial monitors.",
                NoPermission => $"you lack permission. {PermissionAdvice}",
                _ => null,
            };
}
