using System.Text;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Tests.Logs;

/// <summary>Logs that hold several sensors, and logs that only seem to.</summary>
public sealed class SeriesTests
{
    /// <summary>One entity after the other, the second beyond the first lines.</summary>
    private static readonly string Export =
        "entity_id,state,last_changed\n" + Entity("sensor.level", 0, 100) + Entity("sensor.spare", 30, 200);

    public static IEnumerable<object[]> FormsOfTwo =>
        SavedForm
            .All.Where(form => form.Row.Contains("{2}", StringComparison.Ordinal))
            .Select(form => (object[])[form.Name]);

    [Theory]
    [MemberData(nameof(FormsOfTwo))]
    public void Two_sensors_are_never_taken_for_one(string name)
    {
        var random = new Random(1);
        string text = SavedForm.All.Single(form => form.Name == name).Write(SavedForm.Readings(random, 100), random);
        Assert.Contains(
            "Choose one with --value",
            Assert.Throws<InputException>(() => ReadLog.Of(text)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_series_that_begins_late_is_listed_and_can_be_chosen()
    {
        Assert.Contains(
            "\"sensor.level\", \"sensor.spare\"",
            Assert.Throws<InputException>(() => ReadLog.Of(Export)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Give the name of one",
            Assert.Throws<InputException>(() => ReadLog.Of(Export, ReadLog.Value("state"))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            Enumerable.Range(0, 700).Select(row => 200.0 + (row % 9)),
            ReadLog.Of(Export, ReadLog.Value("spare")).Readings
        );
    }

    [Fact]
    public void In_a_pipe_it_stops_the_reading_unless_a_series_was_chosen()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Export);
        Assert.Contains(
            "line 704: another series, \"sensor.spare\"",
            Assert.Throws<InputException>(() => ReadLog.Of(new Pipe(bytes))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(700, ReadLog.Of(new Pipe(bytes), ReadLog.Value("sensor.level")).Readings.Length);
    }

    [Fact]
    public void Series_that_follow_each_other_are_fused_in_order_of_time() =>
        Assert.Equal(
            [(0, 100, double.NaN), (30, double.NaN, 200), (60, 101, double.NaN), (90, double.NaN, 201)],
            Rows(Export, "sensor.level", "sensor.spare").Take(4)
        );

    [Fact]
    public void Series_of_one_time_share_a_row() =>
        Assert.Equal(
            [(0, 2, 1), (1, double.NaN, 3), (2, 6, 5), (3, 8, 7)],
            Rows("t,sensor,x\n0,a,1\n0,b,2\n1,a,3\n2,a,5\n2,b,6\n3,a,7\n3,b,8\n", "b", "a")
        );

    [Theory]
    [InlineData("time,x,result", "ok", "error", 7)]
    [InlineData("time,x,label", "rest", "move", 50)]
    [InlineData("time,x,flag", "0", "1", 2)]
    public void A_status_or_a_phase_names_no_series(string header, string usual, string other, int every)
    {
        string Row(int row) =>
            $"{row},{500 + row + (row * 7 % 5)},{((every > 10 ? row / every % 2 : row % every) == 1 ? other : usual)}\n";
        Assert.Equal(
            200,
            ReadLog
                .Of(header + "\n" + string.Concat(Enumerable.Range(0, 200).Select(Row)), ReadLog.Value("x"))
                .Readings.Length
        );
    }

    private static string Entity(string name, int second, int level) =>
        string.Concat(
            Enumerable
                .Range(0, 700)
                .Select(row =>
                    $"{name},{level + (row % 9)},{new DateTime(2025, 3, 1).AddSeconds(second + (60 * row)):s}Z\n"
                )
        );

    private static List<(double Time, double First, double Second)> Rows(string text, params string[] values)
    {
        using var log = new LogReader(
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            "log",
            new LogOptions { Values = values }
        );
        List<(double, double, double)> rows = [];
        while (log.Read())
        {
            rows.Add((log.Time, log.Readings[0], log.Readings[1]));
        }

        return rows;
    }
}
