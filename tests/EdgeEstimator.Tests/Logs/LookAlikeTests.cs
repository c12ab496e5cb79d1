namespace EdgeEstimator.Tests.Logs;

/// <summary>Logs that look like another kind, and are not.</summary>
public sealed class LookAlikeTests
{
    [Theory]
    [InlineData(290, 4220)]
    [InlineData(100, 8000)]
    public void Milliseconds_with_a_pause_are_no_packed_clock(int rowsBefore, int pause)
    {
        ReadLog log = ReadLog.Of(
            "time,d\n"
                + Rows(rowsBefore + 90, row => $"{(20 * row) + (row < rowsBefore ? 0 : pause)},{400 + (row % 7)}")
        );
        Assert.Equal(0.02, log.Intervals[1], 9);
    }

    [Fact]
    public void A_message_with_a_colon_does_not_rename_the_readings_after_it()
    {
        ReadLog log = ReadLog.Of(Rows(1000, row => row == 700 ? "Status:" : $"  Distance: {400 + (row % 7)} mm"));
        Assert.InRange(log.Readings.Count(double.IsFinite), 998, 999);
    }

    [Fact]
    public void Nesting_shows_behind_a_terminals_stamp()
    {
        string Message(int row) =>
            string.Join(
                '\n',
                new[] { "position:", $"  x: {400 + (row % 7)}", "orientation:", "  x: 0.5" }.Select(line =>
                    $"09:15:{row:00}.000 -> {line}"
                )
            );
        Assert.Equal(
            Enumerable.Range(0, 50).Select(row => 400.0 + (row % 7)),
            ReadLog.Of(Rows(50, Message), ReadLog.Value("position.x")).Readings
        );
    }

    [Fact]
    public void Dotted_minutes_that_are_called_time_are_no_days() =>
        Assert.Equal(
            60,
            ReadLog.Of("time,d\n" + Rows(11, row => $"10.{row + 1:00}.00,{400 + (row % 7)}")).Intervals[1]
        );

    [Fact]
    public void A_version_that_changes_once_is_no_clock() =>
        Assert.Contains(
            "No time column",
            ReadLog.Of("fw,d\n" + Rows(200, row => $"1.10.{10 + (row / 100)},{400 + (row % 7)}")).Said,
            StringComparison.Ordinal
        );

    private static string Rows(int count, Func<int, string> row) =>
        string.Concat(Enumerable.Range(0, count).Select(at => row(at) + "\n"));
}
