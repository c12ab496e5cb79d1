using System;

namespace EdgeEstimator.Telemetry;

/// <summary>
/// Writes what its base class would, in half of the interpreter's time: labels stay where they were in the last
/// line, and the usual numbers come from tables, three digits at a time. A call costs as much as two digits, so
/// little is factored out.
/// </summary>
internal sealed class TextLine : LineBuilder
{
    /// <summary>The packed sums of "0000000", and what a point in place of a zero adds to them at the start.</summary>
    private const long SevenZeros = '0' * (7 + (21 * Lane));
    private const long Point = '.' - '0';

    private const long NoHead = -1000;

    /// <summary>For each number below 1000: its digits as text, and the packed sums of their values.</summary>
    private readonly byte[] _digitsOf = new byte[3000];
    private readonly int[] _sumsOf = new int[1000];

    private readonly Label _sequence = new("seq=");
    private readonly Label _time = new(" time=");

    /// <summary>
    /// The buffer begins with this whole thousand of ticks and this whole second, up to their last digits.
    /// </summary>
    private long _headSequence = NoHead,
        _headTime,
        _headSums,
        _countWeight,
        _fractionWeight;
    private int _countAt,
        _fractionAt;

    public TextLine(int capacity)
        : base(capacity)
    {
        for (int number = 0; number < 1000; number++)
        {
            int tens = number / 10 % 10,
                units = number % 10;
            _digitsOf[3 * number] = (byte)('0' + (number / 100));
            _digitsOf[(3 * number) + 1] = (byte)('0' + tens);
            _digitsOf[(3 * number) + 2] = (byte)('0' + units);
            _sumsOf[number] = (number / 100) + tens + units + ((tens + units + units) * (int)Lane);
        }
    }

    /// <summary>Starts a line with its sequence number and its time.</summary>
    public void Begin(long sequence, long microseconds)
    {
        long count = sequence - _headSequence,
            fraction = microseconds - _headTime;
        if (count > 999 || fraction > 999_999 || (count | fraction) < 0)
        {
            BeginAfresh(sequence, microseconds);
            return;
        }

        int high = (int)fraction / 1000,
            low = (int)fraction % 1000;
        Array.Copy(_digitsOf, 3 * (int)count, Bytes, _countAt, 3);
        Array.Copy(_digitsOf, 3 * high, Bytes, _fractionAt, 3);
        Array.Copy(_digitsOf, 3 * low, Bytes, _fractionAt + 3, 3);
        Sums =
            _headSums
            + (_sumsOf[(int)count] * _countWeight)
            + ((_sumsOf[high] + (_sumsOf[low] * (1 + (3 * Lane)))) * _fractionWeight);
        Length = _fractionAt + 6;
    }

    public void Append(Slot slot)
    {
        if (slot.Start != Length)
        {
            Place(slot);
        }

        Sums += slot.Sums;
        Length = slot.End;
    }

    /// <summary>Appends a label and a value, which ends in six digits and a point or a zero among them.</summary>
    public void AppendValue(Slot slot, double value)
    {
        if (slot.Start != Length)
        {
            Place(slot);
        }

        int at = slot.End;
        long sums = slot.Sums;
        byte[] bytes = Bytes;
        if (value < 0 && -value < 1e6)
        {
            bytes[at] = (byte)'-';
            sums += '-' * (1 + (at++ % 255 * Lane));
            value = -value;
        }

        // The first test of each kind is false for NaN, and leaves out what might round up to a further digit.
        int low,
            high;
        long digitSums;
        double scaled = value * 1e3;
        if (scaled < 1e9 && scaled >= 1e5)
        {
            if ((low = (int)(scaled + 0.5)) > 999_999)
            {
                at = AppendThousands(low / 1_000_000, at);
                low %= 1_000_000;
            }

            Array.Copy(_digitsOf, 3 * (high = low / 1000), bytes, at, 3);
            bytes[at + 3] = (byte)'.';
            digitSums = _sumsOf[high] + (SevenZeros + (Point * (1 + (3 * Lane))));
        }
        else if (scaled < 99_999.9 && scaled >= 1e4)
        {
            Array.Copy(_digitsOf, 3 * (high = (low = (int)((scaled * 10) + 0.5)) / 1000), bytes, at, 3);
            bytes[at + 3] = bytes[at + 2];
            bytes[at + 2] = (byte)'.';
            digitSums = _sumsOf[high] + (high % 10 * Lane) + (SevenZeros + (Point * (1 + (2 * Lane))));
        }
        else if (scaled < 9999.99 && scaled >= 1e3)
        {
            Array.Copy(_digitsOf, 3 * (high = (low = (int)((scaled * 10 * 10) + 0.5)) / 1000), bytes, at + 1, 3);
            bytes[at] = bytes[at + 1];
            bytes[at + 1] = (byte)'.';
            digitSums = (_sumsOf[high] * (1 + Lane)) - (high / 100 * Lane) + (SevenZeros + (Point * (1 + Lane)));
        }
        else
        {
            Sums += sums;
            Length = at;
            AppendOther(value, isDeviation: false);
            return;
        }

        Array.Copy(_digitsOf, 3 * (low %= 1000), bytes, at + 4, 3);
        Sums += sums + ((digitSums + (_sumsOf[low] * (1 + (4 * Lane)))) * (1 + (at % 255 * Lane)));
        Length = at + 7;
    }

