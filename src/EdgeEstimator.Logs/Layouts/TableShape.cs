using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>What the first lines show of a table: its separator, its width and its header.</summary>
internal sealed partial record TableShape(char? Separator, string[] Names, int Rows)
{
    /// <summary>The lines that name the columns, which are not counted as skipped.</summary>
    public string[] HeaderLines { get; private init; } = [];

    /// <summary>How many fields most rows have.</summary>
    public int UsualFields { get; private init; }

    /// <summary>The word that begins every row of a table without a header, as in "Distance 409 mm".</summary>
    public string? Tag { get; private init; }

    /// <summary>Null if no line holds a number.</summary>
    public static TableShape? Detect(string[] lines, LogOptions options)
    {
        // The right separator leaves the most digits in cells that can be read. Spaces turn up by chance, so
        // they must win clearly.
        char?[] separators =
            options.DecimalMark == DecimalMark.Comma
                ? ['\t', ';', '|', ' ', null, ',']
                : ['\t', ';', '|', ',', ' ', null];
        Trial[] trials =
        [
            .. separators.Select(separator => new Trial(separator, lines)).Where(trial => trial.Digits > 0),
        ];
        Trial? best = trials.MaxBy(trial =>
            trial.Digits * (trial.Separator is ' ' or null && options.DecimalMark != DecimalMark.Comma ? 0.9 : 1)
        );

        // "412,5" is two columns unless something shows that it is one.
        if (
            options.DecimalMark != DecimalMark.Comma
            && best is { Separator: null or ',' }
            && trials.FirstOrDefault(trial => trial.Separator == ',') is { } commas
        )
        {
            best = trials.FirstOrDefault(trial =>
                trial.Separator is null && options.DecimalMark is null && HasDecimalCommas(commas, trial, options)
            ) ?? commas;
        }

        return best?.ToShape();
    }

    private static bool HasDecimalCommas(Trial split, Trial whole, LogOptions options)
    {
        string[][] pairs = [.. split.Fields.Where(fields => fields.Length > 1 && IsValue(fields[0]))];
        if (
            options.Time is not (null or LogOptions.NoTime)
            || split.FindHeader() >= 0
            || !pairs.All(fields => WholeAndDecimals().IsMatch(string.Join(',', fields)))
        )
        {
            return false;
        }

        var parts = new CommaPairs(pairs.Select(fields => (fields[0], fields[1])));
        bool hasWholeNumbers =
            10 * split.Fields.Count(fields => fields is [string only] && IsValue(only)) > pairs.Length;
        bool hasOneName = whole.FindHeader() >= 0 && !options.Named.Any(name => name.All(char.IsAsciiDigit));
        return (parts.HasLeadingZero && !parts.MustBeTwoNumbers)
            || (
                (hasWholeNumbers || hasOneName)
                && !new Column(0, "", [.. pairs.Select(fields => fields[0])]).RisesEvenly
            );
    }

    private static bool IsValue(string cell) => Numbers.IsNumber(cell) || Clocks.IsClock(cell);

    [GeneratedRegex("^[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?$")]
    private static partial Regex WholeAndDecimals();

    /// <summary>The first lines, split at one separator.</summary>
    private sealed class Trial
    {
        private readonly string[] _lines;
        private readonly string[][] _rows = [];
        private readonly int[] _numeric = [];

        public Trial(char? separator, string[] lines)
        {
            Separator = separator;
            _lines = lines;
            if (separator is { } mark and not ' ' && !lines.Any(line => line.Contains(mark)))
            {
                return;
            }

            using var splitter = new FieldSplitter(separator);
            var cells = new Cells(FieldSplitter.MostFields);
            Fields = [.. lines.Select(line => Split(splitter, cells, line))];
            string[][] withValues =
            [
                .. Fields.Where((fields, i) => !DelimitedLayout.IsComment(lines[i]) && fields.Any(IsValue)),
            ];

            // Messages have numbers in them too, so a line weighs by the share of its fields that are values.
            _rows = withValues
                .GroupBy(fields => fields.Length)
                .MaxBy(group => group.Sum(fields => fields.Count(IsValue) / (double)fields.Length) + (1e-6 * group.Key))
                ?.ToArray()
                ?? [];
            Width = _rows.Length == 0 ? 0 : _rows[0].Length;
            _numeric =
            [
                .. Enumerable
                    .Range(0, Width)
                    .Where(column =>
                        2 * _rows.Count(row => IsValue(row[column]) || Numbers.IsNoReading(row[column])) > _rows.Length
                    ),
            ];
            if (Width > 1 || separator is null)
            {
                Digits = _rows.Sum(row =>
                    _numeric
                        .Select(column => row[column])
                        .Where(cell => IsValue(cell) && !(separator is null && SpacedDigits(cell)))
                        .Sum(cell => cell.Count(char.IsAsciiDigit))
                );
            }
        }

