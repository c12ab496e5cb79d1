namespace EdgeEstimator;

/// <summary>Counts the samples since a reading was last fused.</summary>
internal static class Coasting
{
    /// <summary>The count before the first reading. It stops here, so that it cannot wrap.</summary>
    public const int Forever = 1 << 30;

    /// <summary>An unstable plant that coasts past this has been lost, and the next reading starts afresh.</summary>
    /// <floats>1e36</floats>
    public const double LargestSize = 1e120;

    public static int After(int count, bool fused) =>
        fused ? 0
        : count < Forever ? count + 1
        : count;
}
