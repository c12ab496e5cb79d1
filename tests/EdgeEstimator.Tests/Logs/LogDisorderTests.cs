using System.Text;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Tests.Logs;

public sealed class LogDisorderTests
{
    [Fact]
    public void Repeated_and_backward_stamps_keep_their_rows_and_never_give_a_negative_interval()
    {
        ReadLog log = ReadLog.Of("time,x\n10,1\n11,2\n11,3\n12,4\n14,5\n13,6\n15,7\n16,8\n0,9\n1,10\n");
        log.AssertIntervals(0, 1, 0, 1, 2, 0, 1, 1, 1, 1);
        Assert.Equal((1, 2), (log.Tally[Oddity.RepeatedTime], log.Tally[Oddity.BackwardTime]));
    }

    [Fact]
    public void Rows_that_share_the_stamps_of_a_coarse_clock_are_spread_out()
    {
        ReadLog log = ReadLog.Of(
            "time,x\n" + string.Concat(Enumerable.Range(0, 401).Select(row => $"12:00:{row / 10:00},{row % 7}\n"))
        );
        Assert.All(log.Intervals[1..], interval => Assert.Equal(0.1, interval, 6));
    }

    [Fact]
    public void Ragged_rows_and_unreadable_cells_are_kept_and_counted()
    {
        ReadLog log = ReadLog.Of(
            "time,x,note\n0,412,a\n1,413\n2,414,a,b\n3\n4,4l5,a\n,416,a\n6,417,a\n7,418,a\n8,419,a\nTotal,9,\n"
        );
        Assert.Equal([412, 413, 414, double.NaN, double.NaN, 416, 417, 418, 419], log.Readings);
        Assert.Equal(
            [3, 1, 1, 1],
            new[] { Oddity.Ragged, Oddity.Unreadable, Oddity.Untimed, Oddity.Skipped }.Select(oddity =>
                log.Tally[oddity]
            )
        );
        Assert.Contains("line 6: \"4l5\"", log.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void A_reading_in_another_unit_is_not_taken_at_face_value() =>
        Assert.Equal([412, double.NaN, 409], ReadLog.Of("time,x\n0,412 mm\n1,1.2 m\n2,409 mm\n").Readings);

    [Theory]
    [InlineData("412", "5,41", true)]
    [InlineData("412", "5,", true)]
    [InlineData("412", "5", true)]
    [InlineData("412.25", "5,412.2", true)]
    [InlineData("412.25", "5,412.20", false)]
    [InlineData("101", "5,99", false)]
    [InlineData("412", "5,nan", false)]
    public void A_last_line_without_an_end_is_dropped_only_if_it_looks_cut(string usual, string last, bool cut)
    {
        ReadLog log = ReadLog.Of(
            "time,x\n" + string.Concat(Enumerable.Range(0, 5).Select(row => $"{row},{usual}\n")) + last
        );
        Assert.Equal(cut ? 5 : 6, log.Readings.Length);
        Assert.Equal(cut ? 1 : 0, log.Tally[Oddity.Cut]);
    }

    [Theory]
    [InlineData("time,left,right\n0,1,5\n1,3,2\n2,2,4\n", "2 \"left\", 3 \"right\". Choose one with --value")]
    [InlineData("pos:1.5,vel:2\npos:1.4,vel:3\npos:1.6,vel:1\n", "1 \"pos\", 2 \"vel\"")]
    [InlineData("gps_time,stamp,x\n0,5,1\n1,6,3\n2,7,2\n", "1 \"gps_time\", 2 \"stamp\". Choose one with --time")]
    [InlineData("time,x\n9,1\n8,3\n7,2\n6,1\n5,4\n", "oldest first")]
    [InlineData("", "is empty")]
    [InlineData("time,x\n", "no rows")]
    [InlineData("seq=1 time=0.1 reading=4 status=ok*0000\n", "checksum")]
    [InlineData("PK\u0003\u0004 1,2\n", "save the sheet as CSV")]
    public void Doubt_is_an_error_that_says_what_to_do(string text, string advice) =>
        Assert.Contains(
            advice,
            Assert.Throws<InputException>(() => ReadLog.Of(text)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_unknown_column_lists_those_there_are() =>
        Assert.Contains(
            "1 \"time\", 2 \"x\"",
            Assert.Throws<InputException>(() => ReadLog.Of("time,x\n0,1\n", ReadLog.Value("y"))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Binary_data_and_endless_lines_are_refused_without_reading_them_through()
    {
        byte[] noise = new byte[4 << 20],
            digits = Encoding.ASCII.GetBytes("1\n" + new string('7', 4 << 20));
        new Random(1).NextBytes(noise);
        foreach (
            (byte[] bytes, string message) in new[]
            {
                (noise, "not a text file"),
                (new byte[4 << 20], "not a text file"),
                (digits, "line 2: the line is over 1 MB"),
            }
        )
        {
            using var stream = new MemoryStream(bytes);
            Assert.Contains(
                message,
                Assert.Throws<InputException>(() => new LogReader(stream, "log", new LogOptions())).Message,
                StringComparison.Ordinal
            );
            Assert.InRange(stream.Position, 0, 1.2e6);
        }
    }

    [Theory]
    [InlineData(0.02, 20, 0.02)]
    [InlineData(20, 20, 20)]
    [InlineData(0.001, 1000, 0.001)]
    [InlineData(0.02, 1, 1)]
    [InlineData(0.02, 3600, 3600)]
    public void The_models_period_tells_the_unit_of_bare_times(double period, int step, double interval) =>
        ReadLog
            .Of($"t,x\n0,5\n{step},4\n{2 * step},6\n", new LogOptions { ModelPeriod = period })
            .AssertIntervals(0, interval, interval);

    [Theory]
    [InlineData("{0},{1}\n")]
    [InlineData("\"{0}\";\"{1},5\"\r\n")]
    public void Reading_a_row_of_CSV_allocates_nothing(string form)
    {
        using var log = new LogReader(
            new MemoryStream(
                Encoding.UTF8.GetBytes(
                    string.Concat(
                        Enumerable.Range(0, 30_000).Select(row => string.Format(null, form, 20 * row, row % 97))
                    )
                )
            ),
            "log",
            new LogOptions()
        );
        while (log.Read() && log.Rows < 10_000) { }

        long before = GC.GetAllocatedBytesForCurrentThread();
        while (log.Read()) { }

        Assert.Equal(30_000, log.Rows);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000 - 1);
    }
}
