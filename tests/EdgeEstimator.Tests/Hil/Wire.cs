using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Hil;

/// <summary>
/// Two pseudo-terminals joined back to back, by a wire that may corrupt, drop and add bytes in both directions.
/// </summary>
internal sealed class Wire : IDisposable
{
    private readonly Thread[] _carriers;
    private volatile bool _cut;

    public Wire(double faultsPerByte = 0)
    {
        _carriers =
        [
            new(() => Carry(Host.Terminal, Board.Terminal, faultsPerByte, new Random(1))),
            new(() => Carry(Board.Terminal, Host.Terminal, faultsPerByte, new Random(2))),
        ];
        Array.ForEach(_carriers, carrier => carrier.Start());
    }

    public Cable Host { get; } = new();

    public Cable Board { get; } = new();

    public static byte[] Spoil(IEnumerable<byte> bytes, double faultsPerByte, Random random) =>
        [
            .. bytes.SelectMany<byte, byte>(sent =>
                random.NextDouble() >= faultsPerByte
                    ? [sent]
                    : random.Next(4) switch
                    {
                        0 => [],
                        1 => [(byte)(sent ^ (1 << random.Next(8)))],
                        2 => [(byte)random.Next(256)],
                        _ => [sent, (byte)random.Next(256)],
                    }
            ),
        ];

    public void Dispose()
    {
        _cut = true;
        Array.ForEach(_carriers, carrier => carrier.Join());
        Host.Dispose();
        Board.Dispose();
    }

    private void Carry(PseudoTerminal from, PseudoTerminal to, double faultsPerByte, Random random)
    {
        var buffer = new byte[4096];
        while (!_cut)
        {
            if (from.HasBytes(TimeSpan.FromSeconds(0.05)))
            {
                to.Far.Write(Spoil(buffer[..from.Far.Read(buffer)], faultsPerByte, random));
            }
        }
    }
}
