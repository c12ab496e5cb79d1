namespace EdgeEstimator.Fusion;

/// <summary>A sensor of the velocity or the acceleration. Each reading holds until the next.</summary>
public sealed class AidChannel : FusedChannel
{
    /// <summary>
    /// The standard deviation of one reading's error, at its quietest; 0 to learn it from the readings.
    /// </summary>
    public double Noise { get; set; }

    /// <summary>How far the bias may be off at the start, as a standard deviation; 0 for a cautious guess.</summary>
    public double BiasError { get; set; }

    /// <summary>How much the bias changes in a second; 0 for a hundredth of the noise.</summary>
    public double BiasDrift { get; set; }

    internal override void Check(double samplePeriod)
    {
        base.Check(samplePeriod);
        Arguments.Require(
            IsSize(Noise) && IsSize(BiasError) && IsSize(BiasDrift),
            "An aid's sizes must be 0, or from 1e-30 to 1e30."
        );
    }
}
