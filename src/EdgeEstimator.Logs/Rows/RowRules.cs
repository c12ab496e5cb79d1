using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Layouts;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Rows;

/// <summary>
/// The rules that tell a flawed row from a message, and from a line that was torn or cut. They look
/// at the present cells.
/// </summary>
internal sealed class RowRules(LogSurvey survey, Cells cells)
{
    /// <summary>
    /// A whole number that loses its last digit shrinks tenfold, and no target moves so far in one row.
    /// </summary>
    private const double Shrinkage = 5;

    private readonly ColumnChoice _choice = survey.Choice;
    private bool _hasBegun;
    private double _lastReading = double.NaN;

    /// <summary>A monitor that is opened in mid-line shows the end of a number.</summary>
    public bool IsTornStart => cells.Line == 1 && survey.BeginsTorn;

    /// <summary>
    /// Many editors leave the last line without an end, so that alone proves nothing. A cut shows in
    /// what is missing from it.
    /// </summary>
    public bool IsCutOff => cells.MayBeCut && (LacksFields || IsOwnRecording || LastCellLooksCut());

    private bool LacksFields => cells.Surplus < 0;

    private bool HasEveryField => cells.Surplus == 0;

    /// <summary>This tool ends every line that it finishes.</summary>
    private bool IsOwnRecording => survey.IsOwn && survey.Layout is DelimitedLayout;

    /// <summary>A terminal stamps messages too, so only a time that the board printed vouches for a row.</summary>
    private bool TimeVouchesForRow => _choice.Time is { } time && !(time.Index == 0 && survey.Layout.IsStamped);

    private bool TimeIsLeftBlank => Numbers.IsNoReading(cells[_choice.Time!.Index]);

    /// <summary>Takes note of a row that was accepted.</summary>
    public void Remember(double reading)
    {
        _hasBegun = true;
        _lastReading = double.IsNaN(reading) ? _lastReading : reading;
    }

    public bool IsRowDespiteFlaws(bool hasTime)
    {
        // Before the first reading, a complaint is part of the start-up. A table with its own times needs
        // no stand-in for a row.
        if (cells.IsFailureMessage)
        {
            return _hasBegun && (hasTime || survey.Layout is LabelledLayout);
        }

        Contents contents = CountCells();
        if (!hasTime)
        {
            return IsUntimedRow(contents);
        }

        return HasEveryField ? IsFullRow(contents) : IsRaggedRow(contents);
    }

    private bool IsUntimedRow(Contents contents) =>
        HasEveryField && TimeIsLeftBlank && contents.HasSamples && !contents.HasWords;

    private bool IsFullRow(Contents contents) =>
        TimeVouchesForRow || contents.HasSamples || !contents.HasWords || survey.Layout is LabelledLayout;

    private bool IsRaggedRow(Contents contents)
    {
        bool mayBeTitleOrTorn = !_hasBegun && (contents.Numbers == 0 || cells.Line == 1);
        return !contents.HasWords && (TimeVouchesForRow || contents.HasSamples) && !mayBeTitleOrTorn;
    }

    private bool LastCellLooksCut()
    {
        if (
            !_hasBegun
            || Array.Find(_choice.Lead, column => column.Index == cells.Last)
                is not { IsNumeric: true, IsEmpty: false } column
        )
        {
            return false;
        }

        ReadOnlySpan<char> cell = cells[column.Index];
        if (cell is "" or "-")
        {
            return (column == _choice.Time || _choice.Numbers.Contains(column)) && !double.IsNaN(_lastReading);
        }

        double value = column.Parse(cell);
        if (double.IsNaN(value))
        {
            return !Numbers.IsNoReading(cell);
        }

        bool lostDecimals = Numbers.Decimals(cell) < column.LeastDecimals;
        bool lostDigits =
            column == _choice.Values[^1]
            && value != 0
            && !cell.ContainsAny('.', ',')
            && Shrinkage * Math.Abs(value) < Math.Abs(_lastReading);
        return lostDecimals || lostDigits;
    }

    /// <summary>What stands in the columns that should hold numbers.</summary>
    private Contents CountCells()
    {
        int numbers = 0,
            failures = 0,
            words = 0;
        foreach (Column column in _choice.Lead)
        {
            ReadOnlySpan<char> cell = cells[column.Index];
            if (!column.IsNumeric || cell.IsEmpty || column == _choice.Time)
            {
                continue;
            }

            if (Numbers.IsNumber(cell))
            {
                numbers++;
            }
            else if (Numbers.IsNoReading(cell))
            {
                failures++;
            }
            else
            {
                words++;
            }
        }

        return new Contents(numbers, HasSamples: numbers + failures > 0, HasWords: words > 0);
    }

    private readonly record struct Contents(int Numbers, bool HasSamples, bool HasWords);
}
