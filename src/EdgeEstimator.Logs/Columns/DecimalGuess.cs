using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>Watches a column whose decimal mark the first rows did not prove, for a later number that does.</summary>
internal sealed class DecimalGuess(Column column, char? separator, string source)
{
    /// <summary>One or two odd numbers are damage on the wire.</summary>
    private const int MostContradictions = 2;

    private int _contradictions;
    private double _lastWhole = double.NaN;

    /// <summary>Call this before the column parses the cell.</summary>
    public void Check(ReadOnlySpan<char> cell, long line)
    {
        if (column.Mark == DecimalMark.Point && !cell.Contains(','))
        {
            return;
        }

        if (!cell.ContainsAny('.', ','))
        {
            _lastWhole =
                column.Mark is null && column.Parse(cell) is var whole && whole != 0 && !double.IsNaN(whole)
                    ? Math.Abs(whole)
                    : _lastWhole;
        }
        else if (Numbers.IsNumber(cell))
        {
            DecimalMark? proven = Numbers.ProvenMark(cell.ToString());
            if (column.Mark is null && proven is null)
            {
                column.Mark = MarkOfFirstGroup(cell)
                    ?? throw Doubt(cell, line, "may have decimals or grouped thousands");
            }
            else if (
                column.Mark is null
                && proven == DecimalMark.Comma
                && IsFarFromWholes(cell)
                && ++_contradictions > MostContradictions
            )
            {
                throw Doubt(
                    cell,
                    line,
                    "is unlike the whole numbers before it, and may be two columns. If so, split the log there"
                );
            }
            else if (
                proven is not null
                && column.Mark is not null
                && proven != column.Mark
                && ++_contradictions > MostContradictions
            )
            {
                throw Doubt(
                    cell,
                    line,
                    $"does not have a decimal {(column.Mark == DecimalMark.Point ? "point" : "comma")}, as the rows before it were taken to have"
                );
            }
        }
    }

    private bool IsFarFromWholes(ReadOnlySpan<char> cell) =>
        _lastWhole >= 10 && Numbers.TryParse(cell, null, out double value, out _) && Math.Abs(value) > 5 * _lastWhole;

    /// <summary>
    /// After hundreds of whole numbers, three digits behind a mark are thousands, unless the readings are
    /// near the other meaning.
    /// </summary>
    private DecimalMark? MarkOfFirstGroup(ReadOnlySpan<char> cell)
    {
        Numbers.TryParse(cell, null, out double withDecimals, out _);
        double ratio = _lastWhole / Math.Abs(withDecimals);
        return cell.Contains(',')
                ? (
                    ratio > 3 ? DecimalMark.Point
                    : ratio > 1 / 3.0 ? DecimalMark.Comma
                    : null
                )
            : separator != ',' && ratio is > 300 and < 3000 ? DecimalMark.Comma
            : DecimalMark.Point;
    }

    private InputException Doubt(ReadOnlySpan<char> cell, long line, string problem)
    {
        var doubts = new Doubts();
        doubts.Add(
            $"{source}, line {line}: \"{cell}\" in {column.Title} {problem}. Say which mark is meant with --decimal point or --decimal comma.",
            "--decimal",
            [cell.Contains(',') ? "comma" : "point"]
        );
        return doubts.ToError();
    }
}
