using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

/// <summary>The sentences that sketches print when they have no reading to print.</summary>
internal static partial class Failures
{
    private const int Longest = 80;

    /// <summary>
    /// Whether a whole line stands in for a reading. Trouble with a network or a card stands in for none.
    /// </summary>
    public static bool IsMessage(ReadOnlySpan<char> line) =>
        line.Length <= Longest && Failure().IsMatch(line) && !SomethingElse().IsMatch(line);

    [GeneratedRegex(
        """
            \b(?:no\ (?:\w+\ )?(?:target|echo|object|obstacle|reading|measurement|signal|data|pulse|response|reply|return|reflection|magnet|range|distance|result|detection|value)s?
            |(?:not|nothing)\ (?:\w+\ )?(?:found|detected|ready|available|responding|valid|seen|in\ range)
            |(?:read|reading|measurement|measure|ranging|range|sensor|signal|phase|echo|checksum|target)\ (?:error|fail(?:ed|ure)?|invalid|lost)
            |(?:failed|unable)\ to\ (?:read|get|measure)|(?:could\ not|cannot)\ (?:read|get|measure)|(?:invalid|bad|lost)\ (?:reading|measurement|data|range|distance|target|signal)
            |(?:out\ of|outside|beyond|over)\ (?:\w+\ )?range|too\ (?:far|close|near|weak)|timed?\ ?out|kein(?:e)?\ (?:ziel|echo|objekt|signal|messung|messwert))\b
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Failure();

    [GeneratedRegex(
        @"(?<![\p{L}0-9])[0-9]|[\t;]|,\S|^#|\b(?:wi-?fi|mqtt|http|ntp|sd|card|file|network|server|connect\w*)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SomethingElse();
}
