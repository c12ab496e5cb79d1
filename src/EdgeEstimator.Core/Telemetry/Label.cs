namespace EdgeEstimator.Telemetry;

/// <summary>Fixed ASCII text, with its share of the checksum worked out once.</summary>
internal sealed class Label
{
    public readonly byte[] Bytes;
    public readonly int Length;

    /// <summary>The sum of the bytes.</summary>
    public readonly int Sum;

    /// <summary>The sum of each byte times its place.</summary>
    public readonly int Moment;

    public Label(string text)
    {
        Bytes = new byte[Length = text.Length];
        for (int i = 0; i < Bytes.Length; i++)
        {
            char c = text[i];
            Bytes[i] = (byte)(c == '\n' || (c >= ' ' && c <= '~') ? c : '?');
            Sum += Bytes[i];
            Moment += i * Bytes[i];
        }
    }
}
