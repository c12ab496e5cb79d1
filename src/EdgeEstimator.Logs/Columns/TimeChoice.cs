using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>The rules by which a column is taken for the time.</summary>
internal static class TimeChoice
{
    public static bool IsNamedTime(Column column) =>
        column.IsNumeric
        && ColumnNames.IsTime(column.Name)
        && (column.Rises || column.Name.Length > 1)
        && column.Values.Length > 0;

    /// <summary>The columns that could be the time: none, one, or several for the user to choose from.</summary>
    /// <param name="free">The columns that have no other use.</param>
    /// <param name="wanted">How many of them are still needed for readings.</param>
    /// <param name="isStamped">Whether the first column is a terminal's stamp.</param>
    public static Column[] Candidates(Column[] free, int wanted, bool isStamped)
    {
        free = [.. free.Where(column => !free.Any(whole => FractionOf(whole, free)?.Column == column))];
        Column[] clocks = [.. free.Where(column => column.IsClock)],
            named = [.. free.Where(IsNamedTime)];
        bool hasSpare = free.Count(column => column.IsNumeric && !column.IsEmpty) > wanted;

        // A date is joined to the time of day beside it, and the bounds of a database's query stand still.
        clocks = Preferring(Preferring(clocks, column => column.ClockCells[0].Contains(':')), column => column.Changes);

        // Three numbers with dots may be a version, so they must run as a clock does, unless their name vouches for them.
        int leastValues = named.Any(column => column.Rises) ? 4 : 3;
        clocks =
        [
            .. clocks.Where(column =>
                column.ClockCells[0].Contains(':')
                || ColumnNames.IsTime(column.Name)
                || column.ClockCells.Distinct().Count() >= leastValues
            ),
        ];
        named =
            clocks.Length > 0
                ? [.. named.Where(column => column.Rises && hasSpare)]
                : Preferring(named, column => column.Rises);
        named = [.. named.DistinctBy(column => column.Name == "X_Value" ? -1 : column.Index)];

        // A board's own clock is better than the terminal's.
        Column[] candidates =
            isStamped && named.Length > 0
                ? named
                : [.. clocks.Concat(named).OrderBy(column => column.IsClock && !column.ClockCells[0].Contains(':'))];
        candidates = Preferring(candidates, column => column.Changes || DateOf(column, free) is not null);
        return candidates switch
        {
            [] => hasSpare && Unnamed(free) is { } rising ? [rising] : [],
            [_, _, ..] when candidates.Where(IsCalledTime).ToArray() is [Column plain] => [plain],
            _ => candidates,
        };
    }

    /// <summary>
    /// The column after whole seconds that holds their fraction, and how many of its units make a second.
    /// </summary>
    public static (Column Column, double PerSecond)? FractionOf(Column seconds, IEnumerable<Column> columns)
    {
        if (
            columns.FirstOrDefault(column => column.Index == seconds.Index + 1) is not { IsWhole: true } next
            || !seconds.IsWhole
            || seconds.Values.Length != next.Values.Length
        )
        {
            return null;
        }

        // ROS prints no header with --csv, and its seconds are Unix time.
        bool isUnnamedEpoch =
            seconds.Name.Length == 0
            && next.Name.Length == 0
            && seconds.Values[0] is > 1e9 and < 4e9
            && next.Values.Max() > 1e8;
        double? parts =
            isUnnamedEpoch ? 1e9
            : ColumnNames.IsTime(seconds.Name) && seconds.Unit is null or "s" ? ColumnNames.PartsOfSecond(next.Name)
            : null;
        return
            parts is { } perSecond && next.Values.All(part => part >= 0 && part < perSecond) && !RunsOn(seconds, next)
            ? (next, perSecond)
            : null;
    }

    /// <summary>The column of dates that belongs to a column of times of day.</summary>
    public static Column? DateOf(Column time, IEnumerable<Column> columns) =>
        time.IsClock && Clocks.IsTimeOfDay(time.ClockCells[0])
            ? columns.FirstOrDefault(column =>
                Math.Abs(column.Index - time.Index) == 1 && column.IsClock && !column.ClockCells[0].Contains(':')
            )
            : null;

    /// <summary>A second clock goes on rising where a fraction would start again.</summary>
    private static bool RunsOn(Column seconds, Column next) =>
        seconds.Steps.Zip(next.Steps).Any(step => step.First > 0)
        && next.Steps.All(step => step > 0)
        && seconds.Steps.Any(step => step == 0);

    private static bool IsCalledTime(Column column) =>
        (ColumnNames.Resembles(column.Name, "time") && !column.Name.StartsWith('%')) || column.Name == "last_changed";

    private static Column[] Preferring(Column[] columns, Func<Column, bool> better) =>
        columns.Any(better) ? [.. columns.Where(better)] : columns;

    /// <summary>
    /// The first column that rises all along, unless it only numbers the rows and a better one follows.
    /// </summary>
    private static Column? Unnamed(Column[] free)
    {
        static bool MostlyRises(Column column) =>
            column.Rises
            && (2 * column.Steps.Count(step => step > 0) > column.Steps.Length || column.Values[0] is > 1e9 and < 4e9);
        static bool CouldBeTime(Column column) =>
            column.Unit is null
            && (
                column.Name.Length == 0 || ColumnNames.IsCounter(column.Name) ? MostlyRises(column) : column.RisesEvenly
            );
        return free.Where(column => column.IsNumeric && !column.IsEmpty).ToArray() switch
        {
            [{ CountsRows: true }, { RisesEvenly: true } second, _, ..] when CouldBeTime(second) => second,
            [Column first, ..] when CouldBeTime(first) || (first.Rises && Units.PerSecond(first.Unit) is not null) =>
                first,
            _ => null,
        };
    }
}
