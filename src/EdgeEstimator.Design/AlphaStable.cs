using System.Numerics;
using MathNet.Numerics.Integration;

namespace EdgeEstimator.Design;

/// <summary>
/// One scalar update under symmetric alpha-stable noise, whose characteristic function is exp(-|scale t|^alpha).
/// Alpha 1 is Cauchy noise, and alpha 2 is Gaussian noise with variance 2 scale².
/// </summary>
public static class AlphaStable
{
    /// <summary>The integrands are cut off where they have fallen by this power of e.</summary>
    private const double Decay = 45;

    /// <summary>The conditional mean and variance of x, given reading = gain x + noise.</summary>
    /// <param name="alpha">
    /// Shared by x and the noise: above 0.5, where the variance begins to exist, and at most 2.
    /// </param>
    /// <param name="centre">The centre of x before the reading.</param>
    /// <param name="scale">The scale of x before the reading.</param>
    /// <param name="gain">What the sensor multiplies x by.</param>
    /// <param name="noiseScale">The scale of the noise.</param>
    /// <param name="reading">The reading.</param>
    /// <exception cref="ArgumentException">
    /// Alpha is out of range, a scale is not above zero, the gain is zero, or a value is not finite.
    /// </exception>
    public static (double Mean, double Variance) Update(
        double alpha,
        double centre,
        double scale,
        double gain,
        double noiseScale,
        double reading
    )
    {
        if (
            !(
                alpha is > 0.5 and <= 2
                && scale > 0
                && noiseScale > 0
                && gain != 0
                && new[] { centre, scale, gain, noiseScale, reading }.All(ReadingScreen.IsSane)
            )
        )
        {
            throw new ArgumentException(
                "Alpha must be above 0.5 and at most 2, the scales above zero, the gain not zero, and every value finite."
            );
        }

        double signal = Math.Pow(Math.Abs(gain) * scale, alpha),
            total = signal + Math.Pow(noiseScale, alpha);
        double share = signal / total,
            width = Math.Pow(total, 1 / alpha),
            innovation = reading - (gain * centre),
            miss = Math.Abs(innovation) / width;

        // Signal and noise sum to the innovation, so the variance is E[signal] E[noise] - E[signal × noise], and the
        // last is the transform of the product of their functions' derivatives. At 2 the integrals fall too fast to
        // divide, but have a closed form.
        double spread =
            alpha == 2
                ? 2
                : (miss * miss) + (alpha * alpha * Transform(alpha, (2 * alpha) - 2, miss) / Transform(alpha, 0, miss));
        return (centre + (share * innovation / gain), share * (1 - share) * spread * width * width / (gain * gain));
    }

    /// <summary>
    /// ∫ t^power exp(-t^alpha) cos(miss t) dt from zero, along a ray in the complex plane on which
    /// it hardly oscillates.
    /// </summary>
    private static double Transform(double alpha, double power, double miss)
    {
        double angle = Math.PI / (4 * Math.Max(alpha, 1));
        bool far = miss > 2;
        double end = far ? Decay / (miss * Math.Sin(angle)) : Math.Pow(Decay / Math.Cos(alpha * angle), 1 / alpha);

        // With t = end × v^stretch the integrand stays finite at zero.
        double stretch = 1 / Math.Min(power + 1, 1);
        double Integrand(double v)
        {
            double length = end * Math.Pow(v, stretch);
            Complex fall = -Complex.FromPolarCoordinates(Math.Pow(length, alpha), alpha * angle);
            Complex wave = Complex.Exp(
                Complex.ImaginaryOne * ((miss * Complex.FromPolarCoordinates(length, angle)) + ((power + 1) * angle))
            );
            return Math.Pow(v, (stretch * (power + 1)) - 1)
                * (wave * (far ? ExpMinusOne(fall) : Complex.Exp(fall))).Real;
        }

        // For a far reading the part without the exponential would drown the rest, so it is done in closed form.
        double plain = far
            ? MathNet.Numerics.SpecialFunctions.Gamma(power + 1) * -double.SinPi(power / 2) / Math.Pow(miss, power + 1)
            : 0;
        return plain
            + (stretch * Math.Pow(end, power + 1) * DoubleExponentialTransformation.Integrate(Integrand, 0, 1, 1e-14));
    }

    private static Complex ExpMinusOne(Complex value) =>
        value.Magnitude < 1 ? 2 * Complex.Exp(value / 2) * Complex.Sinh(value / 2) : Complex.Exp(value) - 1;
}
