using System.Buffers;
using System.Globalization;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>Reads the numbers on a line that a board printed, such as "412", "Distance: 412 mm" or "a=1.5, b=2".</summary>
internal static class NumberLine
{
    private static readonly SearchValues<byte> Separators = SearchValues.Create(" \t,;:=>"u8);
    private static readonly SearchValues<byte> Letters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"u8
    );

    /// <summary>False unless the line is text with exactly one number for each slot. "nan" counts as one.</summary>
    public static bool TryRead(ReadOnlySpan<byte> line, Span<double> values)
    {
        int count = 0;
        foreach (Range range in line.SplitAny(Separators))
        {
            ReadOnlySpan<byte> word = line[range];
            if (word.ContainsAnyInRange((byte)0, (byte)0x1F))
            {
                return false;
            }

            // A unit may touch its number, as in "412mm".
            if (
                TryParse(word, out double value)
                || TryParse(word[..(word.LastIndexOfAnyExcept(Letters) + 1)], out value)
            )
            {
                if (count == values.Length)
                {
                    return false;
                }

                values[count++] = value;
            }
        }

        return count == values.Length;
    }

    private static bool TryParse(ReadOnlySpan<byte> word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
