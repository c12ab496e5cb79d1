namespace EdgeEstimator.Maths;

// Angles are in radians. Up to a million of them results are good to a few units in the last place.
public static partial class PortableMath
{
    private const double QuarterTurn = 1.5707963267948966;

    // π/2 in three parts. The first two end in zero bits, so that their products with a count of
    // quarter turns are exact.
    private const double QuarterTurnHigh = 1.57079632673412561417e+00;
    private const double QuarterTurnMiddle = 6.07710050630396597660e-11;
    private const double QuarterTurnLow = 2.02226624879595063154e-21;

    /// <summary>sin(x) / x in powers of -x², highest first.</summary>
    private static readonly double[] SineSeries =
    {
        1.0 / 355687428096000,
        1.0 / 1307674368000,
        1.0 / 6227020800,
        1.0 / 39916800,
        1.0 / 362880,
        1.0 / 5040,
        1.0 / 120,
        1.0 / 6,
        1,
    };

    private static readonly double[] CosineSeries =
    {
        1.0 / 20922789888000,
        1.0 / 87178291200,
        1.0 / 479001600,
        1.0 / 3628800,
        1.0 / 40320,
        1.0 / 720,
        1.0 / 24,
        0.5,
        1,
    };

    /// <summary>The sine. NaN beyond 1e15, where no digit of the angle is left.</summary>
    public static double Sin(double angle) => ShiftedSine(angle, 0);

    /// <summary>The cosine. NaN beyond 1e15, where no digit of the angle is left.</summary>
    public static double Cos(double angle) => ShiftedSine(angle, 1);

    /// <summary>The tangent.</summary>
    public static double Tan(double angle) => Divide(Sin(angle), Cos(angle));

    /// <summary>The angle with this sine.</summary>
    public static double Asin(double value) => Atan2(value, Sqrt((1 - value) * (1 + value)));

    /// <summary>The angle with this cosine.</summary>
    public static double Acos(double value) => Atan2(Sqrt((1 - value) * (1 + value)), value);

    /// <summary>The angle with this tangent.</summary>
    public static double Atan(double value) => Atan2(value, 1);

    /// <summary>The angle of the point (x, y), from -π to π.</summary>
    public static double Atan2(double y, double x)
    {
        double rise = Abs(y),
            run = Abs(x);
        if (rise + run <= 0)
        {
            return 0;
        }

        double angle = rise - run <= 0 ? SmallAtan(Divide(rise, run)) : QuarterTurn - SmallAtan(Divide(run, rise));
        angle = x < 0 ? (2 * QuarterTurn) - angle : angle;
        return y < 0 ? -angle : angle;
    }

    /// <summary>For a tangent up to 1. Halving the angle twice makes the series short.</summary>
    private static double SmallAtan(double tangent)
    {
        tangent = Divide(tangent, 1 + Sqrt(1 + (tangent * tangent)));
        tangent = Divide(tangent, 1 + Sqrt(1 + (tangent * tangent)));
        return 4 * tangent * Polynomial(OddSeries, -tangent * tangent);
    }

    private static double ShiftedSine(double angle, int quarterTurns)
    {
        if (!(Abs(angle) < 1e15))
        {
            return double.NaN;
        }

        double whole = Floor((angle * (1 / QuarterTurn)) + 0.5);
        double rest = angle - (whole * QuarterTurnHigh) - (whole * QuarterTurnMiddle) - (whole * QuarterTurnLow);
        int quadrant = (int)(((long)whole + quarterTurns) & 3);
        double value =
            (quadrant & 1) == 0 ? rest * Polynomial(SineSeries, -rest * rest) : Polynomial(CosineSeries, -rest * rest);
        return quadrant < 2 ? value : -value;
    }
}
