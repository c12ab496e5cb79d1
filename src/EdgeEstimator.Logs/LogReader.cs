using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Layouts;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs;

/// <summary>Streams the rows of a log in any of the forms that people save. Call <see cref="Read"/>, then look at the row's properties.</summary>
internal sealed class LogReader : IDisposable
{
    /// <summary>The path that stands for standard input.</summary>
    public const string StandardInput = "-";

    private readonly Stream _stream;
    private readonly LineReader _lines;
    private readonly LogSurvey _survey;
    private readonly ColumnChoice _choice;
    private readonly Cells _cells;
    private readonly Column? _ticks;
    private readonly double _tickPeriod;
    private double _lastTick = double.NaN;
    private double _lastReading = double.NaN;

    /// <summary>Studies the first lines. The reader owns the stream.</summary>
    /// <exception cref="InputException">The stream holds no log, or its columns are in doubt.</exception>
    public LogReader(Stream stream, string source, LogOptions options)
    {
        _stream = stream;
        Source = source;
        _lines = new LineReader(stream, source);
        _survey = new LogSurvey(_lines, options, source);
        _choice = _survey.Choice;
        _cells = new Cells(_survey.Columns.Length);
        Readings = new double[_choice.Values.Length];
        Inputs = new double[_choice.Inputs.Length];
        Truths = new double[_choice.Truths.Length];

        // A board steps by whole periods, however late a tick begins.
        _tickPeriod = options.Period ?? double.NaN;
        _ticks = _survey.IsOwn && Math.Abs((Period / _tickPeriod) - 1) < 0.05 ? _survey.Sequence : null;
    }

    /// <summary>What messages call the log.</summary>
    public string Source { get; }

    /// <summary>The row's time in seconds, as the log has it.</summary>
    public double Time { get; private set; }

    /// <summary>The seconds to advance before this row: never negative, and 0 for the first.</summary>
    public double Interval { get; private set; }

    /// <summary>One value a channel; NaN where there is none. The arrays are used again for the next row.</summary>
    public double[] Readings { get; }

    public double[] Inputs { get; }

    public double[] Truths { get; }

    public long Rows { get; private set; }

    /// <summary>The usual seconds between the first rows.</summary>
    public double Period => _survey.Period;

    /// <summary>The column of each channel.</summary>
    public IReadOnlyList<Column> Values => _choice.Values;

    /// <summary>Which columns are read, and how.</summary>
    public string Assumptions => _survey.Assumptions;

    public LogTally Tally { get; } = new();

    /// <summary>What was skipped or unreadable so far.</summary>
    public IEnumerable<string> Remarks => Tally.Describe(blanksMatter: _survey.Columns.Length == 1);

    /// <summary>The share that has been read; null for a pipe.</summary>
    public double? Progress => _stream.CanSeek && _stream.Length > 0 ? (double)_lines.BytesRead / _stream.Length : null;

    /// <summary>Called before the reader may have to wait for a live source.</summary>
    public Action? Waiting
    {
        get => _lines.Waiting;
        set => _lines.Waiting = _stream.CanSeek ? null : value;
    }

