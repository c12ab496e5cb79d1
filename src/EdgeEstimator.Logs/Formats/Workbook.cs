using System.Globalization;
using System.Text;
using System.Xml;
using EdgeEstimator.Logs.Columns;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace EdgeEstimator.Logs.Formats;

/// <summary>
/// Turns a sheet of an Excel workbook into the text that saving it would give, with every digit kept.
/// </summary>
internal static class Workbook
{
    /// <summary>A sheet with less than this share of the longest one's rows is taken for a summary.</summary>
    private const double LeastShare = 0.1;

    private const int DaysTo1904 = 1462;

    /// <summary>The sheet that is asked for, or else the first that is shown, has the named columns and is no summary.</summary>
    public static Conversion Convert(Stream file, string source, LogOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            long start = file.Position;
            using var parts = new WorkbookParts(file);
            file.Position = start;
            List<Sheet> sheets = ReadSheets(file, parts.HasUnseen1904 ? DaysTo1904 : 0);
            Sheet sheet = options.Sheet is { } asked ? Find(sheets, asked, source) : Choose(sheets, options, source);
            string others = sheets.Count > 1 && options.Sheet is null
                    ? $", of {sheets.Count} (--sheet chooses another)"
                    : "",
                formulas = parts.IsUncalculated(sheet.Name) ? $" warning: {Uncalculated}" : "";
            return sheet.RowsWithNumbers > 1
                ? new Conversion(sheet.Text, $"Sheet: {sheet.Title}{others}.{formulas}")
                : throw new InputException(
                    $"{source} has no {(options.Sheet is null ? "sheet with rows of numbers" : $"rows of numbers on {sheet.Title}")}. {(formulas == "" ? "If it is an archive, unpack it, or save the sheet as CSV." : Uncalculated)}"
                );
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new InputException(
                $"{source} is an archive, or a workbook that cannot be read. Unpack it, or save the sheet as CSV."
            );
        }
    }

    private static string Uncalculated =>
        "Its formulas seem never to have been calculated, and so read as missing or as 0. Open it in a spreadsheet, recalculate and save it.";

    private static Sheet Find(List<Sheet> sheets, string asked, string source) =>
        sheets.Find(sheet => sheet.Name.Equals(asked, StringComparison.OrdinalIgnoreCase))
        ?? sheets.Find(sheet => $"{sheets.IndexOf(sheet) + 1}" == asked)
        ?? throw new InputException(
            $"--sheet {asked}: {source} has no such sheet. Its sheets are {string.Join(", ", sheets.Select((sheet, at) => $"{at + 1} {sheet.Title}"))}."
        );

    private static Sheet Choose(List<Sheet> sheets, LogOptions options, string source)
    {
        bool HasColumns(Sheet sheet, Func<string, string, bool> matches) =>
            options.Named.All(given => given.All(char.IsAsciiDigit) || sheet.Words.Any(word => matches(word, given)));
        Func<Sheet, bool>[] preferences =
        [
            sheet => sheet.RowsWithNumbers > 1,
            sheet => sheet.IsShown,
            sheet => HasColumns(sheet, ColumnNames.Resembles),
            sheet => HasColumns(sheet, ColumnNames.EndsIn),
        ];
        sheets = preferences.Aggregate(sheets, (left, better) => left.Any(better) ? [.. left.Where(better)] : left);
        return sheets.Find(sheet => sheet.RowsWithNumbers >= LeastShare * sheets.Max(other => other.RowsWithNumbers))
            ?? throw new InputException($"{source} has no sheets.");
    }

    private static List<Sheet> ReadSheets(Stream file, int daysToAdd)
    {
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(
            file,
            new ExcelReaderConfiguration { LeaveOpen = true }
        );
        List<Sheet> sheets = [];
        for (bool hasSheet = book.ResultsCount > 0; hasSheet; hasSheet = book.NextResult())
        {
            sheets.Add(ReadSheet(book, daysToAdd));
        }

        return sheets;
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

    private static Sheet ReadSheet(IExcelDataReader sheet, int daysToAdd)
    {
        const int RowsWithNames = 50;
        var text = new MemoryStream();
        using var writer = new StreamWriter(text, leaveOpen: true);
        int rowsWithNumbers = 0,
            gaps = 0;
        string? gap = null;
        HashSet<string> words = [];
        while (sheet.Read())
        {
            string[] spelled =
            [
                .. Enumerable.Range(0, sheet.FieldCount).Select(at => Spell(sheet.GetValue(at), daysToAdd)),
            ];
            int filled = spelled.Count(cell => cell != "");
            if (filled == 0 && gap is not null)
            {
                gaps++;
                continue;
            }

            // An error such as #N/A arrives as an empty cell. In a lone column that row is a sample, and a missing one.
            writer.Write(string.Concat(Enumerable.Repeat(gap, gaps)));
            gaps = 0;
            gap =
                filled == 1 && spelled.Any(cell => Text.Numbers.IsNumber(cell))
                    ? string.Join('\t', spelled.Select(cell => cell == "" ? "" : "nan")) + '\n'
                    : null;
            rowsWithNumbers += spelled.Any(cell => Text.Numbers.IsNumber(cell)) ? 1 : 0;
            words.UnionWith(rowsWithNumbers < RowsWithNames ? spelled : []);
            writer.Write(string.Join('\t', spelled) + '\n');
        }

        writer.Flush();
        text.Position = 0;
        return new Sheet(sheet.Name, sheet.VisibleState == "visible", text, rowsWithNumbers, words);
    }

    private static string Spell(object? cell, int daysToAdd) =>
        cell switch
        {
            // A time of day is a date in the first days of the calendar, and counts on past midnight.
            DateTime { Year: <= 1900 } moment => Spell(
                moment - new DateTime(1899, 12, moment.Month is > 2 && moment.Year == 1900 ? 30 : 31),
                0
            ),
            DateTime moment => moment
                .AddDays(daysToAdd)
                .ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
            TimeSpan span when TimeSpan.FromMilliseconds(Math.Round(span.TotalMilliseconds)) is var rounded =>
                string.Create(CultureInfo.InvariantCulture, $"{(long)rounded.TotalHours:00}:{rounded:mm\\:ss\\.fff}"),
            string words => string.Concat(words.Select(c => char.IsControl(c) || c == '"' ? ' ' : c)),
            _ => System.Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    private sealed record Sheet(
        string Name,
        bool IsShown,
        MemoryStream Text,
        int RowsWithNumbers,
        HashSet<string> Words
    )
    {
        public string Title => $"\"{LogTally.Shorten(Name)}\"";
    }
}
