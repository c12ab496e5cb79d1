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

    public ClockColumn(Column column)
        : this(column.Index, column.ClockCells, ClockSpelling.For(column.ClockCells)) { }

    public ClockColumn(int index, string[] cells, IEnumerable<ClockSpelling> spellings)
    {
        // The right spelling reads every cell, and makes the shortest steps.
        Attempt[] attempts =
        [
            .. spellings
                .Select(spelling => Attempt.Of(spelling, cells))
                .OrderByDescending(attempt => attempt.Ticks.Length)
                .ThenBy(attempt => attempt.Travel),
        ];
        Attempt best = attempts[0];
        (_index, _spelling, _origin, _offset) = (index, best.Spelling, best.Ticks[0], Clocks.OffsetOf(cells[0]) ?? 0);
        Cycle = Clocks.Cycle(cells[0], _origin);
        _rivals =
        [
            .. attempts
                .Where(other =>
                    other.Ticks.Length == best.Ticks.Length && other.Travel == best.Travel && other.Ticks[0] != _origin
                )
                .Where(other => other.Spelling.CountsMilliseconds == _spelling.CountsMilliseconds)
                .Select(other => (other.Spelling, other.Ticks[0])),
        ];
        bool orderMatters = attempts.Any(other =>
            other.Spelling.CountsMilliseconds == _spelling.CountsMilliseconds && !other.Ticks.SequenceEqual(best.Ticks)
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
            ) + (_spelling.CountsMilliseconds ? ", with unpadded milliseconds" : "");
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

    private sealed record Attempt(ClockSpelling Spelling, long[] Ticks, double Travel)
    {
        public static Attempt Of(ClockSpelling spelling, string[] cells)
        {
            long[] read =
            [
                .. cells
                    .Select(cell => spelling.TryParse(cell, out long ticks) ? ticks : -1)
                    .Where(ticks => ticks >= 0),
            ];
            return new(
                spelling,
                read,
                read.Zip(read.Skip(1), (before, after) => Math.Abs((double)(after - before))).Sum()
            );
        }
    }
}
