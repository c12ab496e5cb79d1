using System.Text;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Tests.Logs;

/// <summary>
/// What is written in any form is read back, from a short log and from one whose form only shows late.
/// </summary>
public sealed class RoundTripTests
{
    public static IEnumerable<object[]> Forms => SavedForm.All.Select(form => (object[])[form.Name]);

    [Theory]
    [MemberData(nameof(Forms))]
    public void Readings_and_times_come_back(string name)
    {
        SavedForm form = SavedForm.All.Single(form => form.Name == name);
        foreach (int seed in Enumerable.Range(0, 6))
        {
            var random = new Random(seed);
            int[] readings = SavedForm.Readings(random, seed % 2 == 0 ? random.Next(160, 240) : random.Next(900, 2500));
            byte[] bytes = Encoding.UTF8.GetBytes(form.Write(readings, random));
            ReadLog log = ReadLog.Of(
                seed % 3 == 0 ? new Pipe(bytes) : new MemoryStream(bytes),
                form.Value is null ? null : ReadLog.Value(form.Value)
            );
            Assert.Equal(readings.Select(reading => (double)reading), log.Readings);
            Assert.All(log.Intervals[1..], interval => Assert.Equal(0.02, interval, 1e-6));
            Assert.Equal(0.02 * (readings.Length - 1), log.Times[^1] - log.Times[0], 1e-6);
            Assert.Null(log.Tally.Warning);
        }
    }

    [Fact]
    public void A_coarse_clocks_first_and_last_steps_may_be_partial_and_its_rate_may_change()
    {
        double[] times =
        [
            .. Enumerable.Range(0, 3000).Select(row => 0.7 + (0.001 * row)),
            .. Enumerable.Range(0, 300).Select(row => 3.7 + (0.01 * row)),
        ];
        ReadLog log = ReadLog.Of(
            "time,x\n" + string.Concat(times.Select((time, row) => $"12:00:{(int)(time + 1e-9):00},{row % 7}\n"))
        );
        Assert.Equal(times[..2300].Select(time => time - 0.7), log.Times[..2300], (expected, read) =>
            Math.Abs(expected - read) < 0.002
        );
        Assert.Equal(times[^250..].Select(time => time - 0.7), log.Times[^250..], (expected, read) =>
            Math.Abs(expected - read) < 0.02
        );
    }

    [Fact]
    public void A_given_period_wins_over_the_stamps_unless_the_time_column_is_given_too()
    {
        const string Text = "time (s),x\n0,5\n1,4\n2,6\n";
        ReadLog log = ReadLog.Of(Text, new LogOptions { Period = 0.02 });
        log.AssertIntervals(0, 0.02, 0.02);
        Assert.Contains("as --period says", log.Said, StringComparison.Ordinal);
        ReadLog.Of(Text, new LogOptions { Period = 0.02, Time = "1" }).AssertIntervals(0, 1, 1);
    }

    [Theory]
    [InlineData("0", "\"1,601\"", "line 602: \"1,601\" in \"x\" may have decimals")]
    [InlineData(
        "400",
        "\"1,601\"\n601,\"1,5\"\n602,\"1,6\"\n603,\"1,7\"",
        "line 605: \"1,7\" in \"x\" does not have a decimal point"
    )]
    [InlineData("400", "401\nx,time\n402,601", "line 603: a new header")]
    public void A_late_line_that_contradicts_a_guess_stops_with_the_cause(string usual, string late, string cause)
    {
        string text =
            "time,x\n" + string.Concat(Enumerable.Range(0, 600).Select(row => $"{row},{usual}\n")) + $"600,{late}\n";
        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadLog.Of(text)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0xFF)]
    public void The_unwritten_rest_of_a_card_is_passed_over(byte filler) =>
        Assert.Equal(
            [412, 409.5],
            ReadLog
                .Of(new MemoryStream([.. "time,x\n0,412\n1,409.5\n"u8, .. Enumerable.Repeat(filler, 5 << 20)]))
                .Readings
        );

    [Theory]
    [InlineData("No object detected", true)]
    [InlineData("-- no echo --", true)]
    [InlineData("VL53L0X not responding", true)]
    [InlineData("Failed to read from sensor!", true)]
    [InlineData("WiFi timed out, connecting again", false)]
    [InlineData("Button pressed", false)]
    public void A_sentence_that_stands_in_for_a_reading_is_a_missing_one(string sentence, bool standsIn) =>
        Assert.All(["Range: {0} mm", "{0}"], form =>
            Assert.Equal(
                standsIn ? [412, 411, double.NaN, 409] : [412, 411, 409],
                ReadLog
                    .Of(
                        string.Join(
                            '\n',
                            sentence,
                            string.Format(null, form, 412),
                            string.Format(null, form, 411),
                            sentence,
                            string.Format(null, form, 409),
                            ""
                        )
                    )
                    .Readings
            )
        );

    [Fact]
    public void Two_numbers_after_one_label_stay_two() =>
        Assert.Equal(
            [10, 12, 15, 11, 14, 13, 17],
            ReadLog
                .Of("xy:10,31\nxy:12,33\nxy:15,32\nxy:11,35\nxy:14,34\nxy:13,36\nxy:17,35\n", ReadLog.Value("xy"))
                .Readings
        );
}
