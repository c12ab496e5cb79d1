using System.Diagnostics;
using EdgeEstimator.Devices;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Translation;

/// <summary>A program whose standard input and output are wired to a pseudo-terminal, as a board is to its port.</summary>
internal sealed class Board : IDisposable
{
    private readonly PseudoTerminal _terminal = new();
    private readonly Process _process;

    public Board(string[] command)
    {
        // A terminal echoes until a program has opened it as a serial port.
        SerialPorts.Open(Port, 115200).Dispose();
        _process = Tool.StartProgram(command[0], command[1..]);
        _process.BeginErrorReadLine();
        PortListener.Start(_process.StandardOutput.BaseStream, Into(_terminal.Far));
        PortListener.Start(_terminal.Far, Into(_process.StandardInput.BaseStream));
    }

    public string Port => _terminal.Path;

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _terminal.Dispose();
    }

    private static Action<byte[], int> Into(Stream stream) =>
        (bytes, count) =>
        {
            try
            {
                stream.Write(bytes, 0, count);
                stream.Flush();
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The test is over, and has pulled the plug.
            }
        };
}
