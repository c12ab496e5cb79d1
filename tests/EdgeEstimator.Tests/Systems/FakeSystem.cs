using EdgeEstimator.Devices.Systems;

namespace EdgeEstimator.Tests.Systems;

/// <summary>
/// One serial port and a timer, behaving as the sources of .NET's SerialStream, Linux's tty layer and Apple's
/// IOSerialBSDClient say. It keeps what a board on the port would notice.
/// </summary>
internal sealed class FakeSystem(string system, params string[] ports) : ISystemCalls
{
    private const double WindowsTickMilliseconds = 15.625;

    private int _opens;
    private bool _isExclusive;
    private bool _ignoresCarrier;
    private double _tickMilliseconds = WindowsTickMilliseconds;

    public int Baud { get; private set; } = 9600;

    public bool Dtr { get; private set; }

    public bool Rts { get; private set; }

    /// <summary>An ESP32 board holds its chip in reset while RTS is raised and DTR is not.</summary>
    public int Esp32Resets { get; private set; }

    /// <summary>An Uno restarts whenever DTR rises.</summary>
    public int UnoResets { get; private set; }

    public bool IsOpen => _opens > 0;

    public string? Opened { get; private set; }

    /// <summary>What closing a SerialPort does now that it is unplugged: it "does nothing", or it "throws".</summary>
    public string? Unplugging { get; set; }

    public bool HasModemLines { get; init; } = true;

    public bool HasFineTimer { get; init; } = true;

    /// <summary>The errno with which opening fails.</summary>
    public int Refusal { get; init; }

    public long Microseconds { get; private set; }

    public bool HasTimerSlack { get; private set; } = true;

    public HostSystem Host() =>
        system switch
        {
            "windows" => new WindowsSystem(this),
            "macos" => new MacSystem(this),
            _ => new LinuxSystem(this),
        };

    public string[] PortNames() => ports;

    public bool Exists(string path) => system != "windows" && ports.Contains(path);

    public Stream OpenDevice(string path, int flags)
    {
        Require("linux", "macos");
        (int noTerminal, int nonBlocking) = system == "macos" ? (0x20000, 4) : (0x100, 0x800);
        Assert.Equal(2 | noTerminal, flags & (3 | noTerminal));
        bool waitsForCarrier = path.StartsWith("/dev/tty.", StringComparison.Ordinal) && !_ignoresCarrier;
        Assert.False(waitsForCarrier && (flags & nonBlocking) == 0, "This open waits for ever.");
        Enter(path);
        return new Handle(Leave, isBlocking: (flags & nonBlocking) == 0);
    }

    public IFramedPort OpenSerialPort(string name, int baud, bool raiseLines)
    {
        Enter(name);
        if (raiseLines && !HasModemLines)
        {
            Leave();
            throw new IOException("Inappropriate ioctl for device", 25);
        }

        (Baud, _isExclusive, _ignoresCarrier) = (baud, true, true);
        SetLines(raiseLines, Rts);
        SetLines(Dtr, raiseLines);
        return new Port(this);
    }

    public void SleepMicroseconds(long microseconds)
    {
        Require("linux", "macos");
        Microseconds += microseconds + (HasTimerSlack && system == "linux" ? 50 : 0);
    }

    public void SleepMilliseconds(int milliseconds)
    {
        double tick = 1000 * _tickMilliseconds;
        Microseconds =
            milliseconds == 0
                ? Microseconds + 10
                : (long)(tick * Math.Ceiling((Microseconds + (1000 * milliseconds)) / tick));
    }

    public void RemoveTimerSlack()
    {
        Require("linux");
        HasTimerSlack = false;
    }

    public bool TryWaitOnFineTimer(long microseconds)
    {
        Require("windows");
        Microseconds += HasFineTimer ? microseconds : 0;
        return HasFineTimer;
    }

    public void RequestMillisecondTicks()
    {
        Require("windows");
        _tickMilliseconds = 1;
    }

    private void Require(params string[] systems) => Assert.Contains(system, systems);

    private void Enter(string name)
    {
        int errno =
            !ports.Contains(name) ? 2
            : _isExclusive ? 16
            : Refusal;
        if (errno != 0)
        {
            throw system == "windows" && errno != 2
                ? new UnauthorizedAccessException()
                : new IOException("Refused.", errno);
        }

        Opened = name;
        if (_opens++ == 0 && system != "windows")
        {
            SetLines(true, true);
        }
    }

    private void Leave()
    {
        if (--_opens == 0)
        {
            SetLines(false, false);
            (Baud, _ignoresCarrier) = system == "macos" ? (9600, false) : (Baud, _ignoresCarrier);
        }
    }

    private void CloseSerialPort()
    {
        _isExclusive = false;
        SetLines(system != "windows" && Dtr, Rts);
        Leave();
    }

    private void SetLines(bool dtr, bool rts)
    {
        Esp32Resets += rts && !dtr ? 1 : 0;
        UnoResets += dtr && !Dtr ? 1 : 0;
        (Dtr, Rts) = (dtr, rts);
    }

    private sealed class Port(FakeSystem owner) : IFramedPort
    {
        public Stream Stream { get; } = new Handle(owner.CloseSerialPort, isBlocking: true);

        public void LowerRts() =>
            owner.SetLines(
                owner.Dtr,
                owner.Unplugging is null ? false : throw new InvalidOperationException("The port is closed.")
            );

        public void Dispose()
        {
            if (owner.Unplugging != "does nothing")
            {
                Stream.Dispose();
            }

            if (owner.Unplugging == "throws")
            {
                throw new IOException("A device attached to the system is not functioning.");
            }
        }
    }

    private sealed class Handle(Action close, bool isBlocking) : MemoryStream
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            isBlocking ? 0 : throw new IOException("Resource temporarily unavailable");

        protected override void Dispose(bool disposing)
        {
            if (CanRead)
            {
                close();
            }

            base.Dispose(disposing);
        }
    }
}
