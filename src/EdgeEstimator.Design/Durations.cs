using EdgeEstimator.Design.Models.Files;

namespace EdgeEstimator.Design;

/// <summary>Reads a time as a model file writes it.</summary>
public static class Durations
{
    /// <summary>
    /// The seconds in "20 ms", or between the samples of a rate such as "50 Hz"; null if the text is neither.
    /// </summary>
    public static double? ToSeconds(string text) => Quantities.ToSeconds(text);
}
