using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

/// <summary>Puts together a number that is printed in two pieces. A line never grows by it.</summary>
internal static partial class SplitNumbers
{
    public static ReadOnlySpan<char> Join(ReadOnlySpan<char> line) =>
        IsSplit(line) ? JoinInPlace(line.ToArray()) : line;

    /// <summary>The same without allocating.</summary>
    public static Span<char> JoinInPlace(Span<char> line)
    {
        while (IsSplit(line))
        {
            bool isSign = DetachedSign().IsMatch(line);
            Regex.ValueMatchEnumerator matches = (isSign ? DetachedSign() : TwoUnits()).EnumerateMatches(line);
            matches.MoveNext();
            (int start, int length) = (matches.Current.Index, matches.Current.Length);
            int kept = isSign ? 1 : WriteInSmallerUnit(line.Slice(start, length));
            line[(start + length)..].CopyTo(line[(start + kept)..]);
            line = line[..^(length - kept)];
        }

        return line;
    }

    private static bool IsSplit(ReadOnlySpan<char> line) =>
        (line.ContainsAny('-', '+') && DetachedSign().IsMatch(line))
        || (line.ContainsAny('m', 'f') && TwoUnits().IsMatch(line));

    private static int WriteInSmallerUnit(Span<char> length)
    {
        int wholeEnd = length.IndexOfAnyExceptInRange('0', '9'),
            rest = wholeEnd + length[wholeEnd..].IndexOfAnyInRange('0', '9');
        bool isMetric = length.EndsWith("cm");
        decimal total =
            ((isMetric ? 100 : 12) * decimal.Parse(length[..wholeEnd], CultureInfo.InvariantCulture))
            + decimal.Parse(length[rest..(length.LastIndexOfAnyInRange('0', '9') + 1)], CultureInfo.InvariantCulture);
        total.TryFormat(length, out int written, default, CultureInfo.InvariantCulture);
        (isMetric ? " cm" : " in").CopyTo(length[written..]);
        return written + 3;
    }

    /// <summary>A scale prints its sign at the left of a field, and its digits at the right.</summary>
    [GeneratedRegex(@"(?<=(?:^|[,;:=]) *)[-+] +(?=[0-9])")]
    private static partial Regex DetachedSign();

    /// <summary>"1 m 50 cm", or "5 ft 3 in".</summary>
    [GeneratedRegex(
        @"(?<![\w.,])[0-9]{1,6} ?(?:m +[0-9]{1,2}(?:\.[0-9]{1,6})? ?cm|(?:ft|feet) +(?:0?[0-9]|1[01])(?:\.[0-9]{1,6})? ?in(?:ch(?:es)?)?)\b"
    )]
    private static partial Regex TwoUnits();
}
