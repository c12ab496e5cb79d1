using System.Globalization;
using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Layouts;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Series;

/// <summary>
/// The rows from which a log's columns are judged: the first ones, and in a file the first of every
/// series that begins later.
/// </summary>
internal sealed class RowSample
{
    private const int MostSeries = 256;
    private const int RowsOfLateSeries = 100;

    /// <summary>At a thousand rows a second, these still pass a whole minute.</summary>
    private const int MostCells = 100_000;

    private readonly Layout _layout;
    private readonly LineReader _lines;

    public RowSample(Layout layout, LineReader lines, LogOptions options)
    {
        _layout = layout;
        _lines = lines;
        lines.StopsAfterHead = true;
        Rows = Take(_ => true);
        lines.StopsAfterHead = false;
        lines.Rewind();

        int[] candidates = [.. Enumerable.Range(0, layout.Names.Count).Where(column => CouldBeKey(column, options))];
        int[] named = [.. candidates.Where(column => ColumnNames.MayNameSeries(layout.Names[column]))];
        if (named.Length > 0 && !lines.HeadIsAll && lines.CanRestart)
        {
            Rows = TakeWithLateSeries(named);
            lines.Restart();
        }

        Key = candidates.Length == 0 || Rows.Length == 0 ? null : SeriesKey.Find(layout.Names, Rows, candidates);
    }

    public string[][] Rows { get; }

    public SeriesKey? Key { get; }

    /// <summary>A column's cells from far more of the log; null if there is no more, or it cannot be read twice.</summary>
    public string[]? AllCellsOf(Column column)
    {
        if (_lines.HeadIsAll || !_lines.CanRestart)
        {
            return null;
        }

        var (cells, tally, all) = (new Cells(_layout.Names.Count), new LogTally(), new List<string>());
        while (all.Count < MostCells && _layout.Read(_lines, cells, tally))
        {
            ReadOnlySpan<char> cell = cells[column.Index];
            all.AddRange(cells.Surplus == 0 && cell is [>= '0' and <= '9', ..] ? [cell.ToString()] : []);
        }

        _lines.Restart();
        return all.Count < Rows.Length / 2 ? null : [.. all];
    }

    private static bool IsValue(ReadOnlySpan<char> cell) =>
        Numbers.IsNumber(cell) || Clocks.IsClock(cell) || (!cell.IsEmpty && Numbers.IsNoReading(cell));

    /// <summary>
    /// A key has few values, which are words or whole numbers, and is no column that the user has another use for.
    /// </summary>
    private bool CouldBeKey(int column, LogOptions options)
    {
        string name = _layout.Names[column];
        string[] values = [.. Rows.Select(row => row[column]).Distinct()];
        bool isAskedFor = options.Named.Any(given =>
            ColumnNames.Resembles(name, given) || given == (column + 1).ToString(CultureInfo.InvariantCulture)
        );
        bool isFilled = name == ColumnNames.Speaker || 10 * Rows.Count(row => row[column].Length == 0) < Rows.Length;
        bool areFew = values.Length <= Math.Min(MostSeries, Math.Max(1, Rows.Length / 2));
        bool hasAddresses = values.Any(value => LabelCensus.IsAddress(value) && !Numbers.IsNumber(value));
        bool IsName(string value) =>
            Numbers.IsNumber(value)
                ? value.All(char.IsAsciiDigit) && (value.Length <= 2 || hasAddresses || ColumnNames.MayNameSeries(name))
                : !Clocks.IsClock(value);
        return !isAskedFor
            && isFilled
            && areFew
            && !ColumnNames.IsTime(name)
            && _layout is not (TelemetryLayout or NmeaLayout)
            && values.All(IsName);
    }

    private string[][] TakeWithLateSeries(int[] keyColumns)
    {
        Dictionary<int, int> counts = [];
        int taken = 0;
        return Take(cells =>
        {
            var key = default(HashCode);
            Array.ForEach(keyColumns, column => key.Add(string.GetHashCode(cells[column])));
            int hash = key.ToHashCode(),
                count = counts.GetValueOrDefault(hash, counts.Count < MostSeries ? 0 : RowsOfLateSeries);
            if (taken++ >= Rows.Length && count >= RowsOfLateSeries)
            {
                return false;
            }

            counts[hash] = count + 1;
            return true;
        });
    }

    /// <summary>
    /// The rows that have every field, or else all of them. Messages that split into the right number of
    /// fields are left out.
    /// </summary>
    private string[][] Take(Func<Cells, bool> isWanted)
    {
        var cells = new Cells(_layout.Names.Count);
        var rows = new List<(string[] Cells, int Surplus)>();
        var tally = new LogTally();
        while (_layout.Read(_lines, cells, tally))
        {
            string[] row =
                !cells.IsFailureMessage && isWanted(cells)
                    ? [.. Enumerable.Range(0, _layout.Names.Count).Select(column => cells[column].ToString())]
                    : [];
            if (row.Skip(_layout.IsStamped ? 1 : 0).Any(cell => IsValue(cell)))
            {
                rows.Add((row, cells.Surplus));
            }
        }

        bool mostlyFull = 2 * rows.Count(row => row.Surplus == 0) > rows.Count;
        return [.. rows.Where(row => row.Surplus == 0 || !mostlyFull).Select(row => row.Cells)];
    }
}
