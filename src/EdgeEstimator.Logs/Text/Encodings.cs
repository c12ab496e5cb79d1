using System.Text;
using System.Text.Unicode;

namespace EdgeEstimator.Logs.Text;

/// <summary>Tells from a file's first bytes how its text is encoded, or that it is not text.</summary>
internal static class Encodings
{
    /// <summary>
    /// A tenth of random bytes are control codes. A burst of them from a board that boots at another
    /// speed stays below this.
    /// </summary>
    private const double BinaryShare = 0.06;

    public static Encoding Detect(ReadOnlySpan<byte> start, string source)
    {
        Encoding[] marked =
        [
            Encoding.UTF8,
            Encoding.UTF32,
            new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
        ];
        foreach (Encoding encoding in marked)
        {
            if (start.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        if (UnmarkedUtf16(start) is { } wide)
        {
            return wide;
        }

        if (BinaryAdvice(start) is { } advice)
        {
            throw new InputException($"{source} is not a text file. {advice}");
        }

        // Only names and units can differ between code pages, so the commonest one stands for all.
        return Utf8.IsValid(start[..(start.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)])
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        int little = 0,
            big = 0;
        for (int i = 0; i + 1 < start.Length; i += 2)
        {
            little += start[i + 1] == 0 && IsText(start[i]) ? 1 : 0;
            big += start[i] == 0 && IsText(start[i + 1]) ? 1 : 0;
        }

        return Math.Max(little, big) <= 0.4 * start.Length ? null
            : little > big ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    public static bool IsWorkbook(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    private static string? BinaryAdvice(ReadOnlySpan<byte> start)
    {
        if (IsWorkbook(start))
        {
            return "It is a workbook or an archive, and cannot come through a pipe: give the name of the file.";
        }

        if (start is [0x1F, 0x8B, ..])
        {
            return "It is compressed: unpack it, or pipe it in with zcat and give - as the log.";
        }

        // A logger that sets space aside on a card leaves zeros after its text.
        ReadOnlySpan<byte> written = start.TrimEnd((byte)0);
        int controls = 0;
        foreach (byte code in written)
        {
            controls += IsText(code) ? 0 : 1;
        }

        bool binary = (written.IsEmpty && !start.IsEmpty) || controls > Math.Max(8, BinaryShare * written.Length);
        return binary ? "Give CSV or a serial capture; if it is a capture, check the baud rate." : null;
    }

    private static bool IsText(byte code) => code is >= 32 or (>= 9 and <= 13) or 27;
}
