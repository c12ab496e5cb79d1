namespace EdgeEstimator.Sampling;

/// <summary>What a loop has done so far. The counts have 64 bits, so they never wrap.</summary>
public sealed class LoopCounters
{
    /// <summary>The loop counts the usual tick here itself, which spares the interpreter a call.</summary>
    internal long Ok;

    private readonly long[] _byStatus = new long[(int)SampleStatus.Reset + 1];
    private readonly long[] _byCause = new long[(int)MissingCause.Overrun + 1];
    private long _others;

    internal LoopCounters() { }

    /// <summary>Every tick, overrun ones included.</summary>
    public long Ticks => Ok + _others;

    /// <summary>Ticks that the publisher could not hand on.</summary>
    public long Dropped { get; internal set; }

    /// <summary>Ticks that ended with a status.</summary>
    public long Count(SampleStatus status) => _byStatus[(int)status] + (status == SampleStatus.Ok ? Ok : 0);

    /// <summary>Ticks that were missing for a cause.</summary>
    public long Count(MissingCause cause) => _byCause[(int)cause] + (cause == MissingCause.None ? Ok : 0);

    internal void Add(SampleStatus status, MissingCause cause)
    {
        _others++;
        _byStatus[(int)status]++;
        _byCause[(int)cause]++;
    }
}
