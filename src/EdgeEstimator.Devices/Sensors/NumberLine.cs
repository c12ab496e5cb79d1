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
    /// <param name="line">The line.</param>
    /// <param name="values">Gets the numbers.</param>
    /// <param name="shape">Gets a hash of its labels, and of the word after its last number, which is the unit.</param>
    public static bool TryRead(ReadOnlySpan<byte> line, Span<double> values, out int shape)
    {
        var words = new HashCode();
        int count = 0;
        bool hasUnit = false;
        shape = 0;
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
                words.Add('#');
            }
            else if (!word.IsEmpty && !hasUnit)
            {
                AddLabel(ref words, word);
                hasUnit = count == values.Length;
            }
        }

        shape = words.ToHashCode();
        return count == values.Length;
    }

    /// <summary>The digits of a time stamp, such as "(1234)", are left out. Those of a name or an address count.</summary>
    private static void AddLabel(ref HashCode words, ReadOnlySpan<byte> word)
    {
        bool isStamp = !char.IsAsciiLetter((char)word[0]) && !word.StartsWith("0x"u8);
        foreach (byte letter in word)
        {
            if (!isStamp || !char.IsAsciiDigit((char)letter))
            {
                words.Add(letter);
            }
        }
    }

    private static bool TryParse(ReadOnlySpan<byte> word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
