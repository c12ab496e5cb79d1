namespace EdgeEstimator.Devices.Systems;

/// <summary>
/// How one operating system opens a serial port and waits. Each system's differences stand in its subclass.
/// </summary>
internal abstract class HostSystem(ISystemCalls calls)
{
    public static HostSystem Current { get; } =
        OperatingSystem.IsWindows() ? new WindowsSystem(new SystemCalls())
        : OperatingSystem.IsMacOS() ? new MacSystem(new SystemCalls())
        : new LinuxSystem(new SystemCalls());

    protected ISystemCalls Calls => calls;

    /// <summary>The ports, with COM3 before COM10.</summary>
    public string[] ListPorts() =>
        [
            .. calls
                .PortNames()
                .Select(Preferred)
                .Distinct()
                .OrderBy(name => name.TrimEnd("0123456789".ToCharArray()), StringComparer.Ordinal)
                .ThenBy(name => name.Length)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];

    /// <summary>
    /// Opens a port with DTR and RTS raised. A Pico or a Leonardo sends nothing without DTR, and an ESP32 board
    /// resets whenever RTS is raised while DTR is not.
    /// </summary>
    /// <exception cref="IOException">The port cannot be opened; the message says what to do.</exception>
    public Stream OpenPort(string name, int baud)
    {
        try
        {
            return Open(Preferred(name), baud);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            string cause = WhyNot(name, error)
                ?? $"{error.Message.TrimEnd('.')}. Check that it is a serial port and takes this baud rate.";
            string ports = ListPorts() is [_, ..] found
                ? $"The serial ports here are {string.Join(", ", found)}."
                : "No serial port was found. Some USB cables carry only power.";
            throw new IOException($"Cannot open the port {name}: {cause}\n{ports}", error);
        }
    }

    /// <summary>Waits about this long, and may wake early.</summary>
    public abstract void Wait(long microseconds);

    /// <summary>Asks that the calling thread be woken on time.</summary>
    public virtual void WakePunctually() { }

    /// <summary>The name to use for a port that has two.</summary>
    protected virtual string Preferred(string name) => name;

    protected abstract Stream Open(string name, int baud);

    /// <summary>The cause in a user's words; null if it is none of the usual ones.</summary>
    protected abstract string? WhyNot(string name, Exception error);

    protected IFramedPort OpenSerialPort(string name, int baud)
    {
        try
        {
            return calls.OpenSerialPort(name, baud, raiseLines: true);
        }
        catch (IOException)
        {
            // A pseudo-terminal has no such lines, and refuses to raise them.
            return calls.OpenSerialPort(name, baud, raiseLines: false);
        }
    }
}
