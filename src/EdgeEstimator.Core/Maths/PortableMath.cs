using System;

namespace EdgeEstimator.Maths;

/// <summary>
/// Functions built from + - * / alone, so that every runtime gives the same bits. The ESP32's own round through float.
/// </summary>
public static partial class PortableMath
{
    /// <summary>Whether a root costs no more than a division, as it does in C's library.</summary>
    /// <floats>true</floats>
    internal const bool HasQuickRoot = false;

    /// <summary>The square root, to one unit in the last place. NaN for NaN and for negative values.</summary>
    public static double Sqrt(double value)
    {
        if (!(value <= double.MaxValue))
        {
            return value;
        }

        double scale = 0.5;
        if (value < 1e-290)
        {
            if (value <= 0)
            {
                return value < 0 ? double.NaN : 0;
            }

            // Subnormal values have no exponent to halve, so they are scaled by 2^200 first.
            value *= 1.6069380442589903e60;
            scale *= 7.888609052210118e-31;
        }

        // Halving the exponent bits is within 4%, and each Newton step squares the error.
        double root = BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) >> 1) + 0x1FF7A3BEA91D9B1B);
        root = 0.5 * (root + (value / root));
        root = 0.5 * (root + (value / root));
        root = 0.5 * (root + (value / root));
        return scale * (root + (value / root));
    }

    /// <summary>The power of two of a value that is not negative, plus a constant.</summary>
    internal static int Exponent(double value) => (int)(BitConverter.DoubleToInt64Bits(value) >> 52);
}
