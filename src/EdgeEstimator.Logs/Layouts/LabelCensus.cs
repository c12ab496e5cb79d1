using System.Buffers;
using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>A labelled column. Its label is empty for a number at the start of a line.</summary>
internal readonly record struct LabelKey(string Label, int Ordinal)
{
    public string Name => Label.Length == 0 || Ordinal == 1 ? Label : Label + Ordinal;
}

/// <summary>
/// Counts the labels in the first lines. Those that keep coming are columns; the rest belong to messages.
/// </summary>
internal sealed class LabelCensus
{
    private const double LeastShare = 0.25;
    private const int FewestToTrust = 4;

    private static readonly SearchValues<char> AddressDigits = SearchValues.Create("0123456789ABCDEFabcdefx");
    private static readonly LabelKey Bare = new("", 1);

    private readonly OrderedDictionary<LabelKey, List<(int Line, double Value)>> _values = [];
    private readonly Dictionary<LabelKey, int> _names = [];
    private readonly HashSet<LabelKey> _marked = [];
    private int _linesWithoutLabel;

    public List<LabelKey> Columns { get; } = [];

    /// <summary>Whether a line that is just a number is a value of the only labelled column.</summary>
    public bool TakesBareNumbers { get; private set; }

    public bool HasMilliseconds { get; private set; }

    /// <summary>Whether a comma between digits is part of a number.</summary>
    public bool JoinsCommas { get; private init; }

    /// <summary>Whether a line of dashes follows every row, and so does not stand for a reading.</summary>
    public bool HasRulers { get; private set; }

    /// <summary>The label of a time that only some rows have.</summary>
    public LabelKey? SparseTime { get; private set; }

    /// <summary>Whether most lines frame a number in one way, as in "&lt;405.1&gt;", and so are no messages.</summary>
    public bool IsOnMostLines =>
        Columns.Exists(key => _values.GetValueOrDefault(key)?.Count >= Math.Max(FewestToTrust, (LineCount / 2) + 1));

    private int LineCount { get; init; }

    private int Most => _values.Values.Select(values => values.Count).DefaultIfEmpty().Max();

    public static bool IsRuler(ReadOnlySpan<char> line) => !line.Trim().ContainsAnyExcept('-');

    /// <param name="lines">The first lines, without their frames.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="wordsAreLabels">
    /// Whether the words before a number label it even with no colon, as they do in a logger's messages.
    /// </param>
    public static LabelCensus Take(string[] lines, LogOptions options, bool wordsAreLabels)
    {
        // An ESP32 starts up with lines such as "load:0x3fff0030,len:1344".
        string[] others = [.. lines.Where(line => !line.Contains(":0x", StringComparison.Ordinal))];
        lines = 3 * others.Length > lines.Length ? others : lines;
        var census = new LabelCensus
        {
            LineCount = lines.Length,
            JoinsCommas =
                options.DecimalMark == DecimalMark.Comma
                || CommaPairs.AreInLabelledNumbers(lines, options.DecimalMark is not null),
        };
        var paths = new LabelPaths();
        foreach ((int number, string line) in lines.Index())
        {
            census.Count(paths.Qualify(line).ToString(), number, wordsAreLabels);
        }

        census.HasRulers = lines.Count(line => IsRuler(line)) >= Math.Max(2, 0.8 * census.Most);
        census.JoinSpellings();
        census.ChooseColumns(options);
        return census;
    }

    /// <summary>Whether labels explain the lines better than a table does.</summary>
    public bool Outnumbers(TableShape? table)
    {
        int labelled = Columns.Where(_marked.Contains).Select(key => _values[key].Count).DefaultIfEmpty().Max();
        bool isCsv =
            table is { Separator: not (null or ' '), HeaderLines: [string header, ..] }
            && table.Rows >= labelled
            && !header.AsSpan().ContainsAny(':', '=');
        return labelled > 0
            && !isCsv
            && (table is null || TakesBareNumbers || labelled >= Math.Min(table.Rows, _linesWithoutLabel));
    }

    /// <summary>A word such as 28FF641E8216C3A1 or 17A3, by which a bus or a radio tells its devices apart.</summary>
    public static bool IsAddress(ReadOnlySpan<char> word) =>
        word.Length >= 4 && word.ContainsAnyInRange('0', '9') && !word.ContainsAnyExcept(AddressDigits);

    private static double Median(List<(int Line, double Value)> values) =>
        values.Select(seen => seen.Value).Where(double.IsFinite).Order().ToArray() is { Length: > 0 } sorted
            ? sorted[sorted.Length / 2]
            : double.NaN;

    private static bool AreAlike(List<(int Line, double Value)> these, List<(int Line, double Value)> those) =>
        Math.Abs(Median(these) - Median(those)) <= 0.25 * Math.Abs(Median(these));

