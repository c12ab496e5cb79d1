using System.Globalization;
using System.Text.RegularExpressions;
using csFastFloat;

namespace EdgeEstimator.Logs.Text;

/// <summary>Reads a cell as a number, or as one of the ways to say that there is none.</summary>
internal static partial class Numbers
{
    private const int Longest = 64;
    private const int LongestFailure = 60;

    /// <summary>Whether the cell is a finite number in any spelling.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => TryParse(cell, null, out _, out _);

    /// <summary>
    /// Reads a finite number, and the unit after it if there is one. With no mark given, a lone point or comma
    /// is the decimal mark.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> cell, DecimalMark? mark, out double value, out string? unit)
    {
        unit = null;
        return (mark != DecimalMark.Comma && TryParsePlain(cell, out value))
            || TryParseSpelled(cell, mark, out value, out unit);
    }

    /// <summary>Reads a number with more digits than a double holds.</summary>
    public static bool TryParseExactly(ReadOnlySpan<char> cell, DecimalMark? mark, out decimal value)
    {
        Span<char> plain = stackalloc char[Longest];
        return decimal.TryParse(
            plain[..Normalise(cell, mark, plain, out _)],
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out value
        );
    }

    /// <summary>
    /// The mark that this spelling proves; null for "12", and for "1,234" and "1.234", which can be read both ways.
    /// </summary>
    public static DecimalMark? ProvenMark(string number)
    {
        int last = number.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || OneGroup().IsMatch(number))
        {
            return null;
        }

        bool groups = number.IndexOf(number[last]) < last;
        return (number[last] == '.') != groups ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>Whether the cell says that there is no reading. An empty one does.</summary>
    public static bool IsNoReading(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell.Length <= LongestFailure && NoReading().IsMatch(cell));

    /// <summary>How many digits follow the decimal mark; 0 for a number with an exponent.</summary>
    public static int Decimals(ReadOnlySpan<char> number)
    {
        int mark = number.LastIndexOfAny('.', ',');
        ReadOnlySpan<char> rest = number[(mark + 1)..];
        int digits = rest.IndexOfAnyExceptInRange('0', '9');
        return mark < 0 || (digits >= 0 && rest[digits] is 'e' or 'E') ? 0
            : digits < 0 ? rest.Length
            : digits;
    }

    /// <summary>Digits, a sign, a point and an exponent, and nothing else.</summary>
    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        bool parsed =
            FastDoubleParser.TryParseDouble(text, out int taken, out value)
            && taken == text.Length
            && double.IsFinite(value)
            && text[^1] is >= '0' and <= '9';
        value = parsed ? value : double.NaN;
        return parsed;
    }

    private static bool TryParseSpelled(ReadOnlySpan<char> cell, DecimalMark? mark, out double value, out string? unit)
    {
        Span<char> plain = stackalloc char[Longest];
        return TryParsePlain(plain[..Normalise(cell, mark, plain, out unit)], out value);
    }

    /// <summary>Writes the number as a program would, and returns its length: 0 if the cell is not one.</summary>
    private static int Normalise(ReadOnlySpan<char> cell, DecimalMark? mark, Span<char> plain, out string? unit)
    {
        // A spreadsheet keeps a number as text by an apostrophe or a formula.
        cell = cell.Trim().TrimStart("'=").Trim('"');
        int end = Math.Max(cell.LastIndexOfAnyInRange('0', '9'), cell.LastIndexOfAnyInRange('０', '９')) + 1;
        ReadOnlySpan<char> suffix = cell[end..].TrimStart('.').TrimStart();
        unit = Units.Find(suffix);
        if (end > plain.Length || (unit is null && !suffix.IsEmpty))
        {
            return 0;
        }

        cell = cell[..end];
        int last = cell.LastIndexOfAny('.', ',');
        bool commaIsDecimal = mark is null
            ? last >= 0 && (cell[last] == ',') == (cell.IndexOf(cell[last]) == last)
            : mark == DecimalMark.Comma;
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            char c = cell[i];
            if (c == (commaIsDecimal ? '.' : ',') || c is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
            {
                if (!GroupsThousands(cell, i) || plain[..length].Contains('.'))
                {
                    return 0;
                }
            }
            else
            {
                plain[length++] = c switch
                {
                    ',' => '.',
                    '−' or '–' => '-',
                    >= '－' and <= '９' => (char)(c - '０' + '0'),
                    _ => c,
                };
            }
        }

        return length;
    }

    private static bool GroupsThousands(ReadOnlySpan<char> cell, int at)
    {
        int after = cell[(at + 1)..].IndexOfAnyExceptInRange('0', '9'),
            before = at - 1 - cell[..at].LastIndexOfAnyExceptInRange('0', '9');
        return (after < 0 ? cell.Length - at - 1 : after) == 3
            && before is >= 1 and <= 3
            && !cell.TrimStart("+-").StartsWith('0');
    }

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,eE])")]
    private static partial Regex OneGroup();

    [GeneratedRegex(
        @"^(?:[-+]?(?:nan(?:\(\w*\)| \S{1,4})?|inf(?:inity)?|ovf|∞|1\.#\w+)|n/?a|n\.a\.|<na>|null|nil|none|missing|unavailable|unknown|[-–—?.]+|#(?:N/A|NV|NUM!|DIV/0!|VALUE!|REF!|NULL!)"
            + @"|e(?:rr(?:or)?)?[ :]*-?[0-9]+|err(?:or)?!?|fail(?:ed|ure)?!?|invalid|oor|no (?:echo|data|target|signal|reading|object|pulse)|too (?:far|close|near))$"
            + @"|^(?![EWI] \(|\[).*(?:out[ _-]of[ _-]range|timed?[ _-]?out)[.!]*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoReading();
}
