using System.Text;
using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Formats;

/// <summary>
/// A table with a few long rows in place of columns, as a program writes that saves each of its arrays on a line.
/// </summary>
internal static class TransposedTable
{
    private const int MostRows = 12;
    private const int FewestSamples = 16;

    /// <summary>Null unless these lines, which are the whole log, are such a table.</summary>
    public static Conversion? Convert(IEnumerable<string> lines)
    {
        string[] filled = [.. lines.Where(line => line.Any(char.IsAsciiDigit)).Take(MostRows + 1)];
        if (
            filled.Length is 0 or > MostRows
            || "\t;, ".FirstOrDefault(mark => filled[^1].Count(mark) >= FewestSamples - 1)
                is not (> '\0' and char separator)
        )
        {
            return null;
        }

        string[][] rows = [.. filled.Select(line => Split(line, separator)).Where(row => row.Length >= FewestSamples)];
        if (
            rows.Length == 0
            || !rows.All(HoldsSamples)
            || !RunsAlongRows(rows)
            || lines.Any(line => IsHeader(Split(line, separator)))
        )
        {
            return null;
        }

        IEnumerable<string> turned = Enumerable
            .Range(0, rows.Max(row => row.Length))
            .Select(sample =>
                string.Join(separator == ';' ? ';' : '\t', rows.Select(row => row.ElementAtOrDefault(sample))) + '\n'
            );
        return new Conversion(
            new MemoryStream(Encoding.UTF8.GetBytes(string.Concat(turned))),
            "The table is transposed, so each of its rows is read as a column."
        );
    }

    private static string[] Split(string line, char separator) =>
        line.Trim(' ', '[', ']')
            .TrimEnd(separator)
            .Split(
                separator,
                StringSplitOptions.TrimEntries | (separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0)
            );

    private static bool IsSample(string cell) =>
        Numbers.IsNumber(cell) || Numbers.IsNoReading(cell) || Clocks.IsClock(cell);

    private static bool HoldsSamples(string[] row) => row.Skip(1).All(IsSample);

    private static bool IsHeader(string[] row) => row.Length >= FewestSamples && !row.Any(IsSample);

    /// <summary>A short log of many sensors has none of these signs.</summary>
    private static bool RunsAlongRows(string[][] rows) =>
        rows.Length == 1
        || rows.All(row => !IsSample(row[0]))
        || rows.Any(row => new Column(0, "", row[1..]) is { RisesEvenly: true } or { IsClock: true })
        || rows[0].Length > 10 * rows.Length;
}
