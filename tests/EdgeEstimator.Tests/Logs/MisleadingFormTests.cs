using System.Globalization;
using System.Text;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Tests.Logs;

/// <summary>Forms that can be read in a wrong way without any line looking odd.</summary>
public sealed class MisleadingFormTests
{
    private static readonly DateTime Start = new(2025, 3, 10, 9, 15, 2, DateTimeKind.Unspecified);

    [Theory]
    [InlineData("time,x\n", "{0:yy/MM/dd HH:mm:ss},{1}", 3600)]
    [InlineData("time,x\n", "{0:yy/MM/dd HH:mm:ss},{1}", 60)]
    [InlineData("time,x\n", "{0:HH:mm:ss}.{2},{1}", 0.02)]
    [InlineData("time,x\n", "{0:HH:mm:ss.FFF},{1}", 0.02)]
    [InlineData("time,x\n", "{0:yyyyMMddHHmmss},{1}", 10)]
    [InlineData("time,x\n", "{0:HHmmss},{1}", 10)]
    [InlineData("time,x\n", "{0:HH.mm.ss},{1}", 1)]
    [InlineData("time,x\n", "{0:H.mm.ss},{1}", 20)]
    [InlineData("time,x\n", "{0:HH.mm.ss.fff},{1}", 0.02)]
    [InlineData("date,x\n", "{0:dd.MM.yy},{1}", 86400)]
    [InlineData("date,x\n", "{0:yy.MM.dd},{1}", 86400)]
    [InlineData("date,x\n", "{0:yyyyMMdd},{1}", 86400)]
    [InlineData("time,x\n", "{0:yyyy-MM-dd hh:mm:ss} {3},{1}", 600)]
    [InlineData("", "{0:ddd MMM d HH:mm:ss yyyy} Distance: {1} cm", 200)]
    [InlineData("", "{0:MMM d HH:mm:ss} pi python3[612]: Distance: {1} cm", 200)]
    [InlineData("time,x\n", "{0:yyyy-MM-dd HH:mm:ss},{1}", -600)]
    public void The_clock_gives_the_true_steps(string header, string form, double step)
    {
        string text = header + Lines(1200, row =>
            {
                DateTime now = Start.AddMilliseconds(Math.Round(1000 * row * step));
                return string.Format(
                    CultureInfo.InvariantCulture,
                    form,
                    now,
                    400 + (row % 7),
                    now.Millisecond,
                    now.Hour < 12 ? "a.m." : "p.m."
                );
            });
        ReadLog log = ReadLog.Of(text);
        log.AssertIntervals([0, .. Enumerable.Repeat(Math.Abs(step), 1199)]);
        Assert.Equal((0, step < 0 ? 400 + (1199 % 7) : 400), (log.Times[0], log.Readings[0]));
    }

    [Theory]
    [InlineData("ST,GS,{0}{1,8:F2} kg")]
    [InlineData("{0}{1,8:F2} kg")]
    [InlineData("Weight: {0} {1:F2} kg")]
    public void A_sign_that_stands_apart_is_kept(string form)
    {
        double[] weights = [.. Enumerable.Range(0, 200).Select(row => (120 - row) / 4.0)];
        string text = Lines(200, row =>
            string.Format(CultureInfo.InvariantCulture, form, weights[row] < 0 ? "-" : "+", Math.Abs(weights[row]))
        );
        Assert.Equal(weights, ReadLog.Of(text).Readings);
    }

    [Theory]
    [InlineData("zigbee2mqtt/{0} {{\"distance\":{1}}}", "tank", "well")]
    [InlineData("ROM = {0} Temperature = {1} C", "28FF641E8216C3A1", "28AA11B04C1401F2")]
    [InlineData("Distance: {1} mm ({0})", "left", "right")]
    [InlineData("from: {0}\t Range: {1} m", "1782", "17A3")]
    [InlineData("sonar,host={0} distance={1} 1700000000000000000", "pi1", "pi2")]
    public void Two_sensors_are_listed(string form, string one, string other)
    {
        string text = Lines(200, row =>
            string.Format(
                CultureInfo.InvariantCulture,
                form,
                row % 2 == 0 ? one : other,
                (400 * (1 + (row % 2))) + (row % 7)
            )
        );
        Assert.Matches($"{one}.*{other}", Assert.Throws<InputException>(() => ReadLog.Of(text)).Message);
    }

    [Theory]
    [InlineData("Distance: {0} m {1} cm", 100)]
    [InlineData("{0}ft {1}in", 12)]
    public void A_length_in_two_units_is_one_reading(string form, int inLarger)
    {
        string text = Lines(300, row =>
            string.Format(CultureInfo.InvariantCulture, form, row / inLarger, row % inLarger)
        );
        Assert.Equal(Enumerable.Range(0, 300).Select(row => (double)row), ReadLog.Of(text).Readings);
    }

    [Theory]
    [InlineData("sonar,host=pi distance={0}i {1}", 200_000_000, 1_700_000_000_000_000_000)]
    [InlineData("sonar distance={0} {1}", 200, 1_700_000_000_000)]
    public void InfluxDBs_line_protocol_has_its_time_last(string form, long step, long first)
    {
        ReadLog log = ReadLog.Of(
            Lines(200, row => string.Format(CultureInfo.InvariantCulture, form, 400 + (row % 7), first + (row * step)))
        );
        log.AssertIntervals([0, .. Enumerable.Repeat(0.2, 199)]);
        Assert.Equal(Enumerable.Range(0, 200).Select(row => 400.0 + (row % 7)), log.Readings);
    }

    [Fact]
    public void A_column_that_is_added_late_is_not_passed_over_in_silence()
    {
        string before = "millis,dist\n" + Lines(700, row => $"{20 * row},{400 + (row % 7)}"),
            after = Lines(50, row => $"{14_000 + (20 * row)},21,{400 + (row % 7)}");
        Assert.Contains(
            "another order",
            Assert.Throws<InputException>(() => ReadLog.Of(before + "millis,temp,dist\n" + after)).Message,
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "50 lines have digits that were not read",
            ReadLog.Of(before + after).Tally.Warning,
            StringComparison.Ordinal
        );
        string bare = Lines(700, row => $"{400 + (row % 7)}") + Lines(50, row => $"{14_000 + (20 * row)},400");
        Assert.Contains(
            "two columns",
            Assert.Throws<InputException>(() => ReadLog.Of(bare)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("{0:yyyy-MM-ddTHH:mm:ss}+09:00", "2025-03-10 10:15:02", 3600)]
    [InlineData("{0:yyyy-MM-ddTHH:mm:ss}+09:00", "2025-03-10T02:15:02Z", 7200)]
    [InlineData("{0:dd/MM/yyyy HH:mm:ss}", "11/03/2025 09:15:02", 86400)]
    public void A_moment_is_named_as_the_log_names_it(string form, string moment, double seconds)
    {
        string text =
            "time,x\n"
            + Lines(200, row => string.Format(CultureInfo.InvariantCulture, form, Start.AddHours(row)) + $",{row % 7}");
        using var log = new LogReader(new MemoryStream(Encoding.UTF8.GetBytes(text)), "log");
        Assert.Equal((Start, seconds), (log.Origin, log.TimeAt(moment)));
    }

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(row => line(row) + "\n"));
}
