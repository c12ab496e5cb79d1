using System.Numerics;

namespace EdgeEstimator.Devices;

/// <summary>
/// Collects any number of delays in fixed memory. Percentiles are exact up to 1023 microseconds,
/// and within 0.2% beyond.
/// </summary>
internal sealed class Delays
{
    private const int KeptBits = 9;
    private const int BucketsPerDoubling = 1 << KeptBits;

    private readonly long[] _counts = new long[(64 - KeptBits) * BucketsPerDoubling];

    public long Count { get; private set; }

    public long Worst { get; private set; }

    public void Add(long microseconds)
    {
        int shift = Math.Max(0, BitOperations.Log2((ulong)microseconds) - KeptBits);
        _counts[(shift * BucketsPerDoubling) + (microseconds >> shift)]++;
        Count++;
        Worst = Math.Max(Worst, microseconds);
    }

    /// <summary>The least delay that this share of them does not exceed.</summary>
    public long Percentile(double share)
    {
        int bucket = 0;
        for (long seen = _counts[0]; seen < share * Count; seen += _counts[bucket])
        {
            bucket++;
        }

        int shift = Math.Max(0, (bucket / BucketsPerDoubling) - 1);
        return (long)(bucket - (shift * BucketsPerDoubling)) << shift;
    }

    public override string ToString() =>
        $"median {Percentile(0.5)} us, 99th percentile {Percentile(0.99)} us, worst {Worst} us";
}
