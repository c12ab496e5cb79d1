using EdgeEstimator.Adaptive;

namespace EdgeEstimator.Fusion;

/// <summary>A sensor of the position itself.</summary>
public sealed class PositionChannel : FusedChannel
{
    /// <summary>The sensor and the target, as they would be described if it were the only sensor.</summary>
    public AdaptiveSettings Settings { get; set; } = new AdaptiveSettings();

    /// <summary>For how long the slow drift of those settings lasts; 0 if that is not known.</summary>
    public double SlowDriftSeconds { get; set; }

    /// <summary>
    /// True for a sensor that is used only while the others have nothing to say, and never overrules them.
    /// </summary>
    public bool IsBackup { get; set; }

    internal override void Check(double samplePeriod)
    {
        base.Check(samplePeriod);
        Settings.Check();
        Arguments.Require(IsSize(SlowDriftSeconds), "SlowDriftSeconds must be 0, or from 1e-30 to 1e30.");
    }
}
