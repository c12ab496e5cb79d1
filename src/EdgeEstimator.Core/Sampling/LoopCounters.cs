namespace EdgeEstimator.Sampling;

/// <summary>What a loop has done so far. The counts have 64 bits, so they never wrap.</summary>
public sealed class LoopCounters
{
    private readonly long[] _byStatus = new long[(int)SampleStatus.Reset + 1];
    private readonly long[] _byCause = new long[(int)MissingCause.Overrun + 1];
    private long _ticks;

    internal LoopCounters() { }

    /// <summary>Every tick, overrun ones included.</summary>
    public long Ticks => _ticks;

    /// <summary>Ticks that the publisher could not hand on.</summary>
    public long Dropped { get; private set; }

    /// <summary>Ticks that ended with a status.</summary>
    public long Count(SampleStatus status) => _byStatus[(int)status];

    /// <summary>Ticks that were missing for a cause.</summary>
    public long Count(MissingCause cause) => _byCause[(int)cause];

    internal void Add(SampleStatus status, MissingCause cause, bool published)
    {
        _ticks++;
        _byStatus[(int)status]++;
        _byCause[(int)cause]++;
        if (!published)
        {
            Dropped++;
        }
    }
}
