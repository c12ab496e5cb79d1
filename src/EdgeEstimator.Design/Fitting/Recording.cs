namespace EdgeEstimator.Design.Fitting;

/// <summary>One column of a log, as it was read.</summary>
/// <param name="Source">What messages call the log.</param>
/// <param name="Intervals">The seconds before each row.</param>
/// <param name="Readings">The reading of each row, or NaN.</param>
internal sealed record Recording(string Source, double[] Intervals, double[] Readings)
{
    /// <summary>The true value of each row, or NaN; null if there are none.</summary>
    public double[]? Truths { get; init; }
}
