namespace EdgeEstimator.Cauchy;

/// <summary>
/// x' = A x + B u + G w and y = C x + v, where x₀, w and v have independent Cauchy parts. Matrices are row-major.
/// </summary>
public sealed class CauchySystem
{
    /// <summary>Describes a plant with one or two states.</summary>
    /// <param name="info">The names and sizes.</param>
    /// <param name="a">A.</param>
    /// <param name="b">B; empty if there are no inputs.</param>
    /// <param name="noise">The columns of G, one after another, each times the scale of its noise.</param>
    /// <param name="c">C, with no row of zeros.</param>
    /// <param name="sensorScales">The scale of each channel's noise, above zero.</param>
    /// <param name="initialState">The centre of x₀; empty to start from the first reading.</param>
    /// <param name="initialScales">The scale of each part of x₀, above zero.</param>
    public CauchySystem(
        ModelInfo info,
        double[] a,
        double[] b,
        double[] noise,
        double[] c,
        double[] sensorScales,
        double[] initialState,
        double[] initialScales
    )
    {
        int n = info.StateCount,
            m = info.ChannelCount;
        Arguments.Require(
            n <= 2 && noise.Length >= n,
            "The Cauchy estimator takes one or two states, and at least one noise."
        );
        Info = info;
        A = Arguments.Copy(a, n * n, "a");
        B = Arguments.Copy(b, n * info.InputCount, "b");
        Noise = Arguments.Copy(noise, noise.Length / n * n, "noise");
        C = Arguments.Copy(c, m * n, "c");
        SensorScales = Arguments.Copy(sensorScales, m, "sensorScales");
        InitialState = Arguments.Copy(initialState, initialState.Length == 0 ? 0 : n, "initialState");
        InitialScales = Arguments.Copy(initialScales, n, "initialScales");
        Arguments.Require(InitialScales[0] > 0 && InitialScales[n - 1] > 0, "Initial scales must be above zero.");
        for (int j = 0; j < m; j++)
        {
            Arguments.Require(
                SensorScales[j] > 0 && Linear.Matrices.Dot(C, j * n, C, j * n, n) > 0,
                "Each channel needs noise, and must see a state."
            );
        }
    }

    internal ModelInfo Info { get; }

    internal double[] A { get; }

    internal double[] B { get; }

    internal double[] Noise { get; }

    internal double[] C { get; }

    internal double[] SensorScales { get; }

    internal double[] InitialState { get; }

    internal double[] InitialScales { get; }
}
