using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Tests.Fitting;

/// <summary>The random parts of simulated sensors.</summary>
internal static class Draws
{
    public static double Between(this Random random, double least, double most) =>
        double.Lerp(least, most, random.NextDouble());

    public static double Around(this Random random, double mean, double deviation) =>
        Normal.Sample(random, mean, deviation);

    public static bool Happens(this Random random, double chance) => random.NextDouble() < chance;

    public static double OneOf(this Random random, params double[] values) => values[random.Next(values.Length)];

    /// <summary>An error that wanders with a deviation, and lasts for about so many calls.</summary>
    public static Func<double> Wander(this Random random, double deviation, double calls)
    {
        double kept = Math.Exp(-1 / calls),
            error = random.Around(0, deviation);
        return () => error = random.Around(kept * error, deviation * Math.Sqrt(1 - (kept * kept)));
    }
}
