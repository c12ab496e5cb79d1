namespace EdgeEstimator.Sampling;

/// <summary>Where the loop gets its readings.</summary>
public interface ISensor
{
    /// <summary>
    /// Takes one sample. It returns by the deadline and reports a fault as a cause, not as an exception.
    /// </summary>
    /// <param name="readings">One slot a channel, NaN on entry. Fill those that have a new value.</param>
    /// <param name="deadlineMicroseconds">The time on the loop's clock by which to give up.</param>
    /// <returns><see cref="MissingCause.None"/> if any channel was filled, else why none was.</returns>
    MissingCause Read(double[] readings, long deadlineMicroseconds);
}
