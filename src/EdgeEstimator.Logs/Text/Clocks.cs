using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

/// <summary>Reads times of day and dates, as ticks of 100 ns.</summary>
internal static partial class Clocks
{
    /// <summary>A time of day with seconds, perhaps after a date, as terminals put before each line.</summary>
    public const string StampPattern =
        @"(?:[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[ T])?[0-9]{1,2}:[0-9]{1,2}:[0-9]{1,2}(?:[.,:][0-9]+)?(?: ?[AP]M|Z)?";

    /// <summary>As syslog and C's ctime write it: "Mar 10 09:15:02", perhaps between a weekday and a year.</summary>
    public const string NamedMonthPattern =
        "(?:[A-Z][a-z]{2} )?(?<month>Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) {1,2}(?<day>[0-9]{1,2}) (?<time>[0-9]{2}:[0-9]{2}:[0-9]{2}(?:[.][0-9]+)?)(?:(?: [A-Z]{3,4})? (?<year>20[0-9]{2})(?![0-9.]))?";

    private const DateTimeStyles Styles =
        DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AllowWhiteSpaces;
    private const int Longest = 48;

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    public static bool IsClock(ReadOnlySpan<char> cell) =>
        TryParse(cell, dayFirst: false, out _) || TryParse(cell, dayFirst: true, out _) || DottedTime().IsMatch(cell);

    public static bool TryParse(ReadOnlySpan<char> cell, bool dayFirst, out long ticks)
    {
        ticks = 0;
        if (cell.Length > Longest)
        {
            return false;
        }

        if (Counter().IsMatch(cell))
        {
            ticks = ParseCounter(cell);
            return true;
        }

        // The library would take "1.5" for a day in January.
        if (!DateOrTime().IsMatch(cell))
        {
            return false;
        }

        cell = cell.EndsWith(" UTC") ? cell[..^4] : cell;
        cell = cell.EndsWith("m.") ? DottedHalfOfDay().Replace(cell.ToString(), "$1m") : cell;
        if (char.IsAsciiLetter(cell[0]) && NamedMonth().Match(cell.ToString()) is { Success: true } named)
        {
            // With no year given, a leap year has every day.
            cell = named.Result($"${{day}} ${{month}} {(named.Groups["year"].Success ? "${year}" : "2000")} ${{time}}");
        }

        // The library wants two digits in each part of a time that follows a T.
        cell = UnpaddedAfterT().IsMatch(cell) ? cell.ToString().Replace('T', ' ') : cell;
        bool parsed = DateTime.TryParse(
            cell,
            dayFirst && !YearFirst().IsMatch(cell) ? DayFirst : DateTimeFormatInfo.InvariantInfo,
            Styles,
            out DateTime moment
        );
        ticks = moment.Ticks;
        return parsed;
    }

    /// <summary>The seconds after which a clock that is written like this starts again; 0 if it has a date.</summary>
    public static double Cycle(string cell, long ticks) =>
        ticks >= TimeSpan.TicksPerDay ? 0
        : IsMinutesAndSeconds(cell) ? 3600
        : 86400;

    /// <summary>
    /// The ticks by which a stamp such as "2025-03-10T09:15+09:00" says that it is ahead of UTC;
    /// null if it does not say.
    /// </summary>
    public static long? OffsetOf(string cell) =>
        Zone().IsMatch(cell) && DateTimeOffset.TryParse(cell, CultureInfo.InvariantCulture, out DateTimeOffset moment)
            ? moment.Offset.Ticks
            : null;

    public static bool IsTimeOfDay(string cell) =>
        cell.Contains(':') && TryParse(cell, dayFirst: false, out long ticks) && ticks < TimeSpan.TicksPerDay;

    [GeneratedRegex(NamedMonthPattern + "|" + StampPattern)]
    public static partial Regex Stamp();

    /// <summary>A time of day as Finland and Denmark write it: "14.30.45".</summary>
    [GeneratedRegex(@"^([01]?[0-9]|2[0-3])\.([0-5][0-9])\.([0-5][0-9])(?=[.,][0-9]{1,7}\z|\z)")]
    public static partial Regex DottedTime();

    /// <summary>A spreadsheet shows a time with decimals as "44:12.9".</summary>
    private static bool IsMinutesAndSeconds(ReadOnlySpan<char> cell) =>
        cell.Count(':') == 1 && cell.ContainsAny('.', ',');

    /// <summary>
    /// Unlike a time of day, this may pass 24 hours, and may have its milliseconds after a third colon.
    /// </summary>
    private static long ParseCounter(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<long> weights =
        [
            TimeSpan.TicksPerHour,
            TimeSpan.TicksPerMinute,
            TimeSpan.TicksPerSecond,
            TimeSpan.TicksPerMillisecond,
        ];
        int part = IsMinutesAndSeconds(cell) ? 1 : 0,
            mark = cell.IndexOfAny('.', ',');
        ReadOnlySpan<char> whole = mark < 0 ? cell : cell[..mark];
        long ticks = 0,
            weight = TimeSpan.TicksPerSecond;
        foreach (Range range in whole.Split(':'))
        {
            ticks += weights[part++] * int.Parse(whole[range], CultureInfo.InvariantCulture);
        }

        foreach (char digit in mark < 0 ? [] : cell[(mark + 1)..])
        {
            ticks += (digit - '0') * (weight /= 10);
        }

        return ticks;
    }

    [GeneratedRegex(@"^[0-9]{1,4}:(?:[0-5]?[0-9]:[0-5]?[0-9](?::[0-9]{1,3}|[.,][0-9]+)?|[0-5][0-9](?:[.,][0-9]+)?)\z")]
    private static partial Regex Counter();

    [GeneratedRegex(
        @"[0-9]:[0-9]{2}|[0-9]:[0-9]:[0-9]|[-/.][0-9]+[ T][0-9]{1,2}:[0-9]|^[0-9]{1,4}([-/.])(?:[0-9]{1,2}|[A-Za-z]{3})\1[0-9]{1,4}$|^(?:[0-9]{1,2} [A-Za-z]{3,9}|[A-Za-z]{3,9} [0-9]{1,2},) [0-9]{4}$"
    )]
    private static partial Regex DateOrTime();

    [GeneratedRegex("[0-9]T(?:[0-9]+:)*[0-9](?![0-9])")]
    private static partial Regex UnpaddedAfterT();

    [GeneratedRegex("^" + NamedMonthPattern + "$")]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"([ap])\. ?m\.$")]
    private static partial Regex DottedHalfOfDay();

    [GeneratedRegex("^[0-9]{4}.*:[0-9.]+ ?(?:Z|[-+][0-9]{2}(?::?[0-9]{2})?)$")]
    private static partial Regex Zone();

    [GeneratedRegex("^[0-9]{4}")]
    private static partial Regex YearFirst();
}
