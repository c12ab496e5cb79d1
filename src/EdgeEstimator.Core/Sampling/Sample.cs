namespace EdgeEstimator.Sampling;

/// <summary>One tick of the loop. It is a reused class because a struct allocates on nanoFramework.</summary>
public sealed class Sample
{
    // Plain fields, because each call of a property's setter costs as much as a small filter step on the interpreter.
    private uint _sequence;
    private long _timeMicroseconds;
    private long _latenessMicroseconds;
    private SampleStatus _status;
    private MissingCause _cause;

    internal Sample(int channelCount) => Readings = new double[channelCount];

    /// <summary>Counts ticks from 0, and wraps to 0 after 4294967295.</summary>
    public uint Sequence => _sequence;

    /// <summary>When the tick began, counted from the first.</summary>
    public long TimeMicroseconds => _timeMicroseconds;

    /// <summary>How long after its deadline the tick began.</summary>
    public long LatenessMicroseconds => _latenessMicroseconds;

    /// <summary>What the sensor gave, one value a channel; NaN where it gave nothing.</summary>
    public double[] Readings { get; }

    /// <summary>What the estimator did with the readings.</summary>
    public SampleStatus Status => _status;

    /// <summary>Why the sample is missing, if it is.</summary>
    public MissingCause Cause => _cause;

    internal void Set(
        uint sequence,
        long timeMicroseconds,
        long latenessMicroseconds,
        SampleStatus status,
        MissingCause cause
    )
    {
        _sequence = sequence;
        _timeMicroseconds = timeMicroseconds;
        _latenessMicroseconds = latenessMicroseconds;
        _status = status;
        _cause = cause;
    }
}
