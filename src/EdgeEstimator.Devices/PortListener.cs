namespace EdgeEstimator.Devices;

/// <summary>Reads a port on a thread of its own, because a read cannot be given a deadline or interrupted.</summary>
internal static class PortListener
{
    /// <summary>Passes on each piece that arrives, in a reused buffer, until the port ends or is disposed.</summary>
    public static void Start(Stream port, Action<byte[], int> received, Action? ended = null) =>
        StartWhile(
            port,
            (bytes, count) =>
            {
                received(bytes, count);
                return true;
            },
            ended
        );

    /// <summary>The same, for as long as the receiver wants more.</summary>
    public static void StartWhile(Stream port, Func<byte[], int, bool> received, Action? ended)
    {
        void Listen()
        {
            var buffer = new byte[1024];
            while (ReadSome(port, buffer) is > 0 and int count && received(buffer, count)) { }

            ended?.Invoke();
        }

        new Thread(Listen) { IsBackground = true, Name = "port listener" }.Start();
    }

    private static int ReadSome(Stream port, byte[] buffer)
    {
        try
        {
            return port.Read(buffer, 0, buffer.Length);
        }
        catch (Exception error) when (SerialPorts.MeansUnplugged(error))
        {
            return 0;
        }
    }
}
