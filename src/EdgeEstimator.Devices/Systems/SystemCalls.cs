using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeEstimator.Devices.Systems;

/// <summary>The real calls.</summary>
internal sealed partial class SystemCalls : ISystemCalls
{
    private const int SetTimerSlack = 29;
    private const uint HighResolution = 2;
    private const uint ModifyAndSynchronize = 0x0010_0002;

    [ThreadStatic]
    private static SafeWaitHandle? _timer;

    public string[] PortNames() => SerialPort.GetPortNames();

    public bool Exists(string path) => Path.Exists(path);

    public IFramedPort OpenSerialPort(string name, int baud, bool raiseLines)
    {
        var port = new SerialPort(name, baud) { DtrEnable = raiseLines, RtsEnable = raiseLines };
        port.Open();
        return new FramedPort(port);
    }

    public Stream OpenDevice(string path, int flags)
    {
        int descriptor = Open(path, flags);
        return descriptor >= 0
            ? new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0)
            : throw new IOException(Marshal.GetLastPInvokeErrorMessage(), Marshal.GetLastPInvokeError());
    }

    public void SleepMicroseconds(long microseconds) => _ = Sleep((uint)microseconds);

    public void SleepMilliseconds(int milliseconds) => Thread.Sleep(milliseconds);

    public void RemoveTimerSlack() => _ = ControlThread(SetTimerSlack, 1, 0, 0, 0);

    public bool TryWaitOnFineTimer(long microseconds)
    {
        // A negative time counts from now, in steps of 100 ns.
        SafeWaitHandle timer = _timer ??= CreateTimer(0, 0, HighResolution, ModifyAndSynchronize);
        return !timer.IsInvalid
            && SetTimer(timer, -10 * microseconds, 0, 0, 0, 0) != 0
            && Wait(timer, uint.MaxValue) == 0;
    }

    public void RequestMillisecondTicks() => _ = BeginPeriod(1);

    [LibraryImport("libc", EntryPoint = "usleep")]
    private static partial int Sleep(uint microseconds);

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int ControlThread(int option, nuint value, nuint unused1, nuint unused2, nuint unused3);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Open(string path, int flags);

    [LibraryImport("kernel32", EntryPoint = "CreateWaitableTimerExW")]
    private static partial SafeWaitHandle CreateTimer(nint attributes, nint name, uint flags, uint access);

    [LibraryImport("kernel32", EntryPoint = "SetWaitableTimer")]
    private static partial int SetTimer(
        SafeWaitHandle timer,
        in long due,
        int period,
        nint callback,
        nint state,
        int resume
    );

    [LibraryImport("kernel32", EntryPoint = "WaitForSingleObject")]
    private static partial uint Wait(SafeWaitHandle handle, uint milliseconds);

    [LibraryImport("winmm", EntryPoint = "timeBeginPeriod")]
    private static partial uint BeginPeriod(uint milliseconds);

    private sealed class FramedPort(SerialPort port) : IFramedPort
    {
        public Stream Stream { get; } = port.BaseStream;

        public void LowerRts() => port.RtsEnable = false;

        public void Dispose() => port.Dispose();
    }
}
