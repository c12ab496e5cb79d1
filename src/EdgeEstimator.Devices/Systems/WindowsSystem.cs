namespace EdgeEstimator.Devices.Systems;

internal sealed class WindowsSystem(ISystemCalls calls) : HostSystem(calls)
{
    private bool _hasMillisecondTicks;

    /// <summary>
    /// A plain sleep ends on a tick of 15.6 ms, which would cost a 10 ms model a third of its samples.
    /// </summary>
    public override void Wait(long microseconds)
    {
        if (Calls.TryWaitOnFineTimer(microseconds))
        {
            return;
        }

        if (!_hasMillisecondTicks)
        {
            Calls.RequestMillisecondTicks();
            _hasMillisecondTicks = true;
        }

        Calls.SleepMilliseconds((int)(microseconds / 1000));
    }

    protected override Stream Open(string name, int baud) => new Port(OpenSerialPort(name, baud));

    protected override string? WhyNot(string name, Exception error) =>
        !Calls.PortNames().Contains(name, StringComparer.OrdinalIgnoreCase)
            ? "there is no such port. Check the cable, and the name, which is like COM3."
        : error is UnauthorizedAccessException ? "it is in use. Close other serial monitors."
        : null;

    /// <summary>SerialPort lowers DTR as it closes. RTS must go down before that, or an ESP32 board resets.</summary>
    private sealed class Port(IFramedPort port) : PortStream
    {
        public override int Read(byte[] buffer, int offset, int count) => port.Stream.Read(buffer, offset, count);

        public override void Write(byte[] buffer, int offset, int count) => port.Stream.Write(buffer, offset, count);

        protected override void Dispose(bool disposing)
        {
            // Once the port is unplugged, SerialPort either leaves its stream open or throws while it closes it.
            foreach (Action step in (Action[])[port.LowerRts, port.Dispose, port.Stream.Dispose])
            {
                try
                {
                    step();
                }
                catch (Exception error) when (SerialPorts.MeansUnplugged(error))
                {
                    // The handle is closed all the same, and there is no board to reset.
                }
            }

            base.Dispose(disposing);
        }
    }
}
