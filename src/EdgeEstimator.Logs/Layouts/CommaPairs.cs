using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>Digits on both sides of a comma, as in "412,05": one number with decimals, or two numbers.</summary>
internal sealed partial class CommaPairs(IEnumerable<(string Whole, string Tail)> pairs)
{
    /// <summary>
    /// Decimals that are as good as random change by a third on average. A reading of its own changes far less.
    /// </summary>
    private const double LeastCarry = 0.2;

    private readonly (string Whole, string Tail)[] _pairs = [.. pairs];

    public bool HasLeadingZero => _pairs.Any(pair => pair.Tail is ['0', >= '0' and <= '9', ..]);

    /// <summary>
    /// A padded first part is no whole part, and decimals do not stay put while the whole part changes.
    /// </summary>
    public bool MustBeTwoNumbers
    {
        get
        {
            static double Fraction(string digits) =>
                double.Parse("0." + string.Concat(digits.TakeWhile(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
            double[] carries =
            [
                .. _pairs
                    .Zip(_pairs.Skip(1))
                    .Where(step => step.First.Whole != step.Second.Whole)
                    .Select(step => Math.Abs(Fraction(step.First.Tail) - Fraction(step.Second.Tail))),
            ];
            bool restVaries = _pairs.Any(pair => pair.Tail != _pairs[0].Tail);
            return _pairs.Any(pair => pair.Whole is ['0', _, ..])
                || (carries.Length >= 5 && restVaries && carries.Average() < LeastCarry);
        }
    }

    /// <summary>
    /// Whether a comma between digits belongs to a labelled number. If the first lines have none, a later one does.
    /// </summary>
    public static bool AreInLabelledNumbers(string[] lines, bool pointIsGiven)
    {
        Match[] found = [.. lines.Select(line => AfterLabel().Match(line)).Where(match => match.Success)];
        int withComma = lines.Count(CommaBetweenDigits().IsMatch);
        if (withComma == 0 || 2 * found.Length < withComma)
        {
            return withComma == 0;
        }

        var pairs = new CommaPairs(found.Select(match => (match.Groups["whole"].Value, match.Groups["rest"].Value)));
        bool haveUnit = found.All(match => Text.Units.Find(match.Groups["unit"].ValueSpan) is not null);
        bool groupThousands =
            pairs._pairs.All(pair => pair is { Whole.Length: <= 3, Tail.Length: 3 })
            && 10 * lines.Count(SmallNumber().IsMatch) > found.Length;
        bool haveFixedDecimals =
            !pointIsGiven
            && pairs._pairs.All(pair => pair.Tail.Length == pairs._pairs[0].Tail.Length)
            && (found.Length >= 5 || pairs.HasLeadingZero);
        return groupThousands || (!pairs.MustBeTwoNumbers && (haveUnit || haveFixedDecimals));
    }

    [GeneratedRegex(@"(?:[:=]|\p{L} ) *-?(?<whole>[0-9]+),(?<rest>[0-9]+)(?![0-9.]|,[-0-9]) ?(?<unit>[^\s,;]*)")]
    private static partial Regex AfterLabel();

    [GeneratedRegex("[:=] *-?[0-9]{3}(?![0-9.,])")]
    private static partial Regex SmallNumber();

    /// <summary>For a line that must be read alone: a unit shows that "41,5 cm" is one number, and "1,234 mm" stays in doubt.</summary>
    public static bool IsOneNumberWithUnit(ReadOnlySpan<char> line) =>
        line.Count(',') == 1
        && OnlyPair().IsMatch(line)
        && Text.Units.Find(line[(line.LastIndexOfAnyInRange('0', '9') + 1)..].Trim()) is not null;

    /// <summary>For a line alone: semicolons or tabs part its cells, so a comma marks decimals, unless it may group thousands.</summary>
    public static bool AreBetweenSemicolons(ReadOnlySpan<char> line) =>
        line.Contains(';') && !line.Contains('.') && CommaBetweenDigits().IsMatch(line) && !Thousands().IsMatch(line);

    /// <summary>Whether a comma on a line alone may be a decimal mark, and so the number before it may not be whole.</summary>
    public static bool AreInDoubt(ReadOnlySpan<char> line) =>
        !line.Contains('.') && (line.Contains(';') ? CommaBetweenDigits() : AfterLabel()).IsMatch(line);

    [GeneratedRegex("[0-9],[0-9]{3}(?![0-9])")]
    private static partial Regex Thousands();

    [GeneratedRegex("^[^0-9]*[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})[^0-9]+$")]
    private static partial Regex OnlyPair();

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex CommaBetweenDigits();
}