    /// <summary>
    /// Appends a label and a standard deviation. A settled filter gives the same one again and again.
    /// </summary>
    public void AppendDeviation(Slot slot, double value)
    {
        if (slot.Start != Length)
        {
            Place(slot);
        }

        if ((value <= slot.Deviation && slot.Deviation <= value) || TryWriteDeviation(slot, value))
        {
            Sums += slot.SumsWithDeviation;
            Length = slot.End + 4;
            return;
        }

        slot.Deviation = double.NaN;
        Append(slot);
        AppendOther(value, isDeviation: true);
    }

    /// <summary>Those from 1 to 99 take four bytes.</summary>
    private bool TryWriteDeviation(Slot slot, double value)
    {
        const long FourZeros = '0' * (4 + (6 * Lane));
        byte[] bytes = Bytes;
        int at = slot.End,
            digits;
        long sums;
        if (value < 9.99 && value >= 1)
        {
            Array.Copy(_digitsOf, 3 * (digits = (int)((value * 10 * 10) + 0.5)), bytes, at + 1, 3);
            bytes[at] = bytes[at + 1];
            bytes[at + 1] = (byte)'.';
            sums = (_sumsOf[digits] * (1 + Lane)) - (digits / 100 * Lane) + (FourZeros + (Point * (1 + Lane)));
        }
        else if (value < 99.9 && value >= 10)
        {
            Array.Copy(_digitsOf, 3 * (digits = (int)((value * 10) + 0.5)), bytes, at, 3);
            bytes[at + 3] = bytes[at + 2];
            bytes[at + 2] = (byte)'.';
            sums = _sumsOf[digits] + (digits % 10 * Lane) + (FourZeros + (Point * (1 + (2 * Lane))));
        }
        else
        {
            return false;
        }

        slot.Deviation = value;
        slot.SumsWithDeviation = slot.Sums + (sums * (1 + (at % 255 * Lane)));
        return true;
    }

    /// <summary>Writes what stands before the last three whole digits, and says where those begin.</summary>
    private int AppendThousands(int thousands, int at)
    {
        if (thousands > 9)
        {
            at = AppendThousands(thousands / 10, at);
        }

        Sums += (Bytes[at] = (byte)('0' + (thousands % 10))) * (1 + (at % 255 * Lane));
        return at + 1;
    }

    /// <summary>Of the rest, the commonest are fractions, as of a model in metres.</summary>
    private void AppendOther(double value, bool isDeviation)
    {
        if (value < 0.999 && value >= 1e-6)
        {
            int zeros = 0;
            double scaled = (isDeviation ? value : value * 1e3) * 10 * 10 * 10;
            for (double least = isDeviation ? 1e2 : 1e5; scaled < least; zeros++)
            {
                scaled *= 10;
            }

            if (scaled < (isDeviation ? 999 : 999_999))
            {
                AppendFraction(zeros, (int)(scaled + 0.5));
                return;
            }
        }

        AppendNumber(value, isDeviation);
    }

    /// <summary>Appends "0.", some zeros, and a number of three or six digits.</summary>
    private void AppendFraction(int zeros, int digits)
    {
        byte[] bytes = Bytes;
        int at = Length;
        long weight = WeightOf(at),
            sums = ('0' + ('.' * (1 + Lane))) * weight;
        bytes[at++] = (byte)'0';
        bytes[at++] = (byte)'.';
        for (weight += 2 * Lane; zeros > 0; zeros--, weight += Lane)
        {
            bytes[at++] = (byte)'0';
            sums += '0' * weight;
        }

        for (int groups = digits > 999 ? 2 : 1; groups > 0; groups--, at += 3, weight += 3 * Lane)
        {
            int group = groups == 2 ? digits / 1000 : digits % 1000;
            Array.Copy(_digitsOf, 3 * group, bytes, at, 3);
            sums += (_sumsOf[group] + ('0' * (3 + (3 * Lane)))) * weight;
        }

        Sums += sums;
        Length = at;
    }

    private static long WeightOf(int place) => 1 + (place % 255 * Lane);

    private void Place(Slot slot)
    {
        Label label = slot.Label;
        int at = slot.Start = Length;
        Array.Copy(label.Bytes, 0, Bytes, at, label.Length);
        slot.Sums = label.Sum + (((at * label.Sum) + label.Moment) % 255 * Lane);
        slot.End = at + label.Length;
        slot.Deviation = double.NaN;
    }

    private void BeginAfresh(long sequence, long microseconds)
    {
        // The first thousand ticks have too few digits to leave room for three.
        bool isKept = sequence >= 1000;
        _headSequence = isKept ? sequence - (sequence % 1000) : NoHead;
        _headTime = microseconds - (microseconds % 1_000_000);
        Append(_sequence);
        AppendFixed(isKept ? _headSequence : sequence, 0);
        _countWeight = WeightOf(_countAt = Length - 3);
        Append(_time);
        AppendFixed(isKept ? _headTime : microseconds, 6);
        _fractionWeight = WeightOf(_fractionAt = Length - 6);
        _headSums = Sums;
        if (isKept)
        {
            Begin(sequence, microseconds);
        }
    }
}
