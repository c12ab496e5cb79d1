namespace EdgeEstimator.Fusion;

/// <summary>
/// A Kalman filter of what dead reckoning lacks, as one position sensor sees it: position, velocity and
/// acceleration, and the sensor's drift. It runs at the time when that sensor's readings were taken, so a late one
/// needs no second pass.
/// </summary>
internal sealed class AidedFilter
{
    /// <summary>Below this share of a variance, what a subtraction leaves of it is rounding error.</summary>
    private const double Precision = 1e-14;

    public double Position,
        Velocity,
        Acceleration,
        Drift;

    /// <summary>The covariance, named by the initials of the two states.</summary>
    public double Ppp,
        Ppv,
        Ppa,
        Ppd,
        Pvv,
        Pva,
        Pvd,
        Paa,
        Pad,
        Pdd;

    /// <summary>The variance of the reading that is expected, without its white noise.</summary>
    public double ReadingVariance => Ppp + Ppd + Ppd + Pdd < 0 ? 0 : Ppp + Ppd + Ppd + Pdd;

    public void Reset(double velocityVariance, double accelerationVariance)
    {
        Position = Velocity = Acceleration = Drift = 0;
        Ppp = Ppv = Ppa = Ppd = Pva = Pvd = Pad = Pdd = 0;
        Pvv = velocityVariance;
        Paa = accelerationVariance;
    }

    public void PlacePosition(double position, double variance, double driftVariance)
    {
        Position = position;
        Ppp = variance;
        Pdd = driftVariance;
        Drift = Ppv = Ppa = Ppd = Pvd = Pad = 0;
    }

    /// <summary>Follows <see cref="PlacePosition"/>.</summary>
    public void PlaceVelocity(double velocity, double variance)
    {
        Velocity = velocity;
        Pvv = variance;
        Pva = 0;
    }

    /// <summary>x = A x and P = A P Aᵀ for constant acceleration.</summary>
    public void Move(double time)
    {
        double half = 0.5 * time * time;
        Position += (Velocity * time) + (Acceleration * half);
        Velocity += Acceleration * time;

        // The first two rows of A P.
        double pp = Ppp + (time * Ppv) + (half * Ppa),
            pv = Ppv + (time * Pvv) + (half * Pva),
            pa = Ppa + (time * Pva) + (half * Paa);
        double vv = Pvv + (time * Pva),
            va = Pva + (time * Paa);
        Ppp = pp + (time * pv) + (half * pa);
        Ppv = pv + (time * pa);
        Ppa = pa;
        Pvv = vv + (time * va);
        Pva = va;
        Ppd += (time * Pvd) + (half * Pad);
        Pvd += time * Pad;
    }

    /// <summary>Lets the drift fade to a share of itself, while fresh drift keeps up its long-run variance.</summary>
    public void Fade(double kept, double variance)
    {
        Drift *= kept;
        Ppd *= kept;
        Pvd *= kept;
        Pad *= kept;
        Pdd = variance + (kept * kept * (Pdd - variance));
    }

    /// <summary>K = P Cᵀ / S, x += K e and P -= K S Kᵀ, for a reading of the position plus the drift.</summary>
    public void Fuse(double innovation, double noise)
    {
        double p = Ppp + Ppd,
            v = Ppv + Pvd,
            a = Ppa + Pad,
            d = Ppd + Pdd,
            inverse = 1 / (ReadingVariance + noise);
        double gainP = p * inverse,
            gainV = v * inverse,
            gainA = a * inverse,
            gainD = d * inverse;
        Position += gainP * innovation;
        Velocity += gainV * innovation;
        Acceleration += gainA * innovation;
        Drift += gainD * innovation;
        Ppp = Reduced(Ppp, gainP * p);
        Pvv = Reduced(Pvv, gainV * v);
        Paa = Reduced(Paa, gainA * a);
        Pdd = Reduced(Pdd, gainD * d);
        Ppv -= gainP * v;
        Ppa -= gainP * a;
        Ppd -= gainP * d;
        Pva -= gainV * a;
        Pvd -= gainV * d;
        Pad -= gainA * d;
    }

    private static double Reduced(double variance, double by) =>
        variance - by < Precision * variance ? Precision * variance : variance - by;
}
