using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>One way to read a column of times, and how evenly the log then runs.</summary>
internal sealed class TimeReading
{
    /// <summary>What a cell costs that cannot be read, or a step that goes back. So does any pause, which a reading
    /// must therefore close altogether, and not merely shorten.</summary>
    private const double Flaw = 10;

    /// <summary>Readings within this of each other are equally good, and the likelier one wins.</summary>
    private const double Tie = 1;

    private TimeReading(ClockSpelling? spelling, string[] cells, Column column)
    {
        Spelling = spelling;
        double Read(string cell) =>
            spelling is null ? column.Parse(cell)
            : spelling.TryParse(cell, out long ticks) ? ticks / (double)TimeSpan.TicksPerSecond
            : double.NaN;

        // A coarse clock stands still for some rows, so a step counts for all the rows that it spans.
        List<double> paces = [];
        (double last, int lastRow, double seconds) = (double.NaN, 0, double.NaN);
        foreach ((int row, string cell) in cells.Index())
        {
            seconds = row > 0 && cell == cells[row - 1] ? seconds : Read(cell);
            Unreadable += double.IsNaN(seconds) ? 1 : 0;
            if (!double.IsNaN(seconds) && seconds != last)
            {
                bool passesMidnight = spelling is not null && last < 86400 && seconds < last - 43200;
                paces.AddRange(
                    double.IsNaN(last) ? [] : [(seconds - last + (passesMidnight ? 86400 : 0)) / (row - lastRow)]
                );
                Travel += double.IsNaN(last) ? 0 : Math.Abs(seconds - last);
                (last, lastRow) = (seconds, row);
            }
        }

        double[] forward = [.. paces.Where(pace => pace > 0).Order()];
        Unevenness =
            (Flaw * (Unreadable + paces.Count - forward.Length))
            + forward.Sum(pace => Math.Min(Flaw, Flaw * Math.Abs(Math.Log(pace / forward[forward.Length / 2]))));
    }

    /// <summary>Null for a plain count of some unit.</summary>
    public ClockSpelling? Spelling { get; }

    public int Unreadable { get; }

    /// <summary>The sum over the steps of how far their pace is from the usual one, as a logarithm.</summary>
    public double Unevenness { get; }

    /// <summary>All steps together.</summary>
    public double Travel { get; }

    /// <summary>The readings that make the log run most evenly, the likeliest first.</summary>
    /// <param name="column">The column.</param>
    /// <param name="spellings">The ways to read it, the likeliest first; null for a plain count.</param>
    /// <param name="wholeLog">Gives its cells from all of the log, where the first rows leave a doubt; or null.</param>
    public static TimeReading[] Best(Column column, IEnumerable<ClockSpelling?> spellings, Func<string[]?> wholeLog)
    {
        TimeReading[] Weigh(IEnumerable<ClockSpelling?> these, string[] cells) =>
            [.. these.Select(spelling => new TimeReading(spelling, cells, column))];
        TimeReading[] readings = Weigh(spellings, column.IsClock ? column.ClockCells : column.NumberCells);
        readings = [.. readings.Where(reading => reading.Unreadable == readings.Min(other => other.Unreadable))];
        if (
            readings.DistinctBy(reading => (reading.Spelling?.Kind, reading.Travel)).Count() > 1
            && wholeLog() is { } cells
        )
        {
            readings = Weigh(readings.Select(reading => reading.Spelling), cells);
        }

        // Among the orders of a date that run alike, the right one makes the shortest steps.
        readings = [.. readings.Where(reading => reading.Unevenness <= readings.Min(other => other.Unevenness) + Tie)];
        return
        [
            .. readings
                .Where(reading => reading.Spelling?.Kind == readings[0].Spelling?.Kind)
                .OrderBy(reading => reading.Travel),
        ];
    }
}
