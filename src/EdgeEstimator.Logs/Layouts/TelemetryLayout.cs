using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>A capture of this tool's own serial lines. Only those whose checksum holds are rows.</summary>
internal sealed class TelemetryLayout(IEnumerable<string> keys) : Layout(LineFrame.None, keys)
{
    public static TelemetryLayout? Detect(IReadOnlyList<string> head)
    {
        if (head.Select(line => TelemetryLine.Parse(line)).FirstOrDefault(line => line is not null) is { } first)
        {
            return new TelemetryLayout(first.Keys);
        }

        // Lines that all fail their checksum must not pass as another layout.
        bool damaged = head.Any(line =>
            line.Contains("seq=", StringComparison.Ordinal)
            && line.Contains(" status=", StringComparison.Ordinal)
            && line.Contains('*')
        );
        return damaged ? new TelemetryLayout([]) : null;
    }

    public override bool Read(LineReader lines, Cells cells, LogTally tally)
    {
        while (NextLine(lines, tally, out FramedLine text))
        {
            if (TelemetryLine.Parse(text.Body) is not { } line)
            {
                tally.Count(Oddity.Skipped, lines.Number, text.Body);
                continue;
            }

            Begin(cells, lines, text);
            for (int column = 0; column < Names.Count; column++)
            {
                cells.Set(column, line.Text(Names[column]));
            }

            return true;
        }

        return false;
    }
}
