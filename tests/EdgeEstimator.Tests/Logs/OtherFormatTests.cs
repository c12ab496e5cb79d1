using System.IO.Compression;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Logs;

public sealed class OtherFormatTests
{
    private static readonly string Workbook = Repository.PathOf("tests/EdgeEstimator.Tests/Logs/hive.xlsx");

    [Fact]
    public void A_workbook_is_read_from_its_first_sheet_of_numbers_with_its_dates()
    {
        ReadLog log = ReadLog.Of(File.OpenRead(Workbook));
        Assert.Equal(Enumerable.Range(0, 40).Select(row => 40 + (row % 7 / 8.0)), log.Readings);
        Assert.All(log.Intervals[1..], interval => Assert.Equal(600, interval));
        Assert.Contains("Sheet: \"Hive 1\", of 2", log.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_workbook_and_another_archive_are_refused()
    {
        using var archive = new MemoryStream();
        using (var zip = new ZipArchive(archive, ZipArchiveMode.Create, leaveOpen: true))
        {
            zip.CreateEntry("log.csv");
        }

        Assert.All([archive.ToArray(), File.ReadAllBytes(Workbook)[..900]], bytes =>
            Assert.Contains(
                "save the sheet as CSV",
                Assert.Throws<InputException>(() => ReadLog.Of(new MemoryStream(bytes))).Message,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void NMEA_gives_degrees_and_times_and_leaves_out_what_has_no_fix_or_a_wrong_checksum()
    {
        static string Sentence(string text) => $"${text}*{text.Aggregate(0, (sum, next) => sum ^ next):X2}\n";
        string text =
            Sentence("GNGGA,095959.50,4830.0000,S,01100.0000,E,1,08,0.9,545.4,M,46.9,M,,")
            + Sentence("GPGSV,1,1,01,01,21,083,46")
            + Sentence("GNGGA,100000.00,4815.0000,S,01100.0000,E,0,00,9.9,545.4,M,46.9,M,,")
            + Sentence("GNGGA,100000.50,4815.0000,S,01100.0000,E,1,08,0.9,545.4,M,46.9,M,,")
                .Replace("4815", "4816", StringComparison.Ordinal)
            + Sentence("GNGGA,100001.00,4845.0000,S,01100.0000,E,1,08,0.9,545.4,M,46.9,M,,");
        ReadLog log = ReadLog.Of(text, ReadLog.Value("latitude"));
        Assert.Equal([-48.5, double.NaN, -48.75], log.Readings);
        log.AssertIntervals(0, 0.5, 1);
    }

    [Fact]
    public void A_transposed_table_keeps_the_names_of_its_rows()
    {
        IEnumerable<int> samples = Enumerable.Range(0, 30);
        ReadLog log = ReadLog.Of(
            $"time (ms);{string.Join(';', samples.Select(i => 20 * i))}\nWeg;{string.Join(';', samples.Select(i => $"{i % 4},5"))}\n",
            ReadLog.Value("Weg")
        );
        Assert.Equal(samples.Select(i => (i % 4) + 0.5), log.Readings);
        Assert.Equal(0.02, log.Intervals[1]);
    }

    [Theory]
    [InlineData("<?xml version=\"1.0\"?>\n<gpx>\n<ele>12.5</ele>\n<ele>12.6</ele>\n</gpx>\n", "XML")]
    [InlineData("[{\"x\":1},{\"x\":2},{\"x\":4},{\"x\":3},{\"x\":5},{\"x\":2},{\"x\":1}]", "JSON")]
    [InlineData("$GPRMC,100000,A,0100.0,N\n$GPVTG,54.7,T,34.4,M\n$GPRMC,100001,A,0100.1,N\n", "NMEA")]
    public void What_cannot_be_read_is_refused_by_name(string text, string format) =>
        Assert.Contains(
            format,
            Assert.Throws<InputException>(() => ReadLog.Of(text)).Message,
            StringComparison.Ordinal
        );
}
