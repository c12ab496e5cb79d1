namespace EdgeEstimator.Design.Models;

/// <summary>
/// A part of a sensor's error that wanders: its standard deviation, and the seconds in which it forgets 63% of itself.
/// </summary>
internal sealed record Drift(double Deviation, double Seconds)
{
    /// <summary>The standard deviation of the further error in a burst.</summary>
    public double Burst { get; init; }

    public double Variance => Deviation * Deviation;
}
