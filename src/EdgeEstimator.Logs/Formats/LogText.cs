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

        LineReader lines =
            IsWorkbook(stream) ? From(Workbook.Convert(stream, source, options))
            : options.Sheet is null ? new LineReader(stream, source)
            : throw new InputException($"--sheet is for a workbook, and {source} is none. Leave it out.");
        ForeignFormats.Refuse([.. lines.Head], source);
        return lines.HeadIsAll && TransposedTable.Convert(lines.Head) is { } turned ? From(turned) : lines;
    }

    private static bool IsWorkbook(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return false;
        }

        Span<byte> start = stackalloc byte[4];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position -= length;
        return Text.Encodings.IsWorkbook(start[..length]);
    }
}
