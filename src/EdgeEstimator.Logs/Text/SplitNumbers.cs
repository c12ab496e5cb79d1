using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

/// <summary>Puts together a number that is printed in two pieces.</summary>
internal static partial class SplitNumbers
{
    public static ReadOnlySpan<char> Join(ReadOnlySpan<char> line)
    {
        if (line.ContainsAny('-', '+') && DetachedSign().IsMatch(line))
        {
            line = DetachedSign().Replace(line.ToString(), "$1");
        }

        return line.ContainsAny('m', 'f') && TwoUnits().IsMatch(line)
            ? TwoUnits().Replace(line.ToString(), InSmallerUnit)
            : line;
    }

    private static string InSmallerUnit(Match length)
    {
        decimal Part(string name) => decimal.Parse(length.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
        string unit = length.Groups["unit"].Value;
        int inLarger = unit == "cm" ? 100 : 12;
        return Part("rest") < inLarger
            ? FormattableString.Invariant($"{(inLarger * Part("whole")) + Part("rest")} {unit}")
            : length.Value;
    }

    /// <summary>A scale prints its sign at the left of a field, and its digits at the right.</summary>
    [GeneratedRegex(@"(?<=(?:^|[,;:=]) *)([-+]) +(?=[0-9])")]
    private static partial Regex DetachedSign();

    /// <summary>"1 m 50 cm", or "5 ft 3 in".</summary>
    [GeneratedRegex(
        @"(?<![\w.,])(?<whole>[0-9]{1,6}) ?(?:m +(?<rest>[0-9]{1,2}(?:\.[0-9]{1,6})?) ?(?<unit>cm)|(?:ft|feet) +(?<rest>[0-9]{1,2}(?:\.[0-9]{1,6})?) ?(?<unit>in)(?:ch(?:es)?)?)\b"
    )]
    private static partial Regex TwoUnits();
}
