using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

/// <summary>Reads times of day and dates, as ticks of 100 ns.</summary>
internal static partial class Clocks
{
    /// <summary>A time of day with seconds, perhaps after a date, as terminals put before each line.</summary>
    public const string StampPattern =
        @"(?:[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[ T])?[0-9]{1,2}:[0-9]{1,2}:[0-9]{1,2}(?:[.,:][0-9]+)?(?: ?[AP]M|Z)?";

    private const DateTimeStyles Styles =
        DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AllowWhiteSpaces;
    private const int Longest = 48;

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    public static bool IsClock(ReadOnlySpan<char> cell) =>
        TryParse(cell, dayFirst: false, out _) || TryParse(cell, dayFirst: true, out _);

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

    public static bool IsTimeOfDay(string cell) =>
        cell.Contains(':') && TryParse(cell, dayFirst: false, out long ticks) && ticks < TimeSpan.TicksPerDay;

    [GeneratedRegex(StampPattern)]
    public static partial Regex Stamp();

    /// <summary>A spreadsheet shows a time with decimals as "44:12.9".</summary>
    private static bool IsMinutesAndSeconds(ReadOnlySpan<char> cell) =>
        cell.Count(':') == 1 && cell.ContainsAny('.', ',');

    /// <summary>Unlike a time of day, this may pass 24 hours, and may have its milliseconds after a third colon.</summary>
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

    [GeneratedRegex("^[0-9]{4}")]
    private static partial Regex YearFirst();
}
