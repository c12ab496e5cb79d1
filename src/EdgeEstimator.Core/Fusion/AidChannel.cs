namespace EdgeEstimator.Fusion;

/// <summary>A sensor of the velocity or the acceleration. Each reading holds until the next.</summary>
public sealed class AidChannel : FusedChannel
{
    /// <summary>The standard deviation of one reading's error. It must be given.</summary>
    public double Noise { get; set; }

    /// <summary>How far the bias may be off at the start, as a standard deviation; 0 for a cautious guess.</summary>
    public double BiasError { get; set; }

    /// <summary>How much the bias changes in a second; 0 for a hundredth of the noise.</summary>
    public double BiasDrift { get; set; }

    internal override void Check(double samplePeriod)
    {
        base.Check(samplePeriod);
        Arguments.Require(
            IsSize(Noise) && Noise != 0 && IsSize(BiasError) && IsSize(BiasDrift),
            "An aid needs its noise, and its sizes must be from 1e-30 to 1e30."
        );
    }
}
