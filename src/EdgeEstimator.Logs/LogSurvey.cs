using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Layouts;
using EdgeEstimator.Logs.Series;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs;

/// <summary>What the first lines show of a log: its layout, its series, its columns and its clock.</summary>
internal sealed class LogSurvey
{
    public LogSurvey(LineReader lines, LogOptions options, string source)
    {
        (Options, Source) = (options, source);
        string[] head = [.. lines.Head];
        Layout = Layout.Detect(head, options, source)
            ?? throw new InputException(
                lines.HeadIsAll && head.All(string.IsNullOrWhiteSpace)
                    ? $"{source} is empty."
                    : $"{source} has no rows of numbers."
            );
        var sample = new RowSample(Layout, lines, options);
        if (sample.Rows.Length == 0)
        {
            throw new InputException(
                Layout is TelemetryLayout or NmeaLayout
                    ? $"{source} has no {(Layout is NmeaLayout ? "NMEA sentence" : "telemetry line")} whose checksum holds. Check the baud rate, and capture it again."
                    : $"{source} has no rows of numbers."
            );
        }

        Key = sample.Key;
        Column[] columns = Key is null
            ? ColumnsOf(sample.Rows, null)
            : [.. Key.Series.SelectMany(series => ColumnsOf(series.Rows, series.Name))];
        DecimalMark? proven = columns.Select(column => column.Mark).OfType<DecimalMark>().Distinct().ToArray()
            is [DecimalMark only]
            ? only
            : null;
        Array.ForEach(columns, column => column.SettleMark(options.DecimalMark, proven, Layout.Separator));
        Choice = new ColumnChoice(columns, Layout.IsStamped, lines.HeadIsAll, options, source);
        ChosenSeries = [.. Choice.Numbers.Select(column => column.Series)];
        IsSeriesNamed =
            Key?.Series.Count > 1
            || options.Values.Any(given => ColumnNames.Resembles(Choice.Values[0].Series ?? "", given));
        StatedPeriod = Preamble.StatedPeriod(head);
        if (Choice.Time is { } time)
        {
            Sequence = Choice.Lead.FirstOrDefault(column => column.Name == "seq");
            bool hasTruth = columns.Any(column => column.Name.StartsWith("truth", StringComparison.Ordinal));
            IsOwn =
                time.Name == "time"
                && Choice.Values.All(value => TelemetryLine.IsReadingKey(value.Name))
                && (Sequence is not null || hasTruth);
            bool isInSeconds = IsOwn || time.Name == "X_Value" || Choice.Fraction is not null;
            Clock = TimeColumn.For(
                Choice,
                new TimeHints(options.TimeUnit ?? (isInSeconds ? "s" : null), ExpectedPeriod, StatedPeriod is not null)
                {
                    WholeLog = sample.AllCellsOf,
                },
                source
            );
        }
    }

    public LogOptions Options { get; }

    public string Source { get; }

    public Layout Layout { get; }

    /// <summary>Null unless the rows say which sensor they are from.</summary>
    public SeriesKey? Key { get; }

    public HashSet<string?> ChosenSeries { get; }

    /// <summary>Whether the user chose among the series, and so wants any other left out.</summary>
    public bool IsSeriesNamed { get; }

    public ColumnChoice Choice { get; }

    public TimeColumn? Clock { get; }

    /// <summary>The seconds between rows according to the log's preamble.</summary>
    public double? StatedPeriod { get; }

    /// <summary>
    /// The seconds between rows according to the user, the log's preamble or the model, in that order.
    /// </summary>
    public double? ExpectedPeriod => Options.Period ?? StatedPeriod ?? Options.ModelPeriod;

    /// <summary>Whether this tool wrote the log, and so ended every whole line.</summary>
    public bool IsOwn { get; }

    /// <summary>The column that numbers the ticks of captured telemetry.</summary>
    public Column? Sequence { get; }

    /// <summary>
    /// Whether the log is one number a line, and the first has lost its leading digits, as when a monitor
    /// is opened in mid-line.
    /// </summary>
    public bool BeginsTorn =>
        Choice.Lead is [{ Values: [> 0 and double first, _, _, _, ..] values }]
        && values.Skip(1).Take(8).All(next => next > Math.Max(5 * first, 100) && next < 1.25 * values[1]);

    private Column[] ColumnsOf(string[][] rows, string? series) =>
        [
            .. Layout
                .Names.Index()
                .Where(column => Key?.Columns.Contains(column.Index) != true)
                .Select(column => new Column(column.Index, column.Item, [.. rows.Select(row => row[column.Index])])
                {
                    Series = series,
                }),
        ];
}
