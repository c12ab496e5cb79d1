namespace EdgeEstimator.Sampling;

/// <summary>One tick of the loop. It is a reused class because a struct allocates on nanoFramework.</summary>
public sealed class Sample
{
    // The core uses these fields, because the interpreter pays for each call of a property.
    internal readonly double[] Values;
    internal long Number,
        Time,
        Lateness;
    internal SampleStatus Outcome;
    internal MissingCause Reason;

    internal Sample(int channelCount) => Values = new double[channelCount];

    /// <summary>Counts ticks from 0, and wraps to 0 after 4294967295.</summary>
    public uint Sequence => (uint)Number;

    /// <summary>When the tick began, counted from the first.</summary>
    public long TimeMicroseconds => Time;

    /// <summary>How long after its deadline the tick began.</summary>
    public long LatenessMicroseconds => Lateness;

    /// <summary>What the sensor gave, one value a channel; NaN where it gave nothing.</summary>
    public double[] Readings => Values;

    /// <summary>What the estimator did with the readings.</summary>
    public SampleStatus Status => Outcome;

    /// <summary>Why the sample is missing, if it is.</summary>
    public MissingCause Cause => Reason;
}
