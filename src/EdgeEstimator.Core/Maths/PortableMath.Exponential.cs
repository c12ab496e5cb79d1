using System;

namespace EdgeEstimator.Maths;

// Exponentials, logarithms and what is built from them. Outside its domain a function gives NaN and never throws.
public static partial class PortableMath
{
    // ln 2 in two parts. The first ends in zero bits, so that its product with an exponent is exact.
    private const double Ln2High = 6.93147180369123816490e-01;
    private const double Ln2Low = 1.90821492927058770002e-10;

    /// <summary>From here on every double is a whole number.</summary>
    private const double TwoTo52 = 4503599627370496;

    /// <summary>(eˣ - 1) / x, highest power first.</summary>
    private static readonly double[] ExpSeries =
    {
        1.0 / 6227020800,
        1.0 / 479001600,
        1.0 / 39916800,
        1.0 / 3628800,
        1.0 / 362880,
        1.0 / 40320,
        1.0 / 5040,
        1.0 / 720,
        1.0 / 120,
        1.0 / 24,
        1.0 / 6,
        0.5,
        1,
    };

    /// <summary>atanh(x) / x in powers of x², and atan(x) / x in powers of -x².</summary>
    private static readonly double[] OddSeries =
    {
        1.0 / 23,
        1.0 / 21,
        1.0 / 19,
        1.0 / 17,
        1.0 / 15,
        1.0 / 13,
        1.0 / 11,
        1.0 / 9,
        1.0 / 7,
        0.2,
        1.0 / 3,
        1,
    };

    /// <summary>The size of a value, without its sign.</summary>
    public static double Abs(double value) => value < 0 ? -value : value;

    /// <summary>The greatest whole number that is not above the value.</summary>
    public static double Floor(double value)
    {
        if (!(Abs(value) < TwoTo52))
        {
            return value;
        }

        double whole = (long)value;
        return value < whole ? whole - 1 : whole;
    }

    /// <summary>A quotient that is NaN where the divisor is zero, which would throw on nanoFramework.</summary>
    public static double Divide(double value, double divisor) => Abs(divisor) <= 0 ? double.NaN : value / divisor;

    /// <summary>e raised to a power.</summary>
    public static double Exp(double value)
    {
        if (!(Abs(value) < 750))
        {
            return value < 0 ? 0 : value * double.MaxValue;
        }

        int twos = (int)Floor((value * 1.4426950408889634) + 0.5);
        double rest = value - (twos * Ln2High) - (twos * Ln2Low);

        // In two factors, since one could overflow where the result does not.
        return (1 + (rest * Polynomial(ExpSeries, rest))) * PowerOfTwo(twos / 2) * PowerOfTwo(twos - (twos / 2));
    }

    /// <summary>The natural logarithm.</summary>
    public static double Log(double value)
    {
        if (value <= 0 || !(value <= double.MaxValue))
        {
            return value < 0 ? double.NaN
                : value <= 0 ? double.NegativeInfinity
                : value;
        }

        // value = 2^twos × fraction, with the fraction between √½ and √2. Subnormal values are first scaled up.
        int lift = value < 1e-290 ? 200 : 0;
        long bits = BitConverter.DoubleToInt64Bits(value * PowerOfTwo(lift));
        int twos = (int)(bits >> 52) - 1023 - lift;
        double fraction = BitConverter.Int64BitsToDouble((bits & 0xFFFFFFFFFFFFF) | 0x3FF0000000000000);
        if (1.4142135623730951 < fraction)
        {
            fraction *= 0.5;
            twos++;
        }

        double ratio = (fraction - 1) / (fraction + 1);
        return (twos * Ln2High) + ((twos * Ln2Low) + (2 * ratio * Polynomial(OddSeries, ratio * ratio)));
    }

    /// <summary>A value raised to a power. A negative value needs a whole power.</summary>
    public static double Pow(double value, double power)
    {
        if (Abs(power) <= 0)
        {
            return 1;
        }

        double size = Exp(power * Log(Abs(value)));
        return !(value < 0) ? size
            : !(power - Floor(power) <= 0) ? double.NaN
            : power - (2 * Floor(0.5 * power)) <= 0 ? size
            : -size;
    }

    /// <summary>The hyperbolic sine.</summary>
    public static double Sinh(double value) => 0.5 * (ExpMinusOne(value) - ExpMinusOne(-value));

    /// <summary>The hyperbolic cosine.</summary>
    public static double Cosh(double value) => 0.5 * (Exp(value) + Exp(-value));

    /// <summary>The hyperbolic tangent.</summary>
    public static double Tanh(double value)
    {
        double fall = ExpMinusOne(-2 * Abs(value));
        return Divide(value < 0 ? fall : -fall, fall + 2);
    }

    private static double ExpMinusOne(double value) =>
        Abs(value) < 0.35 ? value * Polynomial(ExpSeries, value) : Exp(value) - 1;

    private static double PowerOfTwo(int power) => BitConverter.Int64BitsToDouble((long)(power + 1023) << 52);

    private static double Polynomial(double[] coefficients, double value)
    {
        double sum = 0;
        for (int i = 0; i < coefficients.Length; i++)
        {
            sum = (sum * value) + coefficients[i];
        }

        return sum;
    }
}
