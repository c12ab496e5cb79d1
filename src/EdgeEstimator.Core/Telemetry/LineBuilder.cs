using System;

namespace EdgeEstimator.Telemetry;

/// <summary>
/// Builds a line in a fixed buffer. The Fletcher-16 checksum is kept as two sums that do not depend on the order of
/// writing, so labels cost one addition each and no second pass over the line is needed.
/// </summary>
internal sealed class LineBuilder
{
    /// <summary>The most bytes that one number takes.</summary>
    public const int LongestNumber = 21;

    /// <summary>The star, four hexadecimal digits and the line feed.</summary>
    public const int ChecksumLength = 6;

    private const double LargestPlain = 1e12;
    private const double SmallestPlain = 1e-7;

    private readonly byte[] _bytes;
    private readonly byte[] _digits = new byte[LongestNumber];
    private readonly Label _notANumber = new("nan");
    private int _length;
    private int _sum;
    private int _moment;

    public LineBuilder(int capacity) => _bytes = new byte[capacity];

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
        int length = _length;
        _length = _sum = _moment = 0;
        return sink.TryWrite(_bytes, length);
    }

    public void Append(char character)
    {
        _sum += character;
        _moment += _length * character;
        _bytes[_length++] = (byte)character;
    }

    public void Append(Label label)
    {
        int at = _length;
        byte[] text = label.Bytes;
        Array.Copy(text, 0, _bytes, at, text.Length);
        _sum += label.Sum;
        _moment += (at * label.Sum) + label.Moment;
        _length = at + text.Length;
    }

    /// <summary>Appends a value with at least six digits and three decimals, or a deviation with at least three digits.</summary>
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

        int start = _length,
            count = LongestNumber - at;
        Array.Copy(digits, at, _bytes, start, count);
        _sum += sum;
        _moment += ((start - 1) * sum) + moment;
        _length = start + count;
    }

    /// <summary>Appends the low digits of a value in upper-case hexadecimal.</summary>
    public void AppendHex(long value, int digits)
    {
        for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4)
        {
            int digit = (int)(value >> shift) & 15;
            Append((char)(digit < 10 ? '0' + digit : 'A' - 10 + digit));
        }
    }

    /// <summary>Ends the line with a star, the checksum of everything before it, and a line feed.</summary>
    public void EndWithChecksum()
    {
        byte[] bytes = _bytes;
        int at = _length;
        int checksum = ((((at * _sum) - _moment) % 255) << 8) | (_sum % 255);
        bytes[at] = (byte)'*';
        for (int i = 4; i > 0; i--)
        {
            int digit = checksum & 15;
            bytes[at + i] = (byte)(digit < 10 ? '0' + digit : 'A' - 10 + digit);
            checksum >>= 4;
        }

        bytes[at + 5] = (byte)'\n';
        _length = at + ChecksumLength;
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
