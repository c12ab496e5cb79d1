using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating.Smoothing;

/// <summary>
/// One step of the smoother of Rauch, Tung and Striebel ("Maximum likelihood estimates of linear dynamic systems"). It
/// works on factors, so that neither a singular covariance nor a huge one needs care.
/// </summary>
internal sealed class BackwardStep(int size)
{
    private readonly FactoredCovariance _pair = new(2 * size);

    /// <summary>The smoothed covariance of the later step. <see cref="Take"/> moves it to the earlier one.</summary>
    public FactoredCovariance Smoothed { get; } = new(size);

    /// <summary>Gives x + G (x' - A x - B u), with G = P Aᵀ (A P Aᵀ + Q)⁻¹.</summary>
    /// <param name="mean">The earlier step's x, as it was filtered.</param>
    /// <param name="factors">The packed factors of its P.</param>
    /// <param name="a">A, from the earlier step to the later.</param>
    /// <param name="noiseFactors">The factors of Q.</param>
    /// <param name="surprise">The later step's smoothed mean, less what the earlier foretold.</param>
    public double[] Take(double[] mean, double[] factors, double[] a, double[] noiseFactors, double[] surprise)
    {
        // The factors of both steps together hold the earlier as a multiple of the later, and a rest.
        int both = 2 * size;
        double[] wide = new double[size * (both + 1)],
            pairStep = new double[both * both],
            pairNoise = new double[both * both];
        for (int i = 0, from = 0, to = 0; i < size; from += size - i, to += both - i, i++)
        {
            Array.Copy(factors, from, wide, to, size - i);
            pairStep[i * (both + 1)] = 1;
            Array.Copy(a, i * size, pairStep, (size + i) * both, size);
            Array.Copy(noiseFactors, i * size, pairNoise, ((size + i) * both) + size, size);
        }

        _pair.Unpack(wide, 0);
        _pair.Predict(pairStep, pairNoise);
        _pair.Pack(wide, 0);
        (double[] gain, double[] rest) = Split(wide);
        Smoothed.Predict(gain, rest);
        return [.. mean.Select((value, i) => value + Matrices.Dot(gain, i * size, surprise, 0, size))];
    }

    /// <summary>From U = [U₁₁ U₁₂; 0 U₂₂]: G = U₁₂ U₂₂⁻¹, and the factors of the first half given the second.</summary>
    private (double[] Gain, double[] Factors) Split(double[] packed)
    {
        double At(int i, int j) => packed[(i * 2 * size) - (i * (i - 1) / 2) + j - i];
        double[] gain = new double[size * size],
            rest = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                rest[(i * size) + j] = j < i ? 0 : At(i, j);
                gain[(i * size) + j] = At(i, size + j);
                for (int k = 0; k < j; k++)
                {
                    gain[(i * size) + j] -= gain[(i * size) + k] * At(size + k, size + j);
                }
            }
        }

        return (gain, rest);
    }
}
