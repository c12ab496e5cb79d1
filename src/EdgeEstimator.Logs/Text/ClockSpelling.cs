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

    /// <summary>The format of a clock that is written as one number; else null.</summary>
    public string? Compact { get; init; }

    /// <summary>
    /// Every way that could suit these cells, the likeliest first. AM and PM suggest the American order.
    /// </summary>
    public static IEnumerable<ClockSpelling> For(string[] cells)
    {
        if (Clocks.DottedTime().IsMatch(cells[0]) && !AreDates(cells))
        {
            return [new ClockSpelling(DateOrder.DayFirst) { HasDotsForColons = true }];
        }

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

    /// <summary>
    /// The spelling of numbers such as 20250310091502, 20250310 or 091502; null if they are mere counts.
    /// </summary>
    public static ClockSpelling? ForNumbers(string name, double[] values)
    {
        // A counter soon meets a number that is no date, and a run this long that never does is a clock.
        const int LongRun = 60;
        bool isLong = values.Distinct().Count() >= LongRun;
        string? format =
            values[0] is > 1.99e13 and < 2.1e13 ? "yyyyMMddHHmmss"
            : values[0] is > 1.99e7 and < 2.1e7 && (isLong || name.Contains("date", StringComparison.OrdinalIgnoreCase))
                ? "yyyyMMdd"
            : values[0] >= 1e4 && values.Max() - values.Min() > 100 && isLong ? "HHmmss"
            : null;
        var spelling = new ClockSpelling(DateOrder.YearFirst) { Compact = format };
        return
            format is not null
            && values.All(value => spelling.TryParse(value.ToString(CultureInfo.InvariantCulture), out _))
            ? spelling
            : null;
    }

    public bool TryParse(ReadOnlySpan<char> cell, out long ticks)
    {
        if (Compact is not null)
        {
            bool parsed = DateTime.TryParseExact(
                cell.ToString().PadLeft(6, '0'),
                Compact,
                CultureInfo.InvariantCulture,
                DateTimeStyles.NoCurrentDateDefault,
                out DateTime moment
            );
            ticks = moment.Ticks;
            return parsed;
        }

        cell = HasDotsForColons ? Clocks.DottedTime().Replace(cell.ToString(), "$1:$2:$3") : cell;
        cell = Order == DateOrder.YearFirst && ShortYear().IsMatch(cell) ? $"20{cell}" : cell;
        cell = CountsMilliseconds ? Fraction().Replace(cell.ToString(), digits => digits.Value.PadLeft(3, '0')) : cell;
        return Clocks.TryParse(cell, Order == DateOrder.DayFirst, out ticks);
    }

    /// <summary>Every cell must be a date, and a year that stands last must change more seldom than seconds would.</summary>
    private static bool AreDates(string[] cells)
    {
        const int MostYears = 50;
        bool ReadAs(DateOrder order) => cells.All(cell => new ClockSpelling(order).TryParse(cell, out _));
        int endings = cells.DistinctBy(cell => cell[^2..]).Count();
        bool endsInYear = 2 * endings <= cells.Distinct().Count() + 1 && endings <= MostYears;
        return (ShortYear().IsMatch(cells[0]) && ReadAs(DateOrder.YearFirst))
            || (endsInYear && (ReadAs(DateOrder.DayFirst) || ReadAs(DateOrder.MonthFirst)));
    }

    [GeneratedRegex("^[0-9]{2}[-/.][0-9]{1,2}[-/.][0-9]{1,2}(?![0-9])")]
    private static partial Regex ShortYear();

    [GeneratedRegex("(?<=:[0-9]{1,2}[.,])[0-9]+")]
    private static partial Regex Fraction();
}
