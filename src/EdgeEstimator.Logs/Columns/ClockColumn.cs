using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>A column of dates or times of day.</summary>
internal sealed class ClockColumn : TimeColumn
{
    private readonly int _index;
    private readonly ClockSpelling _spelling;
    private readonly long _origin;

    /// <summary>By how much the first row's clock was ahead of UTC, if it says so.</summary>
    private readonly long _offset;

    /// <summary>
    /// Other orders with their origins, if the first rows all have one date that can be read in several.
    /// </summary>
    private readonly (ClockSpelling Spelling, long Origin)[] _rivals;

    /// <param name="column">The column.</param>
    /// <param name="best">The readings of it that run most evenly, the likeliest first.</param>
    public ClockColumn(Column column, TimeReading[] best)
    {
        string[] cells = column.IsClock ? column.ClockCells : column.NumberCells;
        long OriginBy(ClockSpelling spelling) =>
            cells
                .Select(cell => spelling.TryParse(cell, out long ticks) ? ticks : -1)
                .FirstOrDefault(ticks => ticks >= 0);
        (_index, _spelling, _offset) = (column.Index, best[0].Spelling!, Clocks.OffsetOf(cells[0]) ?? 0);
        _origin = OriginBy(_spelling);
        Cycle = Clocks.Cycle(_spelling.Compact is null ? cells[0] : "", _origin);
        _rivals =
        [
            .. best.Where(other => other.Travel == best[0].Travel)
                .Select(other => (Spelling: other.Spelling!, Origin: OriginBy(other.Spelling!)))
                .Where(other => other.Origin != _origin),
        ];
        bool orderMatters =
            _spelling.Compact is null
            && ClockSpelling
                .For("", cells)
                .Any(other =>
                    other.Kind == _spelling.Kind
                    && cells.Any(cell => !Since(0, cell, other).Equals(Since(0, cell, _spelling)))
                );
        string order = _spelling.Order switch
        {
            DateOrder.DayFirst => "day",
            DateOrder.MonthFirst => "month",
            _ => "year",
        };
        Description =
            (
                Cycle > 0 ? "times of day"
                : orderMatters ? $"dates with the {order} first"
                : "dates"
            )
            + (_spelling.CountsMilliseconds ? ", with unpadded milliseconds" : "")
            + (_spelling.Compact is { } format ? $", as {format}" : "");
    }

    public override string Description { get; }

    public override DateTime? Origin => new DateTime(Math.Max(0, _origin + _offset), DateTimeKind.Unspecified);

    /// <summary>While the order is open, the date that follows tells it: the right order gets there soonest.</summary>
    public override double Parse(Cells cells)
    {
        ReadOnlySpan<char> cell = cells[_index];
        double seconds = Since(_origin, cell, _spelling);
        foreach ((ClockSpelling spelling, long origin) in seconds is >= 0 and < 86400 ? [] : _rivals)
        {
            double other = Since(origin, cell, spelling);
            seconds = other >= 0 && !(seconds >= 0 && seconds <= other) ? other : seconds;
        }

        return seconds;
    }

    public override long? MomentOf(string text) =>
        (_spelling with { Compact = null, CountsMilliseconds = false }).TryParse(text, out long ticks)
            ? ticks + (Clocks.OffsetOf(text) is null ? 0 : _offset)
            : base.MomentOf(text);

    private static double Since(long origin, ReadOnlySpan<char> cell, ClockSpelling spelling) =>
        spelling.TryParse(cell, out long ticks) ? (ticks - origin) / (double)TimeSpan.TicksPerSecond : double.NaN;
}
