using System.Text;

namespace EdgeEstimator.Tests.Support;

/// <summary>A serial port that can be unplugged and come back under the same name, as a USB adapter does.</summary>
internal sealed class Cable : IDisposable
{
    private readonly Scratch _scratch;

    public Cable()
    {
        Terminal = new PseudoTerminal();
        _scratch = new Scratch();
        File.CreateSymbolicLink(Path, Terminal.Path);
    }

    public string Path => _scratch.PathOf("port");

    public PseudoTerminal Terminal { get; private set; }

    public void Send(string text) => Terminal.Far.Write(Encoding.Latin1.GetBytes(text));

    /// <summary>
    /// The name goes first, or it could lead to a terminal that the system has since given to someone else.
    /// </summary>
    public void Replug()
    {
        File.Delete(Path);
        Terminal.Dispose();
        Terminal = new PseudoTerminal();
        File.CreateSymbolicLink(Path, Terminal.Path);
    }

    public void Dispose()
    {
        _scratch.Dispose();
        Terminal.Dispose();
    }
}