        public char? Separator { get; }

        public string[][] Fields { get; } = [];

        public int Width { get; }

        public int Digits { get; }

        public TableShape ToShape()
        {
            int at = FindHeader();
            if (at < 0)
            {
                IGrouping<string, string[]> opening = _rows.GroupBy(row => row[0]).MaxBy(group => group.Count())!;
                bool tagged = !_numeric.Contains(0) && opening.Count() > 0.8 * _rows.Length && Separator == ' ';
                return new TableShape(Separator, [.. Enumerable.Repeat("", Width)], _rows.Length)
                {
                    Tag = tagged ? opening.Key : null,
                    UsualFields = Width,
                };
            }

            string[] names = [.. Fields[at].Select(name => name.TrimStart('#').Trim())];
            names = Separator == ' ' && names[0].Length == 0 ? names[1..] : names;
            string[] headerLines = [_lines[at]];
            if (
                at > 0
                && IsHeader(Fields[at - 1])
                && names.All(name => name is "" or "-" || Units.Find(name.AsSpan().Trim("()[]")) is not null)
                && Width > 1
                && Fields[at - 1].Length == names.Length
            )
            {
                names =
                [
                    .. Fields[at - 1]
                        .Zip(names, (name, unit) =>
                            unit is "" or "-" ? name : $"{name} ({unit.AsSpan().Trim("()[]")})"
                        ),
                ];
                headerLines = [_lines[at - 1], _lines[at]];
            }

            int width = Math.Max(Width, Array.FindLastIndex(names, name => name.Length > 0) + 1);
            return new TableShape(Separator, [.. names.Concat(Enumerable.Repeat("", width)).Take(width)], _rows.Length)
            {
                HeaderLines = headerLines,
                UsualFields = Width,
            };
        }

        /// <summary>
        /// The last line before the rows that names them. A board that restarts when the port opens prints
        /// it after a few rows.
        /// </summary>
        public int FindHeader()
        {
            int firstRow = Array.FindIndex(Fields, IsRow);
            int before = firstRow < 1 ? -1 : Array.FindLastIndex(Fields, firstRow - 1, IsHeader);
            bool NamesTime(int line) =>
                line >= 0 && Width > 1 && IsHeader(Fields[line]) && Fields[line].Any(ColumnNames.IsTime);
            return NamesTime(before) ? before : Enumerable.Range(0, Fields.Length).FirstOrDefault(NamesTime, before);
        }

        private static string[] Split(FieldSplitter splitter, Cells cells, string line)
        {
            cells.Clear();
            int count = Math.Min(splitter.Split(line, cells, 0, FieldSplitter.MostFields), FieldSplitter.MostFields);
            return [.. Enumerable.Range(0, count).Select(column => cells[column].ToString())];
        }

        /// <summary>"100 412" is two columns far more often than it is one grouped number.</summary>
        private static bool SpacedDigits(string cell) =>
            cell.Split(' ') is [_, string second, ..] && Numbers.IsNumber(second);

        private bool IsRow(string[] fields) =>
            fields.Length == Width
            && fields.Any(cell => cell.Length > 0)
            && _numeric.All(column => IsValue(fields[column]) || Numbers.IsNoReading(fields[column]));

        private bool IsHeader(string[] fields)
        {
            fields = Separator == ' ' && fields is ["#", ..] ? fields[1..] : fields;
            int[] named =
            [
                .. _numeric
                    .Where(column => column > 0 || Width == 1)
                    .Where(column => _rows.Any(row => row[column].Length > 0)),
            ];
            bool fits =
                Separator == ' '
                    ? fields.Length == Width
                    : named.All(column => column < fields.Length) && fields.Length >= Width - 1;
            return fits
                && !IsRow(fields)
                && !(fields is [string only] && Failures.IsMessage(only))
                && named.All(column => fields[column].Length > 0)
                && !fields.Any(name =>
                    name.Contains(":0x", StringComparison.Ordinal) || name.StartsWith("sep=", StringComparison.Ordinal)
                )
                && (
                    !fields.Any(IsValue)
                    || (
                        ColumnNames.IsTime(fields[0])
                        && fields.Length > 2
                        && 2 * _rows.Count(row => IsValue(row[0])) > _rows.Length
                    )
                );
        }
    }
}
