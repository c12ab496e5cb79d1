using CsCheck;

namespace EdgeEstimator.Tests.Support;

/// <summary>Runs properties on the same draws every time, so that a failure in CI can be had again.</summary>
internal static class Seeds
{
    /// <summary>
    /// CsCheck seeds only the first of its own iterations, so each draw gets a seed here. SOAK=full multiplies them.
    /// </summary>
    public static void Check<T>(this Gen<T> generator, int draws, Action<T> property)
    {
        for (uint draw = 1; draw <= draws * (Soak.IsFull ? 10 : 1); draw++)
        {
            generator.Sample(property, seed: new PCG(draw, draw * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
