using System.Globalization;

namespace EdgeEstimator.Design.Running;

/// <summary>
/// Writes a double with the fewest digits that read back as the same value. The runtime's formatter would take most of
/// a replay's time; numbers of an ordinary size need only one exact 128-bit product.
/// </summary>
internal static class RoundTrip
{
    public const int Longest = 25;

    private const int FractionBits = 52;

    private static readonly ulong[] PowersOfFive =
    [
        .. Enumerable
            .Range(0, 23)
            .Select(power => Enumerable.Repeat(5UL, power).Aggregate(1UL, (product, five) => product * five)),
    ];

    /// <summary>
    /// Writes a finite value into at least <see cref="Longest"/> bytes, and returns how many it took.
    /// </summary>
    public static int Write(double value, Span<byte> text)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value),
            fraction = bits & ((1UL << FractionBits) - 1);

        // A power of two has a nearer neighbour below than above, which the bounds here do not allow for.
        if (Math.Abs(value) is < 1e-4 or >= 1e14 || fraction == 0)
        {
            value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
            return length;
        }

        text[0] = (byte)'-';
        int sign = value < 0 ? 1 : 0;
        (ulong digits, int decimals) = Shortest(
            fraction | (1UL << FractionBits),
            (int)((bits >> FractionBits) & 0x7FF) - 1023
        );
        return sign + WriteFixed(digits, decimals, text[sign..]);
    }

    private static (ulong Digits, int Decimals) Shortest(ulong significand, int exponent)
    {
        // value × 10ᵈ = significand × 5ᵈ / 2ˢ has 17 or 18 whole digits. The factor 78913 / 2¹⁸ is log₁₀ 2.
        int decimals = 16 - ((exponent * 78913) >> 18),
            shift = FractionBits - exponent - decimals;
        ulong power = PowersOfFive[decimals];
        UInt128 twice = Math.BigMul(2 * significand, power);

        // Every whole number from least to most lies nearer to this double than to its neighbours.
        ulong least = (ulong)((twice - power) >> (shift + 1)) + 1,
            most = (ulong)((twice + power - 1) >> (shift + 1)),
            dropped = 1;
        for (; decimals >= 4 && most / 10_000 >= (least + 9999) / 10_000; decimals -= 4)
        {
            (least, most, dropped) = ((least + 9999) / 10_000, most / 10_000, dropped * 10_000);
        }

        for (; decimals > 0 && most / 10 >= (least + 9) / 10; decimals--)
        {
            (least, most, dropped) = ((least + 9) / 10, most / 10, dropped * 10);
        }

        return (
            least == most ? least : Math.Clamp(((ulong)(twice >> shift) + dropped) / (2 * dropped), least, most),
            decimals
        );
    }

    private static int WriteFixed(ulong digits, int decimals, Span<byte> text)
    {
        digits.TryFormat(text, out int count, default, CultureInfo.InvariantCulture);
        if (decimals == 0)
        {
            return count;
        }

        int whole = Math.Max(count - decimals, 1),
            length = whole + 1 + decimals,
            moved = Math.Min(count, decimals);
        text[(count - moved)..count].CopyTo(text[(length - moved)..]);
        text[(count - moved)..(length - moved)].Fill((byte)'0');
        text[whole] = (byte)'.';
        return length;
    }
}
