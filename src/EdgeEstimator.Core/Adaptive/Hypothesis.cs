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
    /// Readings are weighed by Student's t with five degrees of freedom, so that one odd reading decides nothing. This
    /// is its constant factor, which <see cref="Evidence"/> leaves out.
    /// </summary>
    public const double DensityOfEvidence = 0.3796 * Freedom * Freedom * Freedom;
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

    /// <summary>Of the reading that was last assessed: its variance, and the square of its miss over that.</summary>
    public double Variance,
        Surprise;

    /// <summary>About the root of that variance.</summary>
    public double Root;

    /// <summary>The weight times the likelihood of that reading.</summary>
    public double Evidence;

    private double _miss,
        _inverse;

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

        // A spread is the mean of the distance from any one point times that from the mean. From the steady one, that
        // one's own term is zero.
        double restP = rest.Position - steady.Position,
            suddenP = sudden.Position - steady.Position,
            byRest = a * restP,
            bySudden = c * suddenP,
            p = byRest + bySudden,
            ppp =
                (a * rest.Ppp)
                + (b * steady.Ppp)
                + (c * sudden.Ppp)
                + (byRest * (restP - p))
                + (bySudden * (suddenP - p));
        p += steady.Position;
        if (drifts)
        {
            BlendDrift(rest, steady, sudden, a, b, c, time);
        }

        agility *= time;
        if (!moves)
        {
            Position = p;
            Ppp = ppp + agility;
            return;
        }

        double v = steady.Velocity,
            suddenV = sudden.Velocity - v,
            lost = a * v,
            gained = c * suddenV,
            change = gained - lost;
        Velocity = v += change;
        suddenV -= change;
        double ppv = (b * steady.Ppv) + (c * sudden.Ppv) - (byRest * v) + (bySudden * suddenV),
            pvv = (b * steady.Pvv) + (c * sudden.Pvv) + (lost * v) + (gained * suddenV);
        Pvv = pvv + agility;
        pvv += 0.5 * agility;
        agility *= 1.0 / 6;
        if (time == 1)
        {
            Position = p + v;
            Ppp = ppp + (ppv + (Ppv = ppv + pvv) - agility);
            return;
        }

        Position = p + (v * time);
        Ppp = ppp + (time * (ppv + (Ppv = ppv + (time * pvv)) - (time * agility)));
    }

    /// <summary>Lets the drift fade to a share of itself, while fresh drift keeps up its long-run variance.</summary>
    public void Fade(double kept, double variance)
    {
        Drift *= kept;
        Ppd *= kept;
        Pvd *= kept;
        Pdd = variance + (kept * kept * (Pdd - variance));
    }

    /// <summary>Holds a reading against the prediction, and gives its miss times the weight.</summary>
    [MethodImpl(Inlining.Always)]
    public double Assess(double reading, double noise)
    {
        double variance = Ppp;
        if (drifts)
        {
            variance += Ppd + Ppd + Pdd;
            reading -= Drift;
        }

        Variance = variance = variance < 0 ? noise : variance + noise;
        double inverse = _inverse = 1 / variance,
            tail = Freedom + (Surprise = (_miss = reading -= Position) * reading * inverse);

        // A variance seldom changes much in a step, and then one of Halley's steps from the last root is right to 0.4%.
        double change = Root * Root * inverse,
            root =
                Root =
                    !PortableMath.HasQuickRoot && change < 1.6 && 0.625 < change
                        ? Root * (3 + change) / (1 + (3 * change))
                        : PortableMath.Sqrt(variance);
        Evidence = Weight / (tail * tail * tail * root);
        return Weight * reading;
    }

    /// <summary>
    /// Fuses the reading that was assessed, and takes its evidence, on the given scale, as its weight.
    /// </summary>
    [MethodImpl(Inlining.Always)]
    public void Fuse(double noise, double scale)
    {
        Weight = Evidence * scale;
        double inverse = _inverse;
        if (OddSurprise < Surprise)
        {
            double extra = noise * ((Surprise * (1 / OddSurprise)) - 1);
            inverse = 1 / (Variance + extra);
            noise += extra;
        }

        // What is left of a variance is 1 - K, here without the subtraction that would cancel after a long outage.
        double gain = (drifts ? Ppp + Ppd : Ppp) * inverse,
            v = Ppv;
        Position += gain * _miss;
        if (drifts)
        {
            double d = Ppd + Pdd;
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
            Ppp = noise * gain;
        }

        if (moves)
        {
            Velocity += (gain = v * inverse) * _miss;
            Ppv = drifts ? Ppv : noise * gain;
            v = Pvv - (gain * v);
            Pvv = v < Precision * Pvv ? Precision * Pvv : v;
        }
    }

    /// <summary>Takes the position from one reading alone.</summary>
    public void Place(double reading, double noise, double driftVariance)
    {
        Position = reading;
        Drift = Ppv = Pvd = Root = 0;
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
