using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// A table with one row a line: CSV with any separator, columns between spaces, or one number a line.
/// </summary>
internal sealed class DelimitedLayout(LineFrame frame, TableShape shape, string source) : Layout(frame, shape.Names)
{
    private readonly FieldSplitter _splitter = new(shape.Separator);
    private bool _sawHeader;

    public override char? Separator => shape.Separator;

    public bool IsLabView { get; init; }

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line is ['#', not ('N' or 'D' or 'V' or 'R'), ..] or ['/', '/', ..];

    public override bool Read(LineReader lines, Cells cells, LogTally tally)
    {
        _sawHeader &= !lines.IsAtStart;
        while (NextLine(lines, tally, out FramedLine line))
        {
            ReadOnlySpan<char> body = line.Body;
            bool beginsWithDigit = char.IsAsciiDigit(body[0]);
            if (IsHeader(body))
            {
                _sawHeader = true;
                continue;
            }

            if (!beginsWithDigit && (IsEmptyRow(body) || (IsLabView && Preamble.IsLabViewSetting(body))))
            {
                continue;
            }

            Begin(cells, lines, line);
            if (!beginsWithDigit && Failures.IsMessage(body) && !Numbers.IsNoReading(body.Trim()))
            {
                cells.IsFailureMessage = true;
                return true;
            }

            cells.Surplus = Surplus(_splitter.Split(body, cells, FirstField, shape.Names.Length), body);
            if (
                !beginsWithDigit
                && _sawHeader
                && !Numbers.IsNumber(cells[FirstField + shape.Names.Length - 1])
                && !Numbers.IsNumber(cells[FirstField])
                && MovesColumns(body)
            )
            {
                throw new InputException(
                    $"{source}, line {lines.Number}: a new header puts the columns in another order. Split the log there, and read each part by itself."
                );
            }

            if (IsComment(body) || LacksTag(cells, body))
            {
                tally.Count(IsComment(body) ? Oddity.Comment : Oddity.Skipped, lines.Number, body);
                continue;
            }

            cells.MayBeCut = !lines.IsEnded;
            return true;
        }

        return false;
    }

    public override void Dispose()
    {
        _splitter.Dispose();
        base.Dispose();
    }

    /// <summary>A spreadsheet saves an empty row as its separators.</summary>
    private bool IsEmptyRow(ReadOnlySpan<char> body) =>
        Separator is { } mark && !body.ContainsAnyExcept(mark, ' ', '"');

    private bool LacksTag(Cells cells, ReadOnlySpan<char> body) =>
        shape.Tag is { } tag && !cells[FirstField].SequenceEqual(tag) && !Numbers.IsNoReading(body.Trim());

    /// <summary>Separators at the end add no fields, and a header may name a last column that rows leave out.</summary>
    private int Surplus(int fields, ReadOnlySpan<char> body)
    {
        int surplus = fields == shape.UsualFields ? 0 : fields - shape.Names.Length;
        return surplus > 0 && Separator is { } mark
            ? Math.Max(0, surplus - (body.TrimEnd().Length - body.TrimEnd().TrimEnd(mark).Length))
            : surplus;
    }

    /// <summary>
    /// Whether the line holds nothing but words, of which two are known names and one is in a new place.
    /// </summary>
    private bool MovesColumns(ReadOnlySpan<char> body)
    {
        var cells = new Cells(FieldSplitter.MostFields);
        int fields = Math.Min(_splitter.Split(body, cells, 0, FieldSplitter.MostFields), FieldSplitter.MostFields);
        int known = 0,
            moved = 0;
        for (int field = 0; field < fields; field++)
        {
            ReadOnlySpan<char> cell = cells[field];
            if (Numbers.IsNumber(cell))
            {
                return false;
            }

            bool isKnown = !cell.IsEmpty && shape.Names.Contains(cell.ToString());
            known += isKnown ? 1 : 0;
            moved += isKnown && (field >= shape.Names.Length || !cell.SequenceEqual(shape.Names[field])) ? 1 : 0;
        }

        return known > 1 && moved > 0;
    }

    private bool IsHeader(ReadOnlySpan<char> line)
    {
        foreach (string header in shape.HeaderLines)
        {
            if (line.SequenceEqual(header))
            {
                return true;
            }
        }

        return false;
    }
}
