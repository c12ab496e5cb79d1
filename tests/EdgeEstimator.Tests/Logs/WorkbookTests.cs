using System.IO.Compression;

namespace EdgeEstimator.Tests.Logs;

/// <summary>Workbooks as other programs write them, built here from their XML.</summary>
public sealed class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>The styles, by their place in the workbook's list.</summary>
    private const int Date = 1,
        Elapsed = 2;

    [Fact]
    public void A_hidden_sheet_is_passed_over_unless_it_is_asked_for()
    {
        Sheet[] sheets =
        [
            new("Old", row => Number(row % 3)) { State = "hidden" },
            new("New", row => Number(5 + (row % 3))),
        ];
        Assert.Equal(5, ReadLog.Of(Book(sheets)).Readings[0]);
        Assert.All(["old", "1"], name => Assert.Equal(0, ReadLog.Of(Book(sheets), new() { Sheet = name }).Readings[0]));
        Assert.Contains(
            "1 \"Old\", 2 \"New\"",
            Assert.Throws<InputException>(() => ReadLog.Of(Book(sheets), new() { Sheet = "Data" })).Message
        );
    }

    [Fact]
    public void A_whole_name_on_a_later_sheet_comes_before_the_end_of_one()
    {
        static Sheet Headed(string name, int level) =>
            new(name, row => row == 0 ? $"<c t=\"inlineStr\"><is><t>{name}</t></is></c>" : Number(level + (row % 3)));
        Assert.Equal(
            6,
            ReadLog.Of(Book([Headed("raw distance", 0), Headed("distance", 5)]), ReadLog.Value("distance")).Readings[0]
        );
    }

    [Fact]
    public void An_error_in_a_lone_column_is_a_missing_sample()
    {
        ReadLog log = ReadLog.Of(Book([new("A", row => row == 7 ? "<c t=\"e\"><v>#N/A</v></c>" : Number(row % 3))]));
        Assert.Equal(Enumerable.Range(0, 30).Select(row => row == 7 ? double.NaN : row % 3), log.Readings);
    }

    [Theory]
    [InlineData("<v></v>")]
    [InlineData("<v>0</v>")]
    public void Formulas_that_were_never_calculated_are_pointed_out(string result) =>
        Assert.Contains(
            "never to have been calculated",
            ReadLog
                .Of(Book([new("A", row => Number(row % 3) + $"<c><f>A1*2</f>{result}</c>")]), ReadLog.Value("1"))
                .Said
        );

    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    public void Days_may_count_from_1904(string spelling)
    {
        static double[] Times(int day, string from1904) =>
            ReadLog.Of(Book([new("A", row => Number(day + (row / 24.0), Date) + Number(row % 3))], from1904)).Times;
        Assert.Equal(Times(45_000, "0"), Times(45_000 - 1462, spelling));
    }

    [Fact]
    public void Elapsed_times_are_rounded()
    {
        ReadLog log = ReadLog.Of(
            Book([new("A", row => Number(Math.Round((100 + row) / 86400.0, 15), Elapsed) + Number(row % 3))])
        );
        Assert.All(log.Intervals[1..], interval => Assert.Equal(1, interval, 9));
    }

    private static string Number(double value, int style = 0) =>
        FormattableString.Invariant($"<c s=\"{style}\"><v>{value}</v></c>");

    private static MemoryStream Book(Sheet[] sheets, string from1904 = "0")
    {
        string Each(Func<Sheet, int, string> text) => string.Concat(sheets.Select(text));
        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            void Add(string part, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry("xl/" + part).Open());
                writer.Write(xml);
            }

            string names = Each(
                    (sheet, at) =>
                        $"<sheet name=\"{sheet.Name}\" sheetId=\"{at + 1}\" state=\"{sheet.State}\" r:id=\"r{at}\"/>"
                ),
                links = Each(
                    (_, at) =>
                        $"<Relationship Id=\"r{at}\" Type=\"{Links}/worksheet\" Target=\"worksheets/s{at}.xml\"/>"
                );
            Add(
                "workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Links}\"><workbookPr date1904=\"{from1904}\"/><sheets>{names}</sheets></workbook>"
            );
            Add(
                "_rels/workbook.xml.rels",
                $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{links}</Relationships>"
            );
            Add(
                "styles.xml",
                $"<styleSheet xmlns=\"{Main}\"><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/><xf numFmtId=\"46\"/></cellXfs></styleSheet>"
            );
            foreach ((int at, Sheet sheet) in sheets.Index())
            {
                string rows = string.Concat(Enumerable.Range(0, 30).Select(row => $"<row>{sheet.Cells(row)}</row>"));
                Add($"worksheets/s{at}.xml", $"<worksheet xmlns=\"{Main}\"><sheetData>{rows}</sheetData></worksheet>");
            }
        }

        file.Position = 0;
        return file;
    }

    private sealed record Sheet(string Name, Func<int, string> Cells)
    {
        public string State { get; init; } = "visible";
    }
}
