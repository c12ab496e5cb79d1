namespace EdgeEstimator.Sensors;

/// <summary>The ranging profiles of ST's datasheet.</summary>
public enum Vl53l0xMode
{
    /// <summary>Up to 2 m, in 33 ms. It takes weak echoes, so it is noisier, and suits the dark.</summary>
    LongRange,

    /// <summary>The chip's own setting: up to 1.2 m, in 33 ms.</summary>
    Default,

    /// <summary>Up to 1.2 m, in 20 ms, with more noise.</summary>
    HighSpeed,
}
