using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Formats;

/// <summary>Opens any log as lines of text with one row each.</summary>
internal static class LogText
{
    /// <param name="stream">The log.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="remarks">Gets a sentence for each conversion that was needed.</param>
    public static LineReader Open(Stream stream, string source, LogOptions options, List<string> remarks)
    {
        LineReader From(Conversion conversion)
        {
            remarks.Add(conversion.Remark);
            return new LineReader(conversion.Text, source);
        }

        byte[] start = StartOf(stream);
        LineReader lines =
            Encodings.IsWorkbook(start) ? From(Workbook.Convert(stream, source, options))
            : start.AsSpan().IndexOf("<gpx"u8) >= 0 ? From(Gpx.Convert(stream, source))
            : options.Sheet is null ? new LineReader(stream, source)
            : throw new InputException($"--sheet is for a workbook, and {source} is none. Leave it out.");
        ForeignFormats.Refuse([.. lines.Head], source);
        return lines.HeadIsAll && TransposedTable.Convert(lines.Head) is { } turned ? From(turned) : lines;
    }

    /// <summary>Nothing for a pipe, which cannot be read twice.</summary>
    private static byte[] StartOf(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return [];
        }

        byte[] start = new byte[1024];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position -= length;
        return start[..length];
    }
}
