namespace EdgeEstimator.Adaptive;

/// <summary>
/// One belief about the motion: a Kalman filter of position, velocity and the sensor's drift, with the chance that it is
/// the right one. Time is counted in periods. It has plain fields because the interpreter is slow on arrays and properties.
/// </summary>
internal sealed class Hypothesis
{
    /// <summary>Below this share of a number, what a subtraction leaves of it is rounding error, and may be negative.</summary>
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

    /// <summary>Of the reading that was last compared: its variance, by how much it was missed, and the square of that in standard deviations.</summary>
    public double Variance,
        Innovation,
        Surprise;

    /// <summary>The weight times the likelihood of that reading.</summary>
    public double Evidence;

    public double WeightedReading => Weight * (Position + Drift);

    public void Copy(Hypothesis other, double weight)
    {
        Weight = weight;
        Position = other.Position;
        Velocity = other.Velocity;
        Drift = other.Drift;
        Ppp = other.Ppp;
        Ppv = other.Ppv;
        Pvv = other.Pvv;
        Ppd = other.Ppd;
        Pvd = other.Pvd;
        Pdd = other.Pdd;
    }

    /// <summary>Becomes the one Gaussian with the mean and covariance of this and another together. Its own weight is above zero.</summary>
    public void Absorb(Hypothesis other, double weight)
    {
        Weight += weight;
        double share = weight / Weight,
            kept = 1 - share;
        double p = other.Position - Position,
            v = other.Velocity - Velocity,
            d = other.Drift - Drift;
        double sharedP = share * p,
            sharedV = share * v,
            sharedD = share * d;
        Position += sharedP;
        Velocity += sharedV;
        Drift += sharedD;
        Ppp = (kept * (Ppp + (sharedP * p))) + (share * other.Ppp);
        Ppv = (kept * (Ppv + (sharedP * v))) + (share * other.Ppv);
        Pvv = (kept * (Pvv + (sharedV * v))) + (share * other.Pvv);
        Ppd = (kept * (Ppd + (sharedP * d))) + (share * other.Ppd);
        Pvd = (kept * (Pvd + (sharedV * d))) + (share * other.Pvd);
        Pdd = (kept * (Pdd + (sharedD * d))) + (share * other.Pdd);
    }

    /// <summary>Stands still, while the position creeps by this variance in a period.</summary>
    public void Rest(double time, double creep)
    {
        Velocity = Ppv = Pvv = Pvd = 0;
        Ppp += creep * time;
    }

    /// <summary>Keeps its velocity, which changes by this variance in a period.</summary>
    public void Move(double time, double agility)
    {
        double change = agility * time;
        Position += Velocity * time;
        Ppp += time * (Ppv + Ppv + (time * (Pvv + (change * (1.0 / 3)))));
        Ppv += time * (Pvv + (0.5 * change));
        Pvv += change;
        Ppd += time * Pvd;
    }

    /// <summary>Lets the drift fade to a share of itself, while fresh drift keeps up its long-run variance.</summary>
    public void Fade(double kept, double variance)
    {
        Drift *= kept;
        Ppd *= kept;
        Pvd *= kept;
        Pdd = variance + (kept * kept * (Pdd - variance));
    }

    /// <summary>Holds a reading against the prediction, and gives the surprise.</summary>
    public double Compare(double reading, double noise)
    {
        double predicted = Ppp + Ppd + Ppd + Pdd;
        Variance = predicted < 0 ? noise : predicted + noise;
        Innovation = reading - Position - Drift;
        return Surprise = Innovation * Innovation / Variance;
    }

    /// <summary>Fuses the reading that was compared, which has this much more noise than was said then.</summary>
    public void Fuse(double noise, double extra)
    {
        double p = Ppp + Ppd,
            v = Ppv + Pvd,
            d = Ppd + Pdd,
            inverse = 1 / (Variance + extra);
        double gainP = p * inverse,
            gainV = v * inverse,
            gainD = d * inverse;
        Position += gainP * Innovation;
        Velocity += gainV * Innovation;
        Drift += gainD * Innovation;

        // 1 - K, without the subtraction that would cancel after a long outage.
        double left = (d + noise + extra) * inverse;
        Ppp = (left * Ppp) - (gainP * Ppd);
        Ppv = (left * Ppv) - (gainP * Pvd);
        Ppd = (left * Ppd) - (gainP * Pdd);
        double pvv = Pvv - (gainV * v),
            least = Precision * Pvv;
        Pvv = pvv < least ? least : pvv;
        Pvd -= gainV * d;
        Pdd -= gainD * d;
    }

    /// <summary>Takes the position from one reading alone.</summary>
    public void Place(double reading, double noise, double driftVariance)
    {
        Position = reading;
        Drift = Ppv = Pvd = 0;
        Ppp = noise + driftVariance;
        Ppd = -driftVariance;
        Pdd = driftVariance;
    }
}
