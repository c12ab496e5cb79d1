using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Systems;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Plane;

/// <summary>Places through the tool, its lines and its ports.</summary>
public sealed class PlaneCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Two_axes_are_not_averaged()
    {
        string log = _scratch.Write(
            "log.csv",
            "time,pos_x,pos_y\n" + string.Concat(Enumerable.Range(0, 50).Select(row => $"{row},{row % 7},{row % 5}\n"))
        );
        ToolResult result = Tool.Run("replay", log, "--value", "pos_x", "--value", "pos_y");
        Assert.Equal(2, result.ExitCode);
        Assert.EndsWith("log.csv --position 'pos_x,pos_y'", result.Error.TrimEnd(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_tag_that_prints_one_anchor_a_line_is_replayed_and_mapped_though_one_is_never_heard()
    {
        string anchors = _scratch.Write("anchors.csv", "id;y;x\n1781;0;0\n1782;0;6\n1783;4;6\n1784;4;0\n1785;9;9\n"),
            log = _scratch.Write(
                "log.csv",
                "time,anchor,range\n"
                    + string.Concat(
                        Room.Corners.Ranges(400)
                            .Select((ranges, row) => $"{row / 10.0},{1781 + (row % 4)},{ranges[row % 4]:F3}\n")
                    )
            );
        ToolResult result = Tool.Run("replay", log, "--anchors", anchors, "--plot", _scratch.PathOf("map.svg"));
        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Contains("\"1785\" has no ranges", result.Error, StringComparison.Ordinal);
        Assert.Equal(
            Room.Corners.Path(399)[..2],
            result.Lines[400].Split(',')[1..3].Select(cell => double.Parse(cell, null)),
            (one, other) => Math.Abs(one - other) < 0.25
        );
        Assert.All(["anchors", "1783", "two standard deviations", "speed"], word =>
            Assert.Contains(word, File.ReadAllText(_scratch.PathOf("map.svg")), StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("A,0,0\nB,1\n", "line 2")]
    [InlineData("A,0,0\nB,1,1,1\n", "z for all or for none")]
    [InlineData("name,lat,lon\nA,48,11\n", "latitudes")]
    [InlineData("name,x,y\n", "no anchors")]
    public void A_faulty_list_of_anchors_is_refused(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Anchor.Load(_scratch.Write("anchors.csv", text))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    public void A_line_keeps_a_latitude_to_a_centimetre_and_can_be_replayed(string format)
    {
        string lines = Tool.Run("run", "--model", "gps", "--fast", "--samples", "30", "--format", format).Output;
        Assert.Matches(@"latitude\W+51\.[0-9]{7}\W", lines);
        Assert.Matches(@"reading1\W+51\.[0-9]{7}\W", lines);
        Assert.Contains(
            "The model fits",
            Tool.Run("replay", _scratch.Write("lines", lines), "--model", "gps").Error,
            StringComparison.Ordinal
        );
    }

    [SkippableTheory]
    [InlineData(
        "gps",
        "$GPGSV,1,1,01,01,21,083,46\n$GNGGA,100001.00,4845.0000,S,01130.0000,E,1,08,0.9,545.4,M,46.9,M,,\n",
        new[] { -48.75, 11.5 }
    )]
    [InlineData("gps", "lon=11.5 lat=-48.75 sats=8\n", new[] { -48.75, 11.5 })]
    [InlineData("gps", "-48.75,11.5\n", new[] { -48.75, 11.5 })]
    [InlineData("uwb", "1.5,2.5,,4.5\n", new[] { 1.5, 2.5, double.NaN, 4.5 })]
    [InlineData(
        "uwb",
        "from: A4\tRange: 4.5 m\tRX power: -70\nfrom: A1\tRange: 1.5 m\tRX power: -70\n",
        new[] { 1.5, double.NaN, double.NaN, 4.5 }
    )]
    [InlineData("uwb", "{\"A2\": 2.5, \"A1\": 1.5, \"battery\": 80}\n", new[] { 1.5, 2.5, double.NaN, double.NaN })]
    public void A_port_needs_no_options(string model, string lines, double[] expected)
    {
        using var terminal = new PseudoTerminal();
        using SensorRig rig = SensorRig.OpenSerial(
            Model.Example(model),
            HostSystem.Current.OpenPort(terminal.Path, 9600)
        );
        double[] readings = [];
        for (
            var waited = System.Diagnostics.Stopwatch.StartNew();
            !readings.SequenceEqual(expected);
            rig.Read(readings, 0)
        )
        {
            Assert.True(waited.Elapsed < Tool.Patience, string.Join(' ', readings));
            terminal.Far.Write(Encoding.ASCII.GetBytes(lines));
            readings = [.. expected.Select(_ => double.NaN)];
            Thread.Sleep(20);
        }
    }
}
