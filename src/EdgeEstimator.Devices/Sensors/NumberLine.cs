using System.Buffers;
using System.Globalization;
using System.Text;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// Reads the numbers on a line that a board printed, such as "412", "Distance: 412 mm" or "a=1.5, b=2".
/// </summary>
internal static class NumberLine
{
    /// <summary>A word this short after the last number is its unit. A longer one may be a unit or a remark.</summary>
    private const int LongestPlainUnit = 2;

    private static readonly SearchValues<byte> Separators = SearchValues.Create(" \t,;:=>"u8);
    private static readonly SearchValues<byte> Letters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"u8
    );

    /// <summary>What a bar graph is drawn with.</summary>
    private static readonly SearchValues<byte> Bars = SearchValues.Create("#*|-+._[]"u8);

    private static readonly string[] MessageStems =
    [
        "attempt",
        "boot",
        "calibrating",
        "connect",
        "error",
        "fail",
        "init",
        "loading",
        "progress",
        "reconnect",
        "retry",
        "start",
        "try",
        "wait",
        "warming",
        "warn",
    ];

    /// <summary>False unless the line is text with exactly one number for each slot. "nan" counts as one.</summary>
    public static bool TryRead(ReadOnlySpan<byte> line, Span<double> values, out LineShape shape)
    {
        HashCode labels = new();
        int count = 0;
        bool isComplete = false;
        bool isDenied = false;
        shape = default;
        foreach (Range range in line.SplitAny(Separators))
        {
            ReadOnlySpan<byte> word = line[range];
            if (word.ContainsAnyInRange((byte)0, (byte)0x1F))
            {
                return false;
            }

            if (TryParse(word, out double value, out ReadOnlySpan<byte> touchingUnit))
            {
                if (count == values.Length)
                {
                    return false;
                }

                values[count++] = value;
                labels.Add('#');
                AddLabel(ref labels, touchingUnit);
                isComplete = count == values.Length && !touchingUnit.IsEmpty;
                continue;
            }

            if (!word.ContainsAnyExcept(Bars))
            {
                continue;
            }

            shape = shape with { SoundsLikeMessage = shape.SoundsLikeMessage || (!isDenied && IsMessageWord(word)) };
            isDenied = Ascii.EqualsIgnoreCase(word.TrimStart("(["u8), "no");
            if (isComplete)
            {
                // Several words after a number, as in "5 samples dropped", are no remark that may change.
                if (shape.Remark != 0)
                {
                    labels.Add(shape.Remark);
                    shape = shape with { Remark = 0 };
                }

                continue;
            }

            isComplete = count == values.Length;
            if (isComplete && word.Length > LongestPlainUnit)
            {
                HashCode remark = new();
                AddLabel(ref remark, word);
                shape = shape with { Remark = remark.ToHashCode() };
            }
            else
            {
                AddLabel(ref labels, word);
            }
        }

        shape = shape with { Labels = labels.ToHashCode() };
        return count == values.Length;
    }

    private static bool IsMessageWord(ReadOnlySpan<byte> word)
    {
        word = word[Math.Max(0, word.IndexOfAny(Letters))..];
        foreach (string stem in MessageStems)
        {
            if (word.Length >= stem.Length && Ascii.EqualsIgnoreCase(word[..stem.Length], stem))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The digits of a time stamp, such as "(1234)", are left out. Those of a name or an address count.
    /// </summary>
    private static void AddLabel(ref HashCode words, ReadOnlySpan<byte> word)
    {
        bool isStamp = !word.IsEmpty && !char.IsAsciiLetter((char)word[0]) && !word.StartsWith("0x"u8);
        foreach (byte letter in word)
        {
            if (!isStamp || !char.IsAsciiDigit((char)letter))
            {
                words.Add(letter);
            }
        }
    }

    /// <summary>A unit may touch its number, as in "412mm".</summary>
    private static bool TryParse(ReadOnlySpan<byte> word, out double value, out ReadOnlySpan<byte> unit)
    {
        unit = default;
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        unit = word[(word.LastIndexOfAnyExcept(Letters) + 1)..];
        return double.TryParse(word[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
