using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// One way in which lines hold rows. A terminal's time stamp, where there is one, is the first column.
/// </summary>
internal abstract class Layout(LineFrame frame, IEnumerable<string> names) : IDisposable
{
    /// <summary>Each column's name; empty for a column that has none.</summary>
    public IReadOnlyList<string> Names { get; } =
    [.. frame.Terminal is null ? names : names.Prepend(TerminalStamp.ColumnName), .. frame.LastColumns];

    public bool IsStamped => frame.Terminal is not null;

    /// <summary>
    /// The character between fields; a space for any white space, and null where fields are not told apart so.
    /// </summary>
    public virtual char? Separator => null;

    /// <summary>The first column after the stamp.</summary>
    protected int FirstField => IsStamped ? 1 : 0;

    /// <summary>Works out the layout from the first lines; null if they hold no numbers.</summary>
    public static Layout? Detect(IReadOnlyList<string> head, LogOptions options, string source)
    {
        if (((Layout?)TelemetryLayout.Detect(head) ?? NmeaLayout.Detect(head, source)) is { } known)
        {
            return known;
        }

        if (Preamble.IsLabView(head))
        {
            TableShape? measured = TableShape.Detect(
                [.. head.Where(line => !Preamble.IsLabViewSetting(line) && !string.IsNullOrWhiteSpace(line))],
                options
            );
            return measured is null ? null : new DelimitedLayout(LineFrame.None, measured, source) { IsLabView = true };
        }

        LineFrame frame = LineFrame.Detect(head);
        string[] bodies = [.. frame.BodiesOf(head)];
        TableShape? table = TableShape.Detect(bodies, options);
        LabelCensus labels = LabelCensus.Take(bodies, options, wordsAreLabels: frame.HasNames);
        return labels.Outnumbers(table) ? new LabelledLayout(frame, labels)
            : table is not null ? new DelimitedLayout(frame, table, source)
            : LabelCensus.Take(bodies, options, wordsAreLabels: true) is { IsOnMostLines: true } unmarked
                ? new LabelledLayout(frame, unmarked)
            : null;
    }

    /// <summary>Reads the next row into the cells, and counts the lines that it passes over.</summary>
    public abstract bool Read(LineReader lines, Cells cells, LogTally tally);

    public virtual void Dispose() { }

    /// <summary>Moves to the next line that has text within its frame.</summary>
    protected bool NextLine(LineReader lines, LogTally tally, out FramedLine line)
    {
        line = default;
        while (lines.MoveNext())
        {
            line = frame.Split(lines.Text);
            if (!line.Body.IsWhiteSpace())
            {
                return true;
            }

            bool isBlank = lines.Text.IsWhiteSpace() || (!line.Stamp.IsEmpty && frame.Logger is null);
            tally.Count(isBlank ? Oddity.Blank : Oddity.Skipped, lines.Number, lines.Text);
        }

        return false;
    }

    protected void Begin(Cells cells, LineReader lines, FramedLine line)
    {
        cells.Clear();
        cells.Line = lines.Number;
        if (frame.ClockName is not null)
        {
            cells.Set(Names.Count - 2, line.Clock);
        }

        if (frame.HasNames)
        {
            cells.Set(Names.Count - 1, line.Name);
        }

        if (IsStamped)
        {
            cells.Set(0, line.Stamp);
        }
    }

    protected bool IsOfAnotherSensor(FramedLine line, Cells cells) =>
        frame.HasNames && !line.Name.SequenceEqual(cells[Names.Count - 1]);
}
