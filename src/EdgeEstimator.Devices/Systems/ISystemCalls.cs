namespace EdgeEstimator.Devices.Systems;

/// <summary>
/// All that ports and clocks ask of the operating system. It holds no decisions, so a fake can play any system.
/// </summary>
internal interface ISystemCalls
{
    string[] PortNames();

    bool Exists(string path);

    /// <summary>Opens a port with .NET's SerialPort, which sets DTR and then RTS.</summary>
    IFramedPort OpenSerialPort(string name, int baud, bool raiseLines);

    /// <summary>POSIX open. The error's HResult is errno.</summary>
    Stream OpenDevice(string path, int flags);

    void SleepMicroseconds(long microseconds);

    void SleepMilliseconds(int milliseconds);

    /// <summary>Linux's PR_SET_TIMERSLACK, for the calling thread.</summary>
    void RemoveTimerSlack();

    /// <summary>
    /// Waits on a high-resolution timer of Windows. False at once before version 1803, which has none.
    /// </summary>
    bool TryWaitOnFineTimer(long microseconds);

    /// <summary>Windows' timeBeginPeriod, which lasts as long as the process.</summary>
    void RequestMillisecondTicks();
}
