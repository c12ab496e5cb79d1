using EdgeEstimator.Maths;

namespace EdgeEstimator.Plane;

/// <summary>The size of a degree on the WGS 84 ellipsoid, to a few parts in 100,000.</summary>
internal static class Globe
{
    public static double MetresNorth(double latitude)
    {
        double cosine = Cosine(latitude);
        return 111692 - (1119 * cosine * cosine);
    }

    /// <summary>It is never quite zero, since it is divided by.</summary>
    public static double MetresEast(double latitude)
    {
        double cosine = PortableMath.Abs(Cosine(latitude));
        return 1e-3 + (cosine * (111693 - (374 * cosine * cosine)));
    }

    /// <summary>A receiver with no fix may say that it is where the equator meets the prime meridian.</summary>
    public static bool Holds(double latitude, double longitude) =>
        PortableMath.Abs(latitude) <= 90 && PortableMath.Abs(longitude) <= 360 && (latitude != 0 || longitude != 0);

    private static double Cosine(double degrees) => PortableMath.Cos(degrees / PlaneEstimator.DegreesInARadian);
}
