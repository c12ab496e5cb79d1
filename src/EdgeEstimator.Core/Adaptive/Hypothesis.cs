using System.Runtime.CompilerServices;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// One belief about the motion: a Kalman filter of position, velocity and the sensor's drift, with the chance
/// that it is the right one. Time is counted in periods. It has plain fields because the interpreter is slow on
/// arrays and properties.
/// </summary>
/// <param name="moves">False for a target at rest, whose velocity is zero for certain.</param>
/// <param name="drifts">False for a sensor whose drift is zero for certain.</param>
internal sealed class Hypothesis(bool moves, bool drifts)
{
    /// <summary>
    /// A reading beyond three standard deviations counts as noisier, the more so the further out it lies.
    /// </summary>
    public const double OddSurprise = 9;

    /// <summary>
    /// The height of Student's t with five degrees of freedom. Weighed by that, one odd reading decides nothing.
    /// </summary>
    public const double PeakDensity = 0.3796;
    private const double Freedom = 5;

    /// <summary>
    /// Below this share of a number, what a subtraction leaves of it is rounding error, and may be negative.
    /// </summary>
    /// <floats>1e-6</floats>
    private const double Precision = 1e-14;

    public double Weight;
    public double Position;
    public double Velocity;
    public double Drift;

    /// <summary>The covariance, named by the initials of the two states.</summary>
    public double Ppp,
        Ppv,
        Pvv,
        Ppd,
        Pvd,
        Pdd;

    /// <summary>
    /// Of the reading that was last assessed: its variance, about the inverse root of that, and the square of the miss.
    /// </summary>
    public double Variance,
        Sharpness,
        MissSquared;

    /// <summary>The weight times the likelihood of that reading.</summary>
    public double Evidence;

    private double _miss;

    /// <summary>
    /// Becomes the one Gaussian with the mean and covariance of three others together, which have the given weights.
    /// Then it moves on, while a period adds a variance to its velocity, or at rest to its position.
    /// </summary>
    [MethodImpl(Inlining.Always)]
    public void Predict(
        Hypothesis rest,
        Hypothesis steady,
        Hypothesis sudden,
        double a,
        double b,
        double c,
        double time,
        double agility
    )
    {
        double scale = 1 / (Weight = a + b + c);
        a *= scale;
        b *= scale;
        c *= scale;

        // How far the mean lies from the first, and the other two from the mean.
        double steadyP = steady.Position - rest.Position,
            suddenP = sudden.Position - rest.Position,
            p = (b * steadyP) + (c * suddenP);
        steadyP -= p;
        suddenP -= p;
        double ppp =
            (a * (rest.Ppp + (p * p)))
            + (b * (steady.Ppp + (steadyP * steadyP)))
            + (c * (sudden.Ppp + (suddenP * suddenP)));
        if (drifts)
        {
            BlendDrift(rest, steady, sudden, a, b, c, time);
        }

        agility *= time;
        if (!moves)
        {
            Position = rest.Position + p;
            Ppp = ppp + agility;
            return;
        }

        double v = Velocity = (b * steady.Velocity) + (c * sudden.Velocity),
            steadyV = steady.Velocity - v,
            suddenV = sudden.Velocity - v;
        double ppv = (a * p * v) + (b * (steady.Ppv + (steadyP * steadyV))) + (c * (sudden.Ppv + (suddenP * suddenV))),
            pvv = (a * v * v) + (b * (steady.Pvv + (steadyV * steadyV))) + (c * (sudden.Pvv + (suddenV * suddenV)));
        Position = rest.Position + p + (v * time);
        Ppp = ppp + (time * (ppv + ppv + (time * (pvv + (agility * (1.0 / 3))))));
        Ppv = ppv + (time * (pvv + (0.5 * agility)));
        Pvv = pvv + agility;
    }

    /// <summary>Lets the drift fade to a share of itself, while fresh drift keeps up its long-run variance.</summary>
    public void Fade(double kept, double variance)
    {
        Drift *= kept;
        Ppd *= kept;
        Pvd *= kept;
        Pdd = variance + (kept * kept * (Pdd - variance));
    }