    private void Count(string line, int number, bool wordsAreLabels)
    {
        bool anyValue = false,
            anyMarked = false;
        var scanner = new LabelScanner(line, JoinsCommas);
        while (_values.Count < FieldSplitter.MostFields && scanner.MoveNext())
        {
            var key = new LabelKey(scanner.Label.ToString(), scanner.Ordinal);
            if (
                Numbers.TryParse(scanner.Value, null, out double value, out _)
                || Clocks.IsClock(scanner.Value)
                || (!scanner.Value.IsEmpty && Numbers.IsNoReading(scanner.Value))
            )
            {
                _values.TryAdd(key, []);
                _values[key].Add((number, value));
                HasMilliseconds |= !scanner.Milliseconds.IsEmpty;
                anyValue = true;
                if (scanner.IsMarked || (wordsAreLabels && !scanner.Label.IsEmpty))
                {
                    anyMarked = true;
                    _marked.Add(key);
                }
            }
            else if (ColumnNames.MayNameSeries(key.Label) || IsAddress(scanner.Value))
            {
                _names[key] = _names.GetValueOrDefault(key) + 1;
            }
        }

        _linesWithoutLabel += anyValue && !anyMarked ? 1 : 0;
    }

    /// <summary>
    /// "Range" and "range" are one column if a sketch was edited, and two if they are printed side by side.
    /// </summary>
    private void JoinSpellings()
    {
        foreach (LabelKey later in _values.Keys.ToArray())
        {
            LabelKey first = _values.Keys.First(key =>
                key.Ordinal == later.Ordinal && key.Label.Equals(later.Label, StringComparison.OrdinalIgnoreCase)
            );
            (List<(int Line, double Value)> these, List<(int Line, double Value)> those) = (
                _values[first],
                _values[later]
            );
            bool shareLines = these.Select(seen => seen.Line).Intersect(those.Select(seen => seen.Line)).Any();
            bool takeTurns =
                Math.Abs(these.Count - those.Count) <= 1
                && these.Zip(those).All(pair => Math.Abs(pair.Second.Line - pair.First.Line) <= _values.Count);
            if (!shareLines && (these[^1].Line < those[0].Line || (AreAlike(these, those) && !takeTurns)))
            {
                these.AddRange(those);
                _values.Remove(later);
                _marked.Remove(later);
            }
        }
    }

    private void ChooseColumns(LogOptions options)
    {
        int most = Most;
        bool IsCommon(int count) => count >= Math.Max(LeastShare * most, Math.Min(most - 1, 2));
        bool IsAskedFor(LabelKey key) =>
            key.Name.Length > 0
            && options.Named.Any(given =>
                key.Name.Equals(given, StringComparison.OrdinalIgnoreCase)
                || key.Name.EndsWith($".{given}", StringComparison.OrdinalIgnoreCase)
            );
        bool IsSparseTime(LabelKey key) =>
            _values[key].Count >= 3
            && ColumnNames.IsPlainTime(key.Name)
            && _values[key].Select(seen => seen.Value).ToArray() is var stamps
            && stamps.Zip(stamps.Skip(1)).All(step => !(step.Second <= step.First));
        Columns.AddRange(
            _values.Keys.Where(key =>
                IsCommon(_values[key].Count) || TelemetryLine.IsReadingKey(key.Name) || IsAskedFor(key)
            )
        );
        JoinBareNumbers();
        SparseTime = Columns.Any(key => ColumnNames.IsTime(key.Name))
            ? null
            : _values.Keys.Where(IsSparseTime).Cast<LabelKey?>().FirstOrDefault();
        Columns.AddRange(SparseTime is { } time ? [time] : []);
        Columns.AddRange([
            .. _names.Where(name => IsCommon(name.Value) && !_values.ContainsKey(name.Key)).Select(name => name.Key),
        ]);
    }

    /// <summary>
    /// A sketch may have been changed while the monitor stayed open, so that the same readings come with
    /// and without a label.
    /// </summary>
    private void JoinBareNumbers()
    {
        LabelKey[] labelled =
        [
            .. Columns
                .Where(_marked.Contains)
                .DefaultIfEmpty(_marked.OrderByDescending(key => _values[key].Count).FirstOrDefault(Bare)),
        ];
        if (
            labelled is [LabelKey only]
            && only != Bare
            && Columns.All(key => key == only || key == Bare)
            && _values.TryGetValue(Bare, out List<(int Line, double Value)>? numbers)
            && numbers.Count <= _linesWithoutLabel
        )
        {
            TakesBareNumbers =
                AreAlike(numbers, _values[only])
                && (Columns.Contains(only) || _values[only].Count > 1 || numbers.Count < 5);
            if (TakesBareNumbers || _values[only].Count > numbers.Count)
            {
                Columns.Clear();
                Columns.Add(only);
            }
        }
    }
}
