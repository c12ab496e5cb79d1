namespace EdgeEstimator.Design;

/// <summary>One channel of a replayed row, beside what the estimate says of it. Whatever is not known is NaN.</summary>
public readonly record struct ChannelEstimate
{
    /// <summary>The reading if it was usable, with a fused sensor's factor and bias taken into account.</summary>
    public double Reading { get; init; }

    /// <summary>The true value from the log.</summary>
    public double Truth { get; init; }

    /// <summary>What a perfect sensor would read, according to the estimate.</summary>
    public double Value { get; init; }

    /// <summary>The standard deviation of that.</summary>
    public double Deviation { get; init; }

    /// <summary>The reading less that value, the short way round for an angle.</summary>
    public double Residual { get; init; }

    /// <summary>That value less the truth, in the same way.</summary>
    public double Error { get; init; }
}
