using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Formats;
using EdgeEstimator.Logs.Rows;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs;

/// <summary>
/// Streams the rows of a log in any of the forms that people save. Call <see cref="Read"/>, then look at
/// the row's properties.
/// </summary>
public sealed class LogReader : IDisposable
{
    /// <summary>The path that stands for standard input.</summary>
    public const string StandardInput = "-";

    private readonly Stream _stream;
    private readonly LineReader _lines;
    private readonly LogSurvey _survey;
    private readonly RowTiming _timing;
    private readonly IEnumerator<Row> _rows;
    private bool _isDisposed;

    /// <summary>Studies the first lines. The reader owns the stream.</summary>
    /// <param name="stream">The log.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="options">What is known of it.</param>
    /// <exception cref="InputException">The stream holds no log, or its columns are in doubt.</exception>
    public LogReader(Stream stream, string source, LogOptions? options = null)
    {
        options ??= new LogOptions();
        _stream = stream;
        Source = source;
        List<string> assumptions = [];
        _lines = LogText.Open(stream, source, options, assumptions);
        _survey = new LogSurvey(_lines, options, source);
        Options = _survey.Choice.IsTrack
            ? options with
            {
                Position = [.. _survey.Choice.Values.Select(column => column.Label)],
            }
            : options;
        Dictionary<Column, LogColumn> described = _survey
            .Choice.Values.Distinct()
            .ToDictionary(column => column, column => new LogColumn(column));
        Columns = [.. _survey.Choice.Values.Select(column => described[column])];
        Readings = new double[Columns.Count];
        Inputs = new double[_survey.Choice.Inputs.Length];
        Truths = new double[_survey.Choice.Truths.Length];

        IEnumerable<Row> rows = new RowParser(_survey, _lines, Tally).Read();
        if (_survey.ChosenSeries.Count > 1)
        {
            rows = SeriesJoiner.Join(_survey.Key!.ComeInBlocks ? SeriesJoiner.Interleave(rows) : rows);
        }

        _timing = new RowTiming(rows, _survey, _lines, Tally);
        _rows = _timing.Rows.GetEnumerator();
        string commas = _survey.Choice.Values.Any(value => value.Mark == DecimalMark.Comma)
            ? ", with decimal commas"
            : "";
        Assumptions = string.Join(
            ' ',
            [
                .. assumptions,
                $"Readings: {string.Join(", ", Columns.Select(value => value.Title))}{commas}.",
                _timing.Description,
            ]
        );
    }

    /// <summary>What messages call the log.</summary>
    public string Source { get; }

    /// <summary>The row's time in seconds, as the log has it.</summary>
    public double Time { get; private set; }

    /// <summary>The seconds to advance before this row: never negative, and 0 for the first.</summary>
    public double Interval { get; private set; }

    /// <summary>One value a channel; NaN where there is none. The arrays are used again for the next row.</summary>
    public double[] Readings { get; }

    /// <summary>The row's known inputs.</summary>
    public double[] Inputs { get; }

    /// <summary>The row's true values.</summary>
    public double[] Truths { get; }

    /// <summary>How many rows have been read.</summary>
    public long Rows { get; private set; }

    /// <summary>The usual seconds between the first rows.</summary>
    public double Period => _timing.Period;

    /// <summary>
    /// The date and time at second 0, if the log tells them. With only times of day, the date is in the year 1.
    /// </summary>
    public DateTime? Origin => _survey.Clock?.Origin?.AddSeconds(_timing.Shift);

    /// <summary>The column of each channel.</summary>
    public IReadOnlyList<LogColumn> Columns { get; }

    /// <summary>What the log was opened with, and the position if it found one by itself.</summary>
    public LogOptions Options { get; }

    /// <summary>Which columns are read, and how.</summary>
    public string Assumptions { get; }

    /// <summary>
    /// A sentence that must not be missed, if more than a few lines so far had digits that were not read; else null.
    /// </summary>
    public string? Warning => Tally.Warning;

