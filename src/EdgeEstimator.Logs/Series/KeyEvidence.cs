using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Series;

/// <summary>The signs that a column tells sensors apart, and is not a status, a note or a coarse reading.</summary>
internal sealed partial class KeyEvidence(Column key, Column[] columns, string[][] rows)
{
    private readonly string[] _keys = [.. rows.Select(row => row[key.Index])];
    private readonly Column[] _others =
    [
        .. columns.Where(column => column != key && column.IsNumeric && !column.IsEmpty),
    ];

    public bool IsKey => HasReadingsBeside && (key.IsNumeric ? IsNumberedKey : IsWordKey);

    private bool IsWordKey =>
        ColumnNames.NamesSensors(key.Name)
        || (
            !AreStatuses
            && (
                TakeTurns
                || TimeStartsAgain
                || (Interleave && (ColumnNames.MayNameSeries(key.Name) || ReadingsDiffer || ShareTimes))
            )
        );

    private bool IsNumberedKey =>
        ColumnNames.MayNameSeries(key.Name)
            ? TakeTurns || TimeStartsAgain || (Interleave && (ReadingsDiffer || ShareTimes))
            : TakeTurns && (ReadingsDiffer || ShareTimes);

    private bool HasReadingsBeside => _others.Any(column => !ColumnNames.IsTime(column.Name));

    private bool AreStatuses => ColumnNames.IsStatus(key.Name) || _keys.Any(StatusWord().IsMatch);

    private int Count => _keys.Distinct().Count();

    /// <summary>The rows at which the key changes.</summary>
    private int[] Changes =>
        field ??= [.. Enumerable.Range(1, Math.Max(0, _keys.Length - 1)).Where(row => _keys[row] != _keys[row - 1])];

    private bool Interleave => Count > 1 && Changes.Length >= Math.Max(2 * Count, _keys.Length / 25);

    /// <summary>Whether each key is nearly always followed by the same other one.</summary>
    private bool TakeTurns =>
        Interleave
        && Changes.GroupBy(row => _keys[row - 1]).Sum(after => after.CountBy(row => _keys[row]).Max(next => next.Value))
            >= 0.8 * (_keys.Length - 1);

    private IEnumerable<Column> Times =>
        columns.Where(column =>
            column != key
            && (column.IsClock || ColumnNames.IsTime(column.Name) || (column.Name.Length == 0 && column.Rises))
        );

    private bool ShareTimes =>
        Times.Any(time =>
            3 * Changes.Count(row => rows[row][time.Index] == rows[row - 1][time.Index]) > Changes.Length
            && rows.DistinctBy(row => (row[key.Index], row[time.Index])).Count() > 0.9 * rows.Length
        );

    private bool TimeStartsAgain =>
        Changes.Length > 0 && Times.Any(time => Changes.All(row => ValueOf(time, row) < ValueOf(time, row - 1)));

    /// <summary>
    /// Whether a reading is much nearer to the last one of its own key than to the one just before it.
    /// </summary>
    private bool ReadingsDiffer =>
        _others
            .Except(Times)
            .Where(column => column.Values.Distinct().Count() > Count)
            .Any(column =>
            {
                static double Median(IEnumerable<double> steps) =>
                    steps.Where(double.IsFinite).Select(Math.Abs).Order().ToArray() is { Length: > 0 } sorted
                        ? sorted[sorted.Length / 2]
                        : double.NaN;
                double across = Median(Changes.Select(row => ValueOf(column, row) - ValueOf(column, row - 1)));
                IEnumerable<double[]> series = Enumerable
                    .Range(0, rows.Length)
                    .GroupBy(row => _keys[row], row => ValueOf(column, row))
                    .Select(values => values.ToArray());
                return across
                    > 3
                        * Median(
                            series.SelectMany(values => values.Zip(values.Skip(1), (before, after) => after - before))
                        );
            });

    [GeneratedRegex(
        "^(?:ok(?:ay)?|good|bad|valid|invalid|err(?:or)?|fail(?:ed)?|true|false|yes|no|on|off|info|warn(?:ing)?|missing|rejected|timeout)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StatusWord();

    private double ValueOf(Column column, int row) =>
        !column.IsClock
            ? (Numbers.TryParse(rows[row][column.Index], column.Mark, out double value, out _) ? value : double.NaN)
        : Clocks.TryParse(rows[row][column.Index], dayFirst: false, out long ticks)
        || Clocks.TryParse(rows[row][column.Index], dayFirst: true, out ticks)
            ? ticks
        : double.NaN;
}
