namespace EdgeEstimator.Devices;

/// <summary>Reads a port on a thread of its own, because a read cannot be given a deadline or interrupted.</summary>
internal static class PortListener
{
    /// <summary>
    /// Passes on each piece that arrives, in a reused buffer, until the port ends, fails or is disposed.
    /// </summary>
    public static void Start(Stream port, Action<byte[], int> received, Action? ended = null) =>
        StartWhile(
            port,
            (bytes, count) =>
            {
                received(bytes, count);
                return true;
            },
            _ => ended?.Invoke()
        );

    /// <summary>
    /// The same, for as long as the receiver wants more. The end is told what the stream threw, if anything.
    /// </summary>
    public static void StartWhile(Stream port, Func<byte[], int, bool> received, Action<Exception?> ended)
    {
        ArgumentNullException.ThrowIfNull(port);
        void Listen()
        {
            var buffer = new byte[1024];
            Exception? failure;
            while (ReadSome(port, buffer, out failure) is > 0 and int count && received(buffer, count)) { }

            ended(failure);
        }

        new Thread(Listen) { IsBackground = true, Name = "port listener" }.Start();
    }

    private static int ReadSome(Stream port, byte[] buffer, out Exception? failure)
    {
        failure = null;
        while (true)
        {
            try
            {
                return port.Read(buffer, 0, buffer.Length);
            }
            catch (TimeoutException)
            {
                // A SerialPort with a ReadTimeout says so whenever the board is quiet.
            }
            catch (Exception error)
            {
                // On this thread it would end the user's whole program.
                failure = error;
                return 0;
            }
        }
    }
}
