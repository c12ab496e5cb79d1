using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;
using EdgeEstimator.Tests.Translation;

namespace EdgeEstimator.Tests.Plane;

public sealed class FixTests
{
    private static readonly Model Gps = Model.Example("gps");

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_flight_over_the_date_line_keeps_its_place_speed_and_course(bool inFloats)
    {
        var flight = new Journey(-40, 177, 200, 60);
        double[][] fixes = flight.Fixes(4000);
        Answer[] answers = Trials.OnDotNet(Gps, fixes);
        if (inFloats)
        {
            Trials.SkipWithoutGcc();
            using var program = new CProgram(Trials.Header(Gps, inDoubles: false), Machine.Host);
            answers = program.Steps(fixes, Gps.Info.StateCount);
        }

        Assert.InRange(fixes[^1][1], -180, -170);
        Assert.All(answers.Index().Skip(30), answer =>
        {
            double[] results = answer.Item.Results;
            Assert.InRange(flight.Miss(answer.Index, results[0], results[2]), 0, 6);
            Assert.Equal(200, results[8], 4.0);
            Assert.Equal(60, results[10], 1.5);
        });
    }

    [Fact]
    public void A_false_fix_moves_neither_coordinate()
    {
        double[][] fixes = new Journey(48, 11, 10, 30).Fixes(60);
        (Estimator fooled, Estimator spared) = (Gps.CreateEstimator(), Gps.CreateEstimator());
        Array.ForEach(fixes[..^1], fix => Assert.Equal(spared.Update(fix, null), fooled.Update(fix, null)));
        Assert.Equal(SampleStatus.Rejected, fooled.Update([fixes[^1][0] + 3e-5, fixes[^1][1] + 0.01], null));
        Assert.Equal(SampleStatus.Missing, spared.Update([0, 0], null));
        Assert.Equal((spared.State(0), spared.State(1)), (fooled.State(0), fooled.State(1)));
    }

    [Fact]
    public void A_parked_receiver_stays_put_while_its_fixes_wander()
    {
        var parked = new Journey(48, 11, 0, 0);
        double[][] fixes = parked.Fixes(500, wander: 2);
        ReplayRow[] rows =
        [
            .. Fitted("lon,lat\n" + string.Concat(fixes.Select(fix => $"{fix[1]},{fix[0]}\n"))).Skip(100),
        ];
        Assert.InRange(rows.Average(row => row.State(4)), 0, 0.05);
        Assert.InRange(
            rows.Average(row => parked.Miss(0, row.State(0), row.State(1))),
            0,
            0.6 * fixes.Average(fix => parked.Miss(0, fix[0], fix[1]))
        );
    }

    [Theory]
    [InlineData("GGA")]
    [InlineData("RMC")]
    [InlineData("GPX")]
    public void A_receivers_own_log_needs_no_options(string form)
    {
        var drive = new Journey(-33.9, -70.6, 12, 200);
        string text = string.Concat(
            drive
                .Fixes(80)
                .Select(
                    (fix, second) =>
                        form != "GPX"
                            ? Journey.Sentence(form, second, fix)
                            : $"<trkpt lat=\"{fix[0]}\" lon=\"{fix[1]}\"><time>{DateTime.UnixEpoch.AddYears(55).AddSeconds(second):s}Z</time></trkpt>"
                )
        );
        ReplayRow last = Fitted(
            form == "GPX"
                ? $"<gpx xmlns=\"http://www.topografix.com/GPX/1/1\"><trk><trkseg>{text}</trkseg></trk></gpx>"
                : text
        )[79];
        Assert.InRange(drive.Miss(79, last.State(0), last.State(1)), 0, 3);
        Assert.Equal(12, last.State(4), 1.0);
        Assert.Equal(200, last.State(5), 5.0);
    }

    [Theory]
    [InlineData(1, 10, 15)]
    [InlineData(21_600, 1, 0.2)]
    public void The_speed_is_right_however_seldom_a_fix_comes_and_however_often_it_is_printed(
        int seconds,
        int prints,
        double speed
    )
    {
        double[][] fixes = new Journey(10, 20, speed * seconds, 50).Fixes(100);
        string text = string.Concat(
            Enumerable
                .Range(0, 100 * prints)
                .Select(row =>
                    $"{(double)row * seconds / prints},2.5,{fixes[row / prints][0]},{fixes[row / prints][1]},2.{row % 7},2.{row % 5}\n"
                )
        );
        Assert.All(Fitted("time (s),hdop,GPSLatitude,GPSLongitude,lat_sd,lon_sd\n" + text).Skip(20 * prints), row =>
            Assert.Equal(speed, row.State(4), 0.1 * speed)
        );
    }

    [Fact]
    public void A_cold_start_does_not_hide_the_clock()
    {
        string cold = string.Concat(Enumerable.Repeat("$GPGGA,,,,,,0,00,99.99,,,,,,*48\r\n", 600));
        IEnumerable<string> warm = new Journey(48, 11, 10, 30)
            .Fixes(200)
            .Select((fix, at) => Journey.Sentence("GGA", 2 * at, fix));
        Assert.Equal(5, Fitted(cold + string.Concat(warm))[^1].State(4), 0.5);
    }

    [Fact]
    public void A_rare_corner_is_not_rejected()
    {
        var random = new Random(1);
        string Row(int second) =>
            Math.Clamp(second - 300, 0, 8) * Math.PI / 16 is var turn
                ? $"{second},{(8 * Math.Min(second, 300)) + (40.7 * Math.Sin(turn)) + (0.03 * random.NextDouble())},{(40.7 * (1 - Math.Cos(turn))) + (8 * Math.Max(second - 308, 0)) + (0.03 * random.NextDouble())}\n"
                : "";
        IReadOnlyList<ReplayRow> rows = Fitted(
            "time,x,y\n" + string.Concat(Enumerable.Range(0, 600).Select(Row)),
            "x",
            "y"
        );
        Assert.All(rows.Skip(10), row => Assert.Equal(SampleStatus.Ok, row.Status));
    }

    private static IReadOnlyList<ReplayRow> Fitted(string text, params string[] position)
    {
        using var log = new LogReader(
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            "log",
            new LogOptions { Position = position }
        );
        return Replay.Fitted(log).ToList();
    }
}
