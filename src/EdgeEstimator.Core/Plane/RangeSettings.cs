namespace EdgeEstimator.Plane;

/// <summary>What is known of a tag and its radio. Lengths are in the unit of the anchors' places, unless they are a range's.</summary>
public sealed class RangeSettings
{
    /// <summary>A range is the distance times this, plus its anchor's offset.</summary>
    public double Scale { get; set; } = 1;

    /// <summary>The tag's z, if only x and y are estimated.</summary>
    public double Height { get; set; }

    /// <summary>How much the velocity changes in a second.</summary>
    public double PlantNoise { get; set; } = 1;

    /// <summary>The standard deviation of a good range.</summary>
    public double SensorNoise { get; set; } = 0.1;

    /// <summary>An error of the place that does not average out. It is added to each coordinate's standard deviation.</summary>
    public double SlowDrift { get; set; }

    /// <summary>How many standard deviations a range may lie from its prediction.</summary>
    public double Gate { get; set; } = 4;

    internal void Check() =>
        Arguments.Require(
            IsSize(Scale)
                && IsSize(PlantNoise)
                && IsSize(SensorNoise)
                && IsSize(Gate)
                && ReadingScreen.IsSane(Height + SlowDrift),
            "The scale, the noises and the gate must be from 1e-9 to 1e9, and the other numbers finite."
        );

    private static bool IsSize(double value) => -value <= -1e-9 && value <= 1e9;
}
