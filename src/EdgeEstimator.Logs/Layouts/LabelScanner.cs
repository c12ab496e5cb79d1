using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// Walks over the values of a line such as "pos:1.5,vel:2", "Distance: 409 mm", ">pos:120:1.5" or a JSON object.
/// </summary>
internal ref struct LabelScanner(ReadOnlySpan<char> line, bool joinsCommas)
{
    private const string Separators = ",;|\t{}";
    private const string Decoration = " \t>\"'[";

    /// <summary>
    /// Looking ahead makes the work grow with the square of the length, and no sketch prints a line this long.
    /// </summary>
    private const int LongestLine = 4096;

    private readonly ReadOnlySpan<char> _line = line.Length <= LongestLine ? line : default;
    private int _at;

    /// <summary>The text before the value; that of an earlier value if this one has none of its own.</summary>
    public ReadOnlySpan<char> Label { get; private set; }

    /// <summary>Counts from 1 the values that share a label.</summary>
    public int Ordinal { get; private set; }

    /// <summary>The value with its unit, or the word in its place.</summary>
    public ReadOnlySpan<char> Value { get; private set; }

    /// <summary>Teleplot's time in milliseconds, between the label and the value.</summary>
    public ReadOnlySpan<char> Milliseconds { get; private set; }

    /// <summary>Whether a colon or an equals sign marks the label as one.</summary>
    public bool IsMarked { get; private set; }

    /// <summary>Whether words follow the last value.</summary>
    public readonly bool HasLeftover => _line[_at..].TrimStart(']').ContainsAnyInRange('A', 'z');

    public bool MoveNext()
    {
        Milliseconds = default;
        for (int i = _at, labelStart = _at; i < _line.Length; i++)
        {
            char c = _line[i];
            if (Separators.Contains(c))
            {
                labelStart = i + 1;
            }
            else if (c is ':' or '=')
            {
                if (c == ':' && i > 0 && char.IsAsciiDigit(_line[i - 1]) && IsStartOfClock(_line[labelStart..i]))
                {
                    // Digits before a colon are a time of day, not a label.
                    i = Find(i, Separators + " ");
                }
                else if (TryTakeMarked(_line[labelStart..i], i + 1))
                {
                    return true;
                }

                labelStart = i + 1;
            }
            else if (
                (i == 0 || !IsInWord(_line[i - 1]))
                && NumberEnd(i) is > 0 and int end
                && _line[end..] is not [':' or '=', ..]
            )
            {
                Take(_line[labelStart..i], i, end, marked: false);
                return true;
            }
        }

        return false;
    }

    private static bool IsInWord(char c) => char.IsLetterOrDigit(c) || c is '_' or '.' or '-' or '+';

    private static bool IsStartOfClock(ReadOnlySpan<char> text) =>
        !text.ContainsAnyInRange('A', 'z') || text is [.., >= '0' and <= '9', 'T', _, _] && text.Count('-') == 2;

    private bool TryTakeMarked(ReadOnlySpan<char> label, int start)
    {
        start = _line.Length - _line[start..].TrimStart(" \t\"[").Length;
        int fieldEnd = Find(start, Separators + "\""),
            wordEnd = Find(start, Separators + "\" :="),
            end = NumberEnd(start);
        if (end > 0 && _line[0] == '>' && _line[end..] is [':', ..])
        {
            Milliseconds = _line[start..end];
            start = end + 1;
            end = Math.Max(NumberEnd(start), start);
        }
        else if (Numbers.IsNoReading(_line[start..fieldEnd].TrimEnd()) && !_line[start..fieldEnd].ContainsAny(':', '='))
        {
            end = fieldEnd;
        }
        else if (
            _line[wordEnd..] is [':', >= '0' and <= '9', ..]
            && Find(wordEnd, Separators + "\" ") is int clockEnd
            && Clocks.IsClock(_line[start..clockEnd])
        )
        {
            end = clockEnd;
        }
        else if (end == 0 && _line[wordEnd..] is not [':' or '=', ..])
        {
            end = wordEnd;
        }

        if (end > 0)
        {
            Take(label, start, end, marked: true);
        }

        return end > 0;
    }

    private void Take(ReadOnlySpan<char> label, int start, int end, bool marked)
    {
        label = label.Trim(Decoration + "]").TrimEnd('(').Trim();
        Ordinal = label.IsEmpty ? Ordinal + 1 : 1;
        Label = label.IsEmpty ? Label : label;
        IsMarked = marked && !label.IsEmpty;
        Value = _line[start..end].TrimEnd();
        _at = end;
    }

    private readonly int Find(int start, string characters) =>
        _line[start..].IndexOfAny(characters) is >= 0 and int found ? start + found : _line.Length;

    /// <summary>Where the number that starts here ends, with its unit; 0 if none starts here.</summary>
    private readonly int NumberEnd(int start)
    {
        int end = start;
        while (
            end < _line.Length
            && (
                IsInWord(_line[end])
                || (_line[end] == ',' && joinsCommas && _line[(end + 1)..] is [>= '0' and <= '9', ..])
            )
        )
        {
            end++;
        }

        if (!Numbers.IsNumber(_line[start..end]))
        {
            return 0;
        }

        int unitStart = _line[end..] is [' ', ..] ? end + 1 : end,
            unitEnd = Find(unitStart, Separators + "\" :=()]");
        bool hasUnit =
            Units.Find(_line[unitStart..unitEnd]) is not null && _line[unitEnd..].TrimStart() is not [':' or '=', ..];
        return hasUnit ? unitEnd : end;
    }
}
