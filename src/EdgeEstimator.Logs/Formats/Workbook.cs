using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace EdgeEstimator.Logs.Formats;

/// <summary>
/// Turns a sheet of an Excel workbook into the text that saving it would give, with every digit kept.
/// </summary>
internal static class Workbook
{
    /// <summary>The first sheet that has numbers in more than one row.</summary>
    public static Conversion Convert(Stream file, string source)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(
                file,
                new ExcelReaderConfiguration { LeaveOpen = true }
            );
            do
            {
                if (TextOfSheet(book) is { } text)
                {
                    string others =
                        book.ResultsCount > 1 ? $", the first of {book.ResultsCount} that has rows of numbers" : "";
                    return new Conversion(text, $"Sheet: \"{LogTally.Shorten(book.Name)}\"{others}.");
                }
            } while (book.NextResult());
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new InputException(
                $"{source} is an archive, or a workbook that cannot be read. Unpack it, or save the sheet as CSV."
            );
        }

        throw new InputException(
            $"{source} has no sheet with rows of numbers. If it is an archive, unpack it, or save the sheet as CSV."
        );
    }

    /// <summary>The library reports a damaged file by whatever its own parsers throw.</summary>
    private static bool IsDamage(Exception error) =>
        error
            is ExcelReaderException
                or InvalidDataException
                or XmlException
                or FormatException
                or ArgumentException
                or InvalidOperationException
                or OverflowException
                or EndOfStreamException
                or IndexOutOfRangeException;

    private static MemoryStream? TextOfSheet(IExcelDataReader sheet)
    {
        var text = new MemoryStream();
        using var writer = new StreamWriter(text, leaveOpen: true);
        int rowsWithNumbers = 0;
        while (sheet.Read())
        {
            object?[] cells = [.. Enumerable.Range(0, sheet.FieldCount).Select(sheet.GetValue)];
            string[] spelled = [.. cells.Select(Spell)];
            rowsWithNumbers += spelled.Any(cell => Text.Numbers.IsNumber(cell)) ? 1 : 0;
            writer.Write(string.Join('\t', spelled) + '\n');
        }

        writer.Flush();
        text.Position = 0;
        return rowsWithNumbers > 1 ? text : null;
    }

    private static string Spell(object? cell) =>
        cell switch
        {
            DateTime moment => moment.ToString(
                moment.Year < 1900 ? "HH:mm:ss.fff" : "yyyy-MM-dd HH:mm:ss.fff",
                CultureInfo.InvariantCulture
            ),
            TimeSpan span => string.Create(
                CultureInfo.InvariantCulture,
                $"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"
            ),
            string words => string.Concat(words.Select(c => char.IsControl(c) || c == '"' ? ' ' : c)),
            _ => System.Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
