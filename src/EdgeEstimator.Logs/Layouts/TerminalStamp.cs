using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// The time stamp that a terminal puts before each line: "09:15:02.118 -> " or "[2023-08-22 14:54:48.951 R]".
/// </summary>
internal sealed partial class TerminalStamp
{
    public const string ColumnName = "stamp";

    private readonly Regex _pattern;

    private TerminalStamp(Regex pattern) => _pattern = pattern;

    /// <summary>Null unless most lines with digits have a stamp.</summary>
    public static TerminalStamp? Detect(IReadOnlyList<string> head)
    {
        string[] lines = [.. head.Where(line => line.Any(char.IsAsciiDigit))];
        bool Most(Regex pattern) => 2 * lines.Count(pattern.IsMatch) >= Math.Max(lines.Length, 1);

        // With only a space or a comma after it, a stamp is an ordinary column, unless labelled values follow.
        return Most(Marked()) ? new TerminalStamp(Marked())
            : Most(BeforeLabel()) ? new TerminalStamp(Unmarked())
            : null;
    }

    /// <summary>Splits a line. Both parts are empty if it has no stamp.</summary>
    public ReadOnlySpan<char> Split(ReadOnlySpan<char> line, out ReadOnlySpan<char> stamp)
    {
        stamp = default;
        foreach (ValueMatch prefix in _pattern.EnumerateMatches(line))
        {
            foreach (ValueMatch found in Clocks.Stamp().EnumerateMatches(line[..prefix.Length]))
            {
                stamp = line.Slice(found.Index, found.Length);

                // Beyond the one space after the stamp, spaces are the line's own indentation.
                return line[Math.Min(line[..prefix.Length].TrimEnd(' ').Length + 1, prefix.Length)..];
            }
        }

        return default;
    }

    [GeneratedRegex(
        @"^ {0,8}(?:\["
            + Clocks.StampPattern
            + @"(?: [A-Za-z]{1,2})?\]:?|"
            + Clocks.StampPattern
            + @"(?: ?->| ?>|: | - )|"
            + Clocks.NamedMonthPattern
            + " ) *"
    )]
    private static partial Regex Marked();

    [GeneratedRegex("^" + Clocks.StampPattern + @"[ \t,;]+")]
    private static partial Regex Unmarked();

    [GeneratedRegex("^" + Clocks.StampPattern + @"[ \t,;]{1,8}[>A-Za-z][^,;\t:=]{0,60}[:=] ?[-0-9]")]
    private static partial Regex BeforeLabel();
}