    /// <summary>Holds a reading against the prediction.</summary>
    [MethodImpl(Inlining.Always)]
    public void Assess(double reading, double noise)
    {
        double variance = Ppp;
        if (drifts)
        {
            variance += Ppd + Ppd + Pdd;
            reading -= Drift;
        }

        Variance = variance = variance < 0 ? noise : variance + noise;
        _miss = reading -= Position;

        // A variance seldom changes much in a step, and then one of Halley's steps from the last root is right to 0.4%.
        double change = variance * Sharpness * Sharpness,
            tail = Freedom * variance / ((Freedom * variance) + (MissSquared = reading * reading));
        Sharpness =
            change < 1.6 && 0.625 < change
                ? Sharpness * (3 + change) / (1 + (3 * change))
                : 1 / PortableMath.Sqrt(variance);
        Evidence = Weight * tail * (tail * tail) * Sharpness;
    }

    /// <summary>
    /// Fuses the reading that was assessed, and takes its evidence, on the given scale, as its weight.
    /// </summary>
    [MethodImpl(Inlining.Always)]
    public void Fuse(double noise, double scale)
    {
        Weight = Evidence * scale;
        double variance = Variance;
        if (OddSurprise * variance < MissSquared)
        {
            double extra = noise * ((MissSquared / (OddSurprise * variance)) - 1);
            variance += extra;
            noise += extra;
        }

        // What is left of a variance is 1 - K, here without the subtraction that would cancel after a long outage.
        double p = Ppp,
            v = Ppv,
            inverse = 1 / variance;
        if (drifts)
        {
            double d = Ppd + Pdd,
                gain = (p += Ppd) * inverse;
            noise = (noise + d) * inverse;
            v += Pvd;
            Drift += d * inverse * _miss;
            Ppp = (noise * Ppp) - (gain * Ppd);
            Ppv = (noise * Ppv) - (gain * Pvd);
            Ppd = (noise * Ppd) - (gain * Pdd);
            Pvd -= v * inverse * d;
            Pdd -= d * inverse * d;
        }
        else
        {
            Ppp = (noise *= inverse) * p;
            Ppv = noise * v;
        }

        Position += p * inverse * _miss;
        if (moves)
        {
            Velocity += (inverse *= v) * _miss;
            p = Pvv - (inverse * v);
            Pvv = p < Precision * Pvv ? Precision * Pvv : p;
        }
    }

    /// <summary>Takes the position from one reading alone.</summary>
    public void Place(double reading, double noise, double driftVariance)
    {
        Position = reading;
        Drift = Ppv = Pvd = Sharpness = 0;
        Ppp = noise + driftVariance;
        Ppd = -driftVariance;
        Pdd = driftVariance;
    }

    private void BlendDrift(
        Hypothesis rest,
        Hypothesis steady,
        Hypothesis sudden,
        double a,
        double b,
        double c,
        double time
    )
    {
        // Each pair adds the product of its weights times the products of its differences.
        double steadyD = steady.Drift - rest.Drift,
            suddenD = sudden.Drift - rest.Drift,
            apart = suddenD - steadyD;
        double ab = a * b * steadyD,
            ac = a * c * suddenD,
            bc = b * c * apart;
        Drift = rest.Drift + (b * steadyD) + (c * suddenD);
        Pdd = (a * rest.Pdd) + (b * steady.Pdd) + (c * sudden.Pdd) + (ab * steadyD) + (ac * suddenD) + (bc * apart);
        Ppd = (a * rest.Ppd) + (b * steady.Ppd) + (c * sudden.Ppd);
        Ppd +=
            (ab * (steady.Position - rest.Position))
            + (ac * (sudden.Position - rest.Position))
            + (bc * (sudden.Position - steady.Position));
        if (moves)
        {
            Pvd =
                (b * steady.Pvd)
                + (c * sudden.Pvd)
                + (ab * steady.Velocity)
                + (ac * sudden.Velocity)
                + (bc * (sudden.Velocity - steady.Velocity));
            Ppd += time * Pvd;
        }
    }
}
