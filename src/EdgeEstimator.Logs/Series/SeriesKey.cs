using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Series;

/// <summary>The columns that say which sensor a row is from, and the series that they name.</summary>
internal sealed class SeriesKey
{
    private readonly IReadOnlyList<string> _headings;
    private readonly Dictionary<string, string> _names = [];
    private char[] _key = new char[64];

    private SeriesKey(int[] columns, IReadOnlyList<string> headings, string[][] rows)
    {
        Columns = columns;
        _headings = headings;

        // A key that is seen once among many rows is a torn line.
        IGrouping<string, string[]>[] groups = [.. rows.GroupBy(row => KeyOf(row, columns))];
        groups = [.. groups.Where(group => group.Count() >= Math.Min(3, groups.Max(other => other.Count()) / 3))];
        Series = [.. groups.Select(group => (_names[group.Key] = NameOf(group.Key), group.ToArray()))];
        string[] keys = [.. rows.Select(row => KeyOf(row, columns)).Where(_names.ContainsKey)];
        ComeInBlocks =
            keys.Zip(keys.Skip(1)).Count(step => step.First != step.Second) < 2 * groups.Length
            && keys.Length > 4 * groups.Length;
    }

    public int[] Columns { get; }

    /// <summary>Each series' name and its first rows.</summary>
    public IReadOnlyList<(string Name, string[][] Rows)> Series { get; }

    /// <summary>Whether one series ends before the next begins, as in an export from a database.</summary>
    public bool ComeInBlocks { get; }

    /// <summary>Null if the rows are all of one unnamed series.</summary>
    /// <param name="headings">The columns' names.</param>
    /// <param name="rows">A sample of the rows, in order.</param>
    /// <param name="candidates">The columns that could be keys.</param>
    public static SeriesKey? Find(IReadOnlyList<string> headings, string[][] rows, int[] candidates)
    {
        Column[] columns =
        [
            .. headings.Select((name, index) => new Column(index, name, [.. rows.Select(row => row[index])])),
        ];
        List<int> keys = [];
        int Count(IEnumerable<int> chosen) => rows.Select(row => KeyOf(row, [.. chosen])).Distinct().Count();
        IEnumerable<Column> telling = candidates
            .Select(index => columns[index])
            .Where(column => new KeyEvidence(column, columns, rows).IsKey);

        // Words make better names than numbers do, and a second key counts only if it splits the rows further.
        foreach (
            Column column in telling
                .OrderBy(column => column.IsNumeric)
                .ThenByDescending(column => Count([column.Index]))
        )
        {
            if (keys.Count == 0 || Count([.. keys, column.Index]) > Count(keys))
            {
                keys.Add(column.Index);
            }
        }

        return keys.Count == 0 ? null : new SeriesKey([.. keys], headings, rows);
    }

    /// <summary>The series of a row; null if the survey did not meet it.</summary>
    public string? SeriesOf(Cells cells) =>
        _names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(KeyOf(cells), out string? name) ? name : null;

    public string NewNameOf(Cells cells) => NameOf(KeyOf(cells).ToString());

    private static string KeyOf(string[] row, int[] columns) =>
        string.Concat(columns.Select(column => row[column] + '\n'));

    private ReadOnlySpan<char> KeyOf(Cells cells)
    {
        int length = 0;
        foreach (int column in Columns)
        {
            if (length + cells[column].Length >= _key.Length)
            {
                Array.Resize(ref _key, 2 * (length + cells[column].Length));
            }

            cells[column].CopyTo(_key.AsSpan(length));
            length += cells[column].Length;
            _key[length++] = '\n';
        }

        return _key.AsSpan(0, length);
    }

    /// <summary>A number alone would be taken for a column's, so it follows its heading.</summary>
    private string NameOf(string key) =>
        string.Join(
            ' ',
            key.Split('\n')
                .Zip(Columns, (part, column) => part.Length == 0 ? "unnamed"
                    : Numbers.IsNumber(part)
                        ? $"{(_headings[column].Length == 0 ? "series" : _headings[column])} {part}"
                    : part)
        );
}
