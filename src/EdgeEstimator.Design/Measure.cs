namespace EdgeEstimator.Design;

/// <summary>What a sensor measures. The number is how often the position's unit is divided by seconds.</summary>
public enum Measure
{
    /// <summary>The quantity itself, such as a distance or an angle.</summary>
    Position,

    /// <summary>Its change in a second, as a gyro or a wheel gives it.</summary>
    Rate,

    /// <summary>The change of that rate in a second.</summary>
    Acceleration,
}
