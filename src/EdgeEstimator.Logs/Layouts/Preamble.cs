using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>The settings that instruments write above or beside their first rows.</summary>
internal static partial class Preamble
{
    private const int LongestPreamble = 40;

    public static bool IsLabView(IReadOnlyList<string> head) =>
        head.Take(LongestPreamble).Any(line => line.StartsWith("***End_of_Header***", StringComparison.Ordinal));

    /// <summary>LabVIEW repeats its settings before every segment of rows.</summary>
    public static bool IsLabViewSetting(ReadOnlySpan<char> line) =>
        line is ['*' or (>= 'A' and <= 'Z'), ..] && !line.StartsWith("X_Value");

    /// <summary>The seconds between rows, if a setting gives them or their rate.</summary>
    public static double? StatedPeriod(IReadOnlyList<string> head) =>
        head.Take(LongestPreamble)
            .Select((line, at) => PeriodBeside(line) ?? PeriodBelow(line, head.ElementAtOrDefault(at + 1)))
            .FirstOrDefault(period => period is > 1e-12 and < 1e9);

    private static double? PeriodBeside(string line)
    {
        Match setting = Setting().Match(line);
        if (!setting.Success || !Numbers.TryParse(setting.Groups["number"].Value, null, out double number, out _))
        {
            return null;
        }

        string unit = setting.Groups["unit"].Value;
        return setting.Groups["rate"].Success
            ? 1
                / (
                    number
                    * (
                        unit.StartsWith('k') ? 1e3
                        : unit.StartsWith('M') ? 1e6
                        : 1
                    )
                )
            : number / (Units.PerSecond(Units.Find(unit)) ?? 1);
    }

    /// <summary>Rigol's oscilloscopes put the step in the row of units, under the heading Increment.</summary>
    private static double? PeriodBelow(string line, string? next)
    {
        int column = Array.IndexOf(line.Split(',', StringSplitOptions.TrimEntries), "Increment");
        return
            column >= 0
            && Numbers.TryParse(next?.Split(',').ElementAtOrDefault(column), DecimalMark.Point, out double step, out _)
            ? step
            : null;
    }

    [GeneratedRegex(
        """
            ^\W*(?:(?<rate>fs|(?:sampl(?:e|ing)|scan)[ _]?(?:rate|frequency))|delta[ _]?[xt]|x[ _]?incr(?:ement)?|(?:sampl(?:e|ing)|time)[ _]?(?:interval|period|step|increment))
            (?:[ ]?[(\[](?<unit>[a-zµ]+)[)\]])?["\ ,;:=\t]+
            (?<number>[0-9]+(?:\.[0-9]+|(?<=[\t;][0-9]+),[0-9]+)?(?:e[-+]?[0-9]+)?)(?:[\ ,]?(?<unit>[kM]?(?:Hz|Sa?/s)|[mµun]?s)\b)?(?:["\ ]*[,;\t]|["\ ]*$)
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Setting();
}
