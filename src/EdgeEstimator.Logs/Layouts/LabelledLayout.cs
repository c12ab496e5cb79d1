using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// Values that carry their own labels. A row may take several lines, and ends when a label comes again.
/// </summary>
internal sealed class LabelledLayout(LineFrame frame, LabelCensus census)
    : Layout(frame, census.Columns.Select(key => key.Name).Concat(census.HasMilliseconds ? ["time (ms)"] : []))
{
    private readonly LabelPaths _paths = new();
    private long _qualified = -1;

    private enum Fit
    {
        NoValues,
        SameRow,
        NextRow,
    }

    public override bool Read(LineReader lines, Cells cells, LogTally tally)
    {
        int filled = 0;
        cells.Clear();
        while (filled < census.Columns.Count && NextLine(lines, tally, out FramedLine line))
        {
            ReadOnlySpan<char> body = lines.Number == _qualified ? _paths.Again(line.Body) : _paths.Qualify(line.Body);
            _qualified = lines.Number;
            if (census.HasRulers && LabelCensus.IsRuler(body))
            {
                continue;
            }

            Fit fit = FitOf(body, cells);
            bool failure = fit == Fit.NoValues && (Numbers.IsNoReading(body.Trim()) || Failures.IsMessage(body));
            if (filled > 0 && (failure || fit == Fit.NextRow || (fit == Fit.SameRow && IsOfNextRow(line, cells))))
            {
                lines.PutBack();
                break;
            }

            if (fit == Fit.NoValues && !failure)
            {
                tally.Count(Oddity.Skipped, lines.Number, body);
                continue;
            }

            if (filled == 0)
            {
                Begin(cells, lines, line);
            }

            if (failure)
            {
                cells.IsFailureMessage = !Numbers.IsNoReading(body.Trim());
                return true;
            }

            filled += Fill(body, cells);
            cells.MayBeCut = !lines.IsEnded;
        }

        return filled > 0;
    }

    /// <summary>
    /// A time that is printed only now and then belongs to the line that it stands on, or to the next.
    /// </summary>
    private bool IsOfNextRow(FramedLine line, Cells cells)
    {
        var scanner = new LabelScanner(line.Body, census.JoinsCommas);
        return IsOfAnotherSensor(line, cells)
            || (census.SparseTime is { } time && scanner.MoveNext() && scanner.Label.SequenceEqual(time.Label));
    }

    private Fit FitOf(ReadOnlySpan<char> line, Cells cells)
    {
        bool labelled = false,
            bare = false,
            repeats = false,
            strange = false;
        var scanner = new LabelScanner(line, census.JoinsCommas);
        while (scanner.MoveNext())
        {
            int column = ColumnOf(scanner);
            labelled |= column >= 0 && !scanner.Label.IsEmpty;
            bare |= column >= 0 && scanner.Label.IsEmpty;
            strange |= column < 0;
            repeats |= column >= 0 && cells.Has(column);
        }

        // "3 sensors found" begins with a number too.
        return !labelled && (!bare || strange || scanner.HasLeftover) ? Fit.NoValues
            : repeats ? Fit.NextRow
            : Fit.SameRow;
    }

    private int Fill(ReadOnlySpan<char> line, Cells cells)
    {
        int filled = 0;
        var scanner = new LabelScanner(line, census.JoinsCommas);
        while (scanner.MoveNext())
        {
            if (ColumnOf(scanner) is >= 0 and int column && !cells.Has(column))
            {
                if (
                    census.HasMilliseconds
                    && !scanner.Milliseconds.IsEmpty
                    && !cells.Has(FirstField + census.Columns.Count)
                )
                {
                    cells.Set(FirstField + census.Columns.Count, scanner.Milliseconds);
                }

                cells.Set(column, scanner.Value);
                filled++;
            }
        }

        return filled;
    }

    private int ColumnOf(in LabelScanner scanner) =>
        ColumnOf(scanner, StringComparison.Ordinal) is >= 0 and int exact
            ? exact
            : ColumnOf(scanner, StringComparison.OrdinalIgnoreCase);

    private int ColumnOf(in LabelScanner scanner, StringComparison spelling)
    {
        for (int i = 0; i < census.Columns.Count; i++)
        {
            (string label, int ordinal) = census.Columns[i];
            if (
                scanner.Ordinal == ordinal
                && (scanner.Label.Equals(label, spelling) || (census.TakesBareNumbers && scanner.Label.IsEmpty))
            )
            {
                return FirstField + i;
            }
        }

        return -1;
    }
}
