using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>A column, and what the first rows show of it.</summary>
internal sealed class Column
{
    private readonly string[] _numbers;
    private readonly int _rows;

    public Column(int index, string name, string[] cells)
    {
        Index = index;
        Name = Label = name;
        cells = name.Length == 0 && AreSettings(cells) ? [] : cells;
        _rows = cells.Length;
        _numbers = [.. cells.Where(cell => Numbers.IsNumber(cell))];
        string[] others = [.. cells.Where(cell => !Numbers.IsNumber(cell) && !Numbers.IsNoReading(cell))];
        ClockCells = [.. others.Where(cell => Clocks.IsClock(cell))];
        IsClock = 2 * ClockCells.Length > others.Length + _numbers.Length;
        IsNumeric =
            !IsClock && (others.Length == 0 || 2 * others.Length < _numbers.Length + cells.Length - others.Length);
        IsEmpty = cells.All(cell => cell is "" or "-");
        LeastDecimals = _numbers.Length < 5 ? 0 : _numbers[..^1].Min(cell => Numbers.Decimals(cell));
        IEnumerable<string> units = _numbers
            .Select(cell => Numbers.TryParse(cell, null, out _, out string? unit) ? unit : null)
            .OfType<string>();
        Unit = units.CountBy(unit => unit).OrderByDescending(pair => pair.Value).FirstOrDefault().Key
            ?? Units.InName(name);

        int[] proofs =
        [
            .. Enum.GetValues<DecimalMark>().Select(mark => _numbers.Count(cell => Numbers.ProvenMark(cell) == mark)),
        ];
        Mark =
            proofs[0] == proofs[1] ? null
            : proofs[0] > proofs[1] ? DecimalMark.Point
            : DecimalMark.Comma;
    }

    public int Index { get; }

    public string Name { get; }

    /// <summary>The sensor whose rows these are, in a log that names it on every row.</summary>
    public string? Series { get; init; }

    /// <summary>
    /// Whether other series have readings in the same place, so that only its label tells it from theirs.
    /// </summary>
    public bool IsOneOfSeveral { get; set; }

    public string FullName => Series is null ? Name : $"{Series} {(Name.Length == 0 ? Index + 1 : Name)}";

    /// <summary>The shortest name that tells it from the others; empty if it has none.</summary>
    public string Label { get; set; }

    /// <summary>How messages refer to the column.</summary>
    public string Title =>
        Label.Length == 0 ? $"column {Index + 1}" : $"\"{(IsOneOfSeveral ? Label : LogTally.Shorten(Label))}\"";

    /// <summary>Whether it holds numbers, or says that it has none.</summary>
    public bool IsNumeric { get; }

    public bool IsEmpty { get; }

    /// <summary>Whether it holds dates or times of day.</summary>
    public bool IsClock { get; }

    public string[] ClockCells { get; }

    public string[] NumberCells => _numbers;

    /// <summary>Whether the first rows hold more than one value.</summary>
    public bool Changes => IsClock ? ClockCells.Any(cell => cell != ClockCells[0]) : Steps.Any(step => step != 0);

    /// <summary>The fewest decimals that a number of this column is written with.</summary>
    public int LeastDecimals { get; }

    /// <summary>The unit that is written after its numbers, or else in its name.</summary>
    public string? Unit { get; }

    /// <summary>Null while nothing shows which it is.</summary>
    public DecimalMark? Mark { get; set; }

    /// <summary>Whether the user or the column's own numbers have settled the mark.</summary>
    public bool IsMarkSure { get; private set; }

    /// <summary>A number such as "1,234" for which neither reading could be ruled out.</summary>
    public string? Ambiguous { get; private set; }

    public double[] Values => field ??= [.. _numbers.Select(cell => Parse(cell)).Where(double.IsFinite)];

    public double[] Steps => field ??= [.. Values.Zip(Values.Skip(1), (before, after) => after - before)];

    /// <summary>The median of the steps upward; NaN if there is none.</summary>
    public double UsualStep =>
        Steps.Where(step => step > 0).Order().ToArray() is { Length: > 0 } rises
            ? rises[(rises.Length - 1) / 2]
            : double.NaN;

    /// <summary>The usual step, shared among the rows if several of them repeat a value or have none.</summary>
    public double StepPerRow => UsualStep / Math.Max(1, _rows / (Steps.Count(step => step != 0) + 1));

    public bool IsWhole => IsNumeric && Values.Length > 0 && Values.All(double.IsInteger);

    /// <summary>Whether it rises as a clock does, which may repeat itself and now and then be set back.</summary>
    public bool Rises =>
        Steps.Count(step => step > 0) is > 0 and int rises && 3 * Steps.Count(step => step < 0) <= rises;

    public bool RisesEvenly =>
        UsualStep is var usual
        && Steps.Length > 0
        && Steps.Count(step => Math.Abs(step - usual) <= 0.25 * usual) >= 0.75 * Steps.Length;

    public bool CountsRows => UsualStep == 1 && RisesEvenly && Values.All(double.IsInteger);

    /// <summary>A cell's number; NaN if it holds none, or one in another unit than the column's.</summary>
    public double Parse(ReadOnlySpan<char> cell) =>
        Numbers.TryParse(cell, Mark, out double value, out string? unit)
        && (unit is null || Unit is null || unit == Unit)
            ? value
            : double.NaN;

    /// <summary>
    /// Settles the decimal mark from the user's word, the column, the rest of the file and the
    /// separator, in that order.
    /// </summary>
    public void SettleMark(DecimalMark? given, DecimalMark? elsewhere, char? separator)
    {
        Mark = given ?? Mark;
        IsMarkSure = Mark is not null;
        if (Mark is not null || _numbers.FirstOrDefault(cell => cell.AsSpan().ContainsAny('.', ',')) is not { } marked)
        {
            return;
        }

        // Numbers just under a thousand have no mark if it groups thousands, and would have one if it began decimals.
        bool groups =
            20 * _numbers.Count(cell => cell.TrimStart('-') is [_, _, _] digits && digits.All(char.IsAsciiDigit))
            > _numbers.Length;
        bool comma = marked.Contains(',');
        DecimalMark? likely = comma
            ? (
                groups ? DecimalMark.Point
                : separator == ';' ? DecimalMark.Comma
                : null
            )
            : (groups && separator == ';' ? null : DecimalMark.Point);
        Mark = elsewhere ?? likely;
        Ambiguous = Mark is null ? marked : null;
    }

    /// <summary>
    /// An oscilloscope writes its settings beside the first rows, and leaves those columns empty afterwards.
    /// </summary>
    private static bool AreSettings(string[] cells) =>
        Array.FindLastIndex(cells, cell => cell.Length > 0) < Math.Min(25, cells.Length / 2);
}
