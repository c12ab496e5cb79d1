using System;

namespace EdgeEstimator.Telemetry;

/// <summary>
/// Builds a line in a fixed buffer. The Fletcher-16 checksum is kept as two sums that do not depend on the order of
/// writing, so labels cost one addition each and no second pass over the line is needed.
/// </summary>
internal class LineBuilder
{
    /// <summary>The most bytes that one number takes.</summary>
    public const int LongestNumber = 21;

    /// <summary>The star, four hexadecimal digits and the line feed.</summary>
    public const int ChecksumLength = 6;

    /// <summary>
    /// The sum of some bytes, and this many times the sum of each times its place, share one number.
    /// Multiplying that by 1 + Lane × n moves the bytes n places on. Places count modulo 255, and what spills
    /// past the second lane is ignored.
    /// </summary>
    protected const long Lane = 1 << 24;

    private const double LargestPlain = 1e12;
    private const double SmallestPlain = 1e-7;

    private readonly byte[] _digits = new byte[LongestNumber];
    private readonly Label _notANumber = new("nan");
    private readonly byte[] _hexadecimal = new Label("0123456789ABCDEF").Bytes;

    // Fields, because the interpreter pays for each call of a property.
    protected readonly byte[] Bytes;
    protected int Length;
    protected long Sums;

    public LineBuilder(int capacity) => Bytes = new byte[capacity];

    /// <summary>The Fletcher-16 checksum of the first bytes of a line, for those who read one.</summary>
    public static int Checksum(byte[] line, int length)
    {
        int low = 0,
            high = 0;
        for (int i = 0; i < length; i++)
        {
            low = (low + line[i]) % 255;
            high = (high + low) % 255;
        }

        return (high << 8) | low;
    }

    /// <summary>Hands the line to a sink, and starts the next.</summary>
    public bool SendTo(ILineSink sink)
    {
        int length = Length;
        Sums = Length = 0;
        return sink.TryWrite(Bytes, length);
    }

    public void Append(char character)
    {
        int at = Length++;
        Bytes[at] = (byte)character;
        Sums += character * (1 + (at % 255 * Lane));
    }

    public void Append(Label label)
    {
        int at = Length;
        Array.Copy(label.Bytes, 0, Bytes, at, label.Length);
        Sums += label.Sum + (((at * label.Sum) + label.Moment) % 255 * Lane);
        Length = at + label.Length;
    }

    /// <summary>
    /// Appends a value with at least six digits and three decimals, or a deviation with at least three digits.
    /// </summary>
    public void AppendNumber(double value, bool isDeviation)
    {
        if (!(value < LargestPlain && -value <= -SmallestPlain))
        {
            AppendUnusual(value, isDeviation);
            return;
        }

        int decimals = isDeviation ? 0 : 3;
        double least = isDeviation ? 1e2 : 1e5;
        for (value *= isDeviation ? 1 : 1e3; value < least; decimals++)
        {
            value *= 10;
        }

        AppendFixed((long)(value + 0.5), decimals);
    }

    /// <summary>Appends a latitude or a longitude, to a centimetre.</summary>
    public void AppendDegrees(double value)
    {
        if (!(value < 1e3 && -value < 1e3))
        {
            AppendNumber(value, false);
            return;
        }

        if (value < 0)
        {
            Append('-');
        }

        AppendFixed((long)(((value < 0 ? -value : value) * 1e7) + 0.5), 7);
    }

    /// <summary>Appends a count that is not negative, with a point before its last digits.</summary>
    public void AppendFixed(long value, int decimals)
    {
        // Digits come last first, so they are set down from the end and weighed by their distance from it.
        // Two loops with one test each are quicker on the interpreter than one that watches for the point.
        byte[] digits = _digits;
        int at = LongestNumber,
            sum = 0,
            moment = 0;
        if (decimals > 0)
        {
            for (int point = at - decimals; at > point; value /= 10)
            {
                moment += sum += digits[--at] = (byte)('0' + (value % 10));
            }

            moment += sum += digits[--at] = (byte)'.';
        }

        do
        {
            moment += sum += digits[--at] = (byte)('0' + (value % 10));
        } while ((value /= 10) != 0);

        int start = Length,
            count = LongestNumber - at;
        Array.Copy(digits, at, Bytes, start, count);
        Sums += sum + ((((start - 1) * sum) + moment) % 255 * Lane);
        Length = start + count;
    }

    /// <summary>Appends the low digits of a value in upper-case hexadecimal.</summary>
    public void AppendHex(long value, int digits)
    {
        for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4)
        {
            Append((char)_hexadecimal[(int)(value >> shift) & 15]);
        }
    }

    /// <summary>
    /// Ends the line with a star, the checksum of everything before it and a line feed, and sends it.
    /// </summary>
    public bool SendWithChecksumTo(ILineSink sink)
    {
        byte[] bytes = Bytes,
            hexadecimal = _hexadecimal;
        int at = Length,
            low = (int)Sums & 0xFF_FFFF,
            high = ((at * low) - ((int)(Sums >> 24) & 0xFF_FFFF)) % 255;
        low %= 255;
        bytes[at] = (byte)'*';
        bytes[at + 1] = hexadecimal[high >> 4];
        bytes[at + 2] = hexadecimal[high & 15];
        bytes[at + 3] = hexadecimal[low >> 4];
        bytes[at + 4] = hexadecimal[low & 15];
        bytes[at + 5] = (byte)'\n';
        Length = 0;
        Sums = 0;
        return sink.TryWrite(bytes, at + ChecksumLength);
    }

    private void AppendUnusual(double value, bool isDeviation)
    {
        if (!(value <= double.MaxValue && -value <= double.MaxValue))
        {
            Append(_notANumber);
        }
        else if (value < 0)
        {
            Append('-');
            AppendNumber(-value, isDeviation);
        }
        else
        {
            AppendExtreme(value);
        }
    }

    private void AppendExtreme(double value)
    {
        if (value == 0)
        {
            Append('0');
            return;
        }

        int exponent = 0;
        for (; value >= 10; exponent++)
        {
            value /= 10;
        }

        for (; value < 1; exponent--)
        {
            value *= 10;
        }

        AppendFixed((long)((value * 1e5) + 0.5), 5);
        Append('e');
        if (exponent < 0)
        {
            Append('-');
        }

        AppendFixed(exponent < 0 ? -exponent : exponent, 0);
    }
}
