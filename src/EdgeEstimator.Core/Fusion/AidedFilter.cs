namespace EdgeEstimator.Fusion;

/// <summary>
/// A Kalman filter of the position, and of the velocity and the acceleration that dead reckoning lacks. Under a rate
/// the velocity is the negative of its bias. Under an accelerometer it is the whole velocity, and the bias comes next.
/// </summary>
internal sealed class AidedFilter
{
    /// <summary>
    /// Below this share of a variance, what a subtraction leaves of it may be rounding error, in a float too.
    /// </summary>
    /// <floats>1e-4</floats>
    private const double Precision = 1e-6;

    public double Position,
        Velocity,
        Acceleration;

    /// <summary>The covariance, named by the initials of the two states.</summary>
    public double Ppp,
        Ppv,
        Ppa,
        Pvv,
        Pva,
        Paa;

    /// <summary>P Cᵀ for the reading that was last foreseen.</summary>
    private double _p,
        _v,
        _a;

    /// <summary>The variance of that foresight.</summary>
    public double Variance;

    public void Reset() => Position = Velocity = Acceleration = Ppp = Ppv = Ppa = Pvv = Pva = Paa = 0;

    /// <summary>x = A x and P = A P Aᵀ for constant acceleration.</summary>
    public void Move(double time)
    {
        double half = 0.5 * time * time;
        Position += (Velocity * time) + (Acceleration * half);
        Velocity += Acceleration * time;

        // The first two rows of A P.
        double pv = Ppv + (time * Pvv) + (half * Pva),
            pa = Ppa + (time * Pva) + (half * Paa),
            va = Pva + (time * Paa);
        Ppp += (time * (Ppv + pv)) + (half * (Ppa + pa));
        Ppv = pv + (time * pa);
        Ppa = pa;
        Pvv += time * (Pva + va);
        Pva = va;
    }

    /// <summary>C x for the position at some time from now, with C = [1, t, t² / 2].</summary>
    public double Foresee(double time)
    {
        double half = 0.5 * time * time;
        _p = Ppp + (time * Ppv) + (half * Ppa);
        _v = Ppv + (time * Pvv) + (half * Pva);
        _a = Ppa + (time * Pva) + (half * Paa);
        Variance = _p + (time * _v) + (half * _a);
        Variance = Variance < 0 ? 0 : Variance;
        return Position + (time * Velocity) + (half * Acceleration);
    }

    /// <summary>K = P Cᵀ / S, x += K e and P -= K S Kᵀ, for the reading that was foreseen.</summary>
    public void Fuse(double miss, double noise)
    {
        // No reading is taken to be so much surer than the filter that the subtractions would cancel.
        double inverse = 1 / (Variance + (noise < Precision * Variance ? Precision * Variance : noise)),
            p = _p * inverse,
            v = _v * inverse,
            a = _a * inverse;
        Position += p * miss;
        Velocity += v * miss;
        Acceleration += a * miss;
        Ppp -= p * _p;
        Ppv -= p * _v;
        Ppa -= p * _a;
        Pvv -= v * _v;
        Pva -= v * _a;
        Paa -= a * _a;
    }
}
