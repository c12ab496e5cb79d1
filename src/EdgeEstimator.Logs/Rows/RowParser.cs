using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Layouts;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Rows;

/// <summary>
/// Turns the layout's cells into numbers, leaves out what is no row of the chosen series, and counts every flaw.
/// </summary>
internal sealed class RowParser
{
    /// <summary>A name that comes once or twice is a damaged one.</summary>
    private const int RowsOfNewSeries = 3;

    private readonly LogSurvey _survey;
    private readonly LineReader _lines;
    private readonly LogTally _tally;
    private readonly Cells _cells;
    private readonly RowRules _rules;
    private readonly Column[] _columns;
    private readonly Row _row;
    private readonly (Column Column, DecimalGuess Guess)[] _guesses;
    private readonly Dictionary<string, int> _newSeries = [];

    public RowParser(LogSurvey survey, LineReader lines, LogTally tally)
    {
        (_survey, _lines, _tally) = (survey, lines, tally);
        _cells = new Cells(survey.Layout.Names.Count);
        _rules = new RowRules(survey, _cells);
        _columns = [.. survey.Choice.Numbers];
        _row = new Row(new double[_columns.Length]);
        _guesses =
        [
            .. _columns
                .Append(survey.Choice.Time)
                .OfType<Column>()
                .Distinct()
                .Where(column => column is { IsMarkSure: false, IsClock: false })
                .Select(column => (column, new DecimalGuess(column, survey.Layout.Separator, survey.Source))),
        ];
    }

    public IEnumerable<Row> Read()
    {
        while (_survey.Layout.Read(_lines, _cells, _tally))
        {
            if (IsOfChosenSeries() && TakeRow())
            {
                _rules.Remember(_row.Numbers[_survey.Choice.Values.Length - 1]);
                yield return _row;
            }
        }
    }

    private bool TakeRow()
    {
        foreach ((Column column, DecimalGuess guess) in _guesses)
        {
            if (IsInRow(column))
            {
                guess.Check(_cells[column.Index], _cells.Line);
            }
        }

        _row.Line = _cells.Line;
        _row.Stamp = _survey.Clock?.Parse(_cells) ?? 0;
        _row.Tick = _survey.Sequence?.Parse(_cells[_survey.Sequence.Index]) ?? double.NaN;
        bool isSound = ParseNumbers() && !double.IsNaN(_row.Stamp) && _cells.Surplus == 0;
        if (_rules.IsCutOff)
        {
            _tally.Count(Oddity.Cut, _cells.Line, _lines.Text);
            return false;
        }

        if (_rules.IsTornStart || !(isSound || _rules.IsRowDespiteFlaws(hasTime: !double.IsNaN(_row.Stamp))))
        {
            CountSkipped();
            return false;
        }

        if (!isSound)
        {
            CountFlaws();
        }

        return true;
    }

    private bool IsInRow(Column column) => column.Series == _row.Series || column == _survey.Choice.Time;

    private bool ParseNumbers()
    {
        bool all = true;
        for (int i = 0; i < _columns.Length; i++)
        {
            bool isInRow = IsInRow(_columns[i]);
            _row.Numbers[i] = isInRow ? _columns[i].Parse(_cells[_columns[i].Index]) : double.NaN;
            all &= !isInRow || !double.IsNaN(_row.Numbers[i]);
        }

        return all;
    }

    private bool IsOfChosenSeries()
    {
        if (_survey.Key is not { } key)
        {
            return true;
        }

        // A message that names no sensor can only be from the one that there is.
        _row.Series = key.SeriesOf(_cells)
            ?? (key.Series.Count == 1 && _cells[key.Columns[0]].IsEmpty ? key.Series[0].Name : null);
        if (_row.Series is null)
        {
            MeetNewSeries(key.NewNameOf(_cells));
        }

        return _survey.ChosenSeries.Contains(_row.Series);
    }

    private void MeetNewSeries(string name)
    {
        CountSkipped();
        bool hasReading = Numbers.IsNumber(_cells[_columns[0].Index]);
        if (
            !_survey.IsSeriesNamed
            && hasReading
            && _newSeries.Count < FieldSplitter.MostFields
            && (_newSeries[name] = _newSeries.GetValueOrDefault(name) + 1) == RowsOfNewSeries
        )
        {
            var doubts = new Doubts();
            string first = _columns[0].Series!;
            doubts.Add(
                $"{_survey.Source}, line {_cells.Line}: another series, \"{LogTally.Shorten(name)}\", has begun beside \"{LogTally.Shorten(first)}\". Choose one with --value.",
                "--value",
                [first],
                _survey.Options.Values.Count > 0 ? _survey.Options.Values[0] : null
            );
            throw doubts.ToError();
        }
    }

    private void CountSkipped() =>
        _tally.Count(Oddity.Skipped, _cells.Line, _cells.Line == _lines.Number ? _lines.Text : default);

    private void CountFlaws()
    {
        for (int i = 0; i < _columns.Length; i++)
        {
            ReadOnlySpan<char> cell = _cells[_columns[i].Index];
            if (
                IsInRow(_columns[i])
                && double.IsNaN(_row.Numbers[i])
                && !Numbers.IsNoReading(cell)
                && !Failures.IsMessage(cell)
            )
            {
                _tally.Count(Oddity.Unreadable, _cells.Line, cell);
            }
        }

        if (_cells.Surplus != 0)
        {
            _tally.Count(Oddity.Ragged, _cells.Line, _lines.Text);
        }

        // The new field need not be the last, and then the readings are no longer where they were.
        if (_cells.Surplus > 0)
        {
            _tally.CountUnread(_cells.Line, _lines.Text);
        }
    }
}
