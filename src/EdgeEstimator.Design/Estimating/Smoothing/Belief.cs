using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Smoothing;

/// <summary>What one pass over a log believes of position and velocity, with time counted forward.</summary>
/// <param name="IsTracking">False while the pass has too little to go by.</param>
/// <param name="Position">The estimate.</param>
/// <param name="Velocity">Its change in a unit of time.</param>
/// <param name="Ppp">The position's variance.</param>
/// <param name="Ppv">The covariance.</param>
/// <param name="Pvv">The velocity's variance.</param>
/// <param name="DriftShare">The share of the sensor's error that wanders, and so misleads both passes alike.</param>
internal readonly record struct Belief(
    bool IsTracking,
    double Position,
    double Velocity,
    double Ppp,
    double Ppv,
    double Pvv,
    double DriftShare
)
{
    /// <summary>Estimates that lie five deviations apart are of different tracks, with a jump between them.</summary>
    public const double ApartSquared = 25;

    public static Belief Unpack(BinaryReader reader) =>
        new(
            reader.ReadBoolean(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble()
        );

    public void Pack(BinaryWriter writer)
    {
        writer.Write(IsTracking);
        writer.Pack(Position, Velocity, Ppp, Ppv, Pvv, DriftShare);
    }

    public bool IsApartFrom(Belief other, double turn) =>
        Math.Pow(Circle.Difference(other.Position, Position, turn), 2) > ApartSquared * (Ppp + other.Ppp);

    /// <summary>Weighs this against what the later readings alone say, as in Fraser and Potter's smoother.</summary>
    public Belief Join(Belief future, double turn)
    {
        // G = P (P + F)⁻¹,  x += G (f - x),  P = G F
        double pp = Ppp + future.Ppp,
            pv = Ppv + future.Ppv,
            vv = Pvv + future.Pvv,
            determinant = (pp * vv) - (pv * pv);
        if (!(determinant > 1e-12 * pp * vv))
        {
            return this;
        }

        double a = ((Ppp * vv) - (Ppv * pv)) / determinant,
            b = ((Ppv * pp) - (Ppp * pv)) / determinant;
        double c = ((Ppv * vv) - (Pvv * pv)) / determinant,
            d = ((Pvv * pp) - (Ppv * pv)) / determinant;
        double position = Circle.Difference(future.Position, Position, turn),
            velocity = future.Velocity - Velocity;

        // The sensor's drift misleads both alike, so for its share the second view adds nothing.
        return this with
        {
            Position = Position + (a * position) + (b * velocity),
            Velocity = Velocity + (c * position) + (d * velocity),
            Ppp = double.Lerp((a * future.Ppp) + (b * future.Ppv), Math.Min(Ppp, future.Ppp), DriftShare),
            Pvv = (c * future.Ppv) + (d * future.Pvv),
        };
    }
}