    /// <summary>What was skipped or unreadable so far.</summary>
    public IEnumerable<string> Remarks => Tally.Describe(blanksMatter: _survey.Layout.Names.Count == 1);

    /// <summary>The share that has been read; null for a pipe.</summary>
    public double? Progress => _lines.Progress;

    /// <summary>Called before the reader may have to wait for a live source.</summary>
    public Action? Waiting
    {
        get => _lines.Waiting;
        set => _lines.Waiting = _stream.CanSeek ? null : value;
    }

    internal LogTally Tally { get; } = new();

    /// <summary>Opens a file, or standard input for "-".</summary>
    /// <exception cref="InputException">The log cannot be read, or its columns are in doubt.</exception>
    public static LogReader Open(string path, LogOptions? options = null)
    {
        Stream stream;
        try
        {
            stream =
                path == StandardInput
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot read the log {path}: {(Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? error.Message.TrimEnd('.') : "there is no such file")}."
            );
        }

        try
        {
            return new LogReader(stream, path == StandardInput ? "standard input" : path, options);
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Throws if two of the values are plainly two axes, and so cannot be joined as readings of one quantity.</summary>
    /// <exception cref="InputException">They are. It has the <see cref="LogAdvice"/> to use --position.</exception>
    public void RequireOneQuantity()
    {
        LogColumn[] values = [.. Columns.Take(Options.Places.Any() ? 0 : Columns.Count - Options.Aids.Count)];
        if (
            values.Length is 2 or 3
            && values.Select(column => column.Axis).OfType<string>().Distinct().Count() == values.Length
        )
        {
            string position = string.Join(
                ',',
                _survey
                    .Choice.Values.Take(values.Length)
                    .Select((column, at) => Options.Values.ElementAtOrDefault(at) ?? column.Label)
            );
            throw new LogAdvice(
                [("--position", position)],
                [.. Options.Values.Select(value => ("--value", value))]
            ).With(
                $"{string.Join(" and ", values.Select(column => column.Title))} are different axes, and --value would average them into one. Give them as --position {position}."
            );
        }
    }

    /// <summary>Moves to the next row; false at the end of the log.</summary>
    /// <exception cref="InputException">A line contradicts what the first ones seemed to show.</exception>
    public bool Read()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (!_rows.MoveNext())
        {
            return false;
        }

        ReadOnlySpan<double> numbers = _rows.Current.Numbers;
        numbers[..Readings.Length].CopyTo(Readings);
        numbers.Slice(Readings.Length, Inputs.Length).CopyTo(Inputs);
        numbers[^Truths.Length..].CopyTo(Truths);
        (Time, Interval) = _timing.Advance(_rows.Current);
        Rows++;
        return true;
    }

    /// <summary>
    /// The <see cref="Time"/> that a text such as "12.5", "5min", "16:44:12" or "2025-03-15" means in this log;
    /// null if it means none.
    /// </summary>
    public double? TimeAt(string text)
    {
        if (Numbers.TryParse(text, DecimalMark.Point, out double number, out string? unit))
        {
            return number / Units.PerSecond(unit ?? "s");
        }

        if (Origin is not { } start || _survey.Clock!.MomentOf(text) is not { } ticks)
        {
            return null;
        }

        if (ticks >= TimeSpan.TicksPerDay)
        {
            return start.Year > 1 ? TimeSpan.FromTicks(ticks - start.Ticks).TotalSeconds : null;
        }

        // A time of day is the first such one that is not well before the start.
        TimeSpan since = TimeSpan.FromTicks(ticks) - start.TimeOfDay;
        return (since.TotalHours < -1 ? since + TimeSpan.FromDays(1) : since).TotalSeconds;
    }

    /// <inheritdoc />
    public void Dispose()
    {
        _isDisposed = true;
        _rows.Dispose();
        _survey.Layout.Dispose();
        _stream.Dispose();
    }
}