    /// <summary>Opens a file, or standard input for "-".</summary>
    /// <exception cref="InputException">The log cannot be read, or its columns are in doubt.</exception>
    public static LogReader Open(string path, LogOptions options)
    {
        Stream stream;
        try
        {
            stream = path == StandardInput ? Console.OpenStandardInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the log {path}: {(Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? error.Message.TrimEnd('.') : "there is no such file")}.");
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

    /// <summary>Moves to the next row; false at the end of the log.</summary>
    public bool Read()
    {
        while (_survey.Layout.Read(_lines, _cells, Tally))
        {
            double stamp = _survey.Clock?.Parse(_cells[_choice.Time!.Index]) ?? 0;
            bool whole = Parse(_choice.Values, Readings) & Parse(_choice.Inputs, Inputs) & Parse(_choice.Truths, Truths) && !double.IsNaN(stamp) && _cells.Surplus == 0;
            if (_cells.MayBeCut && IsCut())
            {
                Tally.Count(Oddity.Cut, _cells.Line, _lines.Text);
            }
            else if (!(_cells.Line == 1 && _survey.BeginsTorn) && (whole || TakeFlawed(stamp)))
            {
                Advance(stamp);
                return true;
            }
            else
            {
                Tally.Count(Oddity.Skipped, _cells.Line, _cells.Line == _lines.Number ? _lines.Text : default);
            }
        }

        return false;
    }

    public void Dispose()
    {
        _survey.Layout.Dispose();
        _stream.Dispose();
    }

    private bool Parse(Column[] columns, double[] values)
    {
        bool all = true;
        for (int i = 0; i < columns.Length; i++)
        {
            all &= !double.IsNaN(values[i] = columns[i].Parse(_cells[columns[i].Index]));
        }

        return all;
    }

    /// <summary>Decides whether a line with a flaw is a row or a message, and counts the flaws of a row.</summary>
    private bool TakeFlawed(double stamp)
    {
        int numbers = 0, failures = 0, words = 0;
        foreach (Column column in _survey.Columns)
        {
            ReadOnlySpan<char> cell = _cells[column.Index];
            if (column.IsNumeric && !cell.IsEmpty && column != _choice.Time)
            {
                ref int count = ref Numbers.IsNumber(cell) ? ref numbers : ref Numbers.IsNoReading(cell) ? ref failures : ref words;
                count++;
            }
        }

        bool hasOwnTime = _choice.Time is { } time && !(time.Index == 0 && _survey.Layout.IsStamped);
        bool isRow = double.IsNaN(stamp) ? numbers > 0 && words == 0 && _cells.Surplus == 0 && Numbers.IsNoReading(_cells[_choice.Time!.Index])
            : _cells.Surplus != 0 ? words == 0 && (hasOwnTime || numbers + failures > 0) && (Rows > 0 || (numbers > 0 && _cells.Line > 1))
            : hasOwnTime || numbers + failures > 0 || words == 0 || _survey.Layout is LabelledLayout;
        if (isRow)
        {
            CountUnreadable(_choice.Values, Readings);
            CountUnreadable(_choice.Inputs, Inputs);
            CountUnreadable(_choice.Truths, Truths);
            if (_cells.Surplus != 0)
            {
                Tally.Count(Oddity.Ragged, _cells.Line, _lines.Text);
            }
        }

        return isRow;
    }

    private void CountUnreadable(Column[] columns, double[] values)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            if (double.IsNaN(values[i]) && !Numbers.IsNoReading(_cells[columns[i].Index]))
            {
                Tally.Count(Oddity.Unreadable, _cells.Line, _cells[columns[i].Index]);
            }
        }
    }

    /// <summary>Many editors leave the last line without an end, so that alone proves nothing. A cut shows in what is missing from it.</summary>
    private bool IsCut()
    {
        if (_cells.Surplus < 0 || (_survey.IsOwn && _survey.Layout is DelimitedLayout))
        {
            return true;
        }

        Column column = _survey.Columns[_cells.Last];
        ReadOnlySpan<char> cell = _cells[column.Index];
        if (!column.IsNumeric || column.IsEmpty || Rows == 0)
        {
            return false;
        }

        double value = column.Parse(cell);
        return double.IsNaN(value)
            ? cell is "" or "-" ? _choice.Used.Contains(column) && !double.IsNaN(_lastReading) : !Numbers.IsNoReading(cell)
            : Numbers.Decimals(cell) < column.LeastDecimals || (column == _choice.Values[^1] && value != 0 && !cell.ContainsAny('.', ',') && 5 * Math.Abs(value) < Math.Abs(_lastReading));
    }

    private void Advance(double stamp)
    {
        if (_survey.Timeline is { } timeline)
        {
            if (timeline.Advance(stamp) is { } oddity)
            {
                Tally.Count(oddity, _cells.Line);
            }

            (Time, Interval) = (timeline.Time, timeline.Interval);
        }
        else
        {
            (Time, Interval) = (Math.Round(Rows * Period, 9), Rows == 0 ? 0 : Period);
        }

        if (_ticks is not null)
        {
            double tick = _ticks.Parse(_cells[_ticks.Index]), ticked = (tick - _lastTick) * _tickPeriod;
            Interval = ticked > 0 && Math.Abs(ticked - Interval) < _tickPeriod + (0.05 * ticked) ? ticked : Interval;
            _lastTick = tick;
        }

        _lastReading = double.IsNaN(Readings[^1]) ? _lastReading : Readings[^1];
        Rows++;
    }
}
