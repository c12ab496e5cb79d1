using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>One way to read a column's dates and times, where a single cell could be read in several.</summary>
internal sealed partial record ClockSpelling(DateOrder Order)
{
    /// <summary>
    /// Whether "02.20" is 20 ms past the second, as a sketch prints it that does not pad its milliseconds.
    /// </summary>
    public bool CountsMilliseconds { get; init; }

    /// <summary>Whether "09.15.02" is a time of day, and no date.</summary>
    public bool HasDotsForColons { get; init; }

    /// <summary>For a clock that is written as one number: its format, with an f for each digit of a second's fraction.</summary>
    public string? Compact { get; init; }

    /// <summary>Spellings of one kind differ only in a date's order.</summary>
    public string Kind =>
        Compact
        ?? (
            HasDotsForColons ? "dots"
            : CountsMilliseconds ? "unpadded"
            : ""
        );

    /// <summary>Every way that could suit these cells, the likeliest first.</summary>
    public static IEnumerable<ClockSpelling> For(string name, string[] cells)
    {
        ClockSpelling[] dotted = Clocks.DottedTime().IsMatch(cells[0])
            ? [new(DateOrder.DayFirst) { HasDotsForColons = true }]
            : [];

        // A log seldom has several rows for a day and no time of day.
        return cells.Distinct().Count() < cells.Length || name.Equals("time", StringComparison.OrdinalIgnoreCase)
            ? [.. dotted, .. WithColons(cells)]
            : [.. WithColons(cells), .. dotted];
    }

    /// <summary>The same for numbers such as 20250310091502 or 091502. Null stands for a plain count.</summary>
    public static IEnumerable<ClockSpelling?> ForNumbers(string name, double first)
    {
        string?[] formats =
            first is > 1.99e13 and < 2.1e13 ? ["yyyyMMddHHmmss", null]
            : first is > 1.99e16 and < 2.1e16 ? ["yyyyMMddHHmmssfff", null]
            : first is > 1.99e7 and < 2.1e7 && name.Contains("date", StringComparison.OrdinalIgnoreCase)
                ? ["yyyyMMdd", null]
            : [null, "HHmmss", "HHmmssff", "HHmmssfff", "yyyyMMdd", "yyMMddHHmmss", "yyyyMMddHHmm"];
        return formats.Select(format =>
            format is null ? null : new ClockSpelling(DateOrder.YearFirst) { Compact = format }
        );
    }

    /// <summary>AM and PM suggest the American order.</summary>
    private static IEnumerable<ClockSpelling> WithColons(string[] cells)
    {
        DateOrder[] orders = cells[0].EndsWith('M')
            ? [DateOrder.MonthFirst, DateOrder.DayFirst]
            : [DateOrder.DayFirst, DateOrder.MonthFirst];
        orders = ShortYear().IsMatch(cells[0]) ? [.. orders, DateOrder.YearFirst] : orders;
        bool[] counting =
            cells.Select(cell => Fraction().Match(cell).Length).Where(length => length > 0).Distinct().Count() > 1
                ? [false, true]
                : [false];
        return counting.SelectMany(counts =>
            orders.Select(order => new ClockSpelling(order) { CountsMilliseconds = counts })
        );
    }

    public bool TryParse(ReadOnlySpan<char> cell, out long ticks)
    {
        if (Compact is not null)
        {
            int point = cell.IndexOfAny('.', ',') is >= 0 and int found ? found : cell.Length;
            bool parsed = DateTime.TryParseExact(
                cell[..point].ToString().PadLeft(Compact[0] == 'H' ? Compact.Length : 0, '0')
                    + cell[point..].ToString().Replace(',', '.'),
                point < cell.Length && Compact[^1] == 's' ? Compact + ".FFFFFFF" : Compact,
                CultureInfo.InvariantCulture,
                DateTimeStyles.NoCurrentDateDefault,
                out DateTime moment
            );
            ticks = moment.Ticks;
            return parsed && (Compact[0] == 'H' || moment.Year is >= 1990 and < 2100);
        }

        cell = HasDotsForColons ? Clocks.DottedTime().Replace(cell.ToString(), "$1:$2:$3") : cell;
        cell = Order == DateOrder.YearFirst && ShortYear().IsMatch(cell) ? $"20{cell}" : cell;
        cell = CountsMilliseconds ? Fraction().Replace(cell.ToString(), digits => digits.Value.PadLeft(3, '0')) : cell;
        return Clocks.TryParse(cell, Order == DateOrder.DayFirst, out ticks);
    }

    [GeneratedRegex("^[0-9]{2}[-/.][0-9]{1,2}[-/.][0-9]{1,2}(?![0-9])")]
    private static partial Regex ShortYear();

    [GeneratedRegex("(?<=:[0-9]{1,2}[.,])[0-9]+")]
    private static partial Regex Fraction();
}
