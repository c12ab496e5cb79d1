using System.Diagnostics;
using System.Globalization;
using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Devices.Systems;
using EdgeEstimator.Logs;
using EdgeEstimator.Logs.Wire;
using EdgeEstimator.Tests.Logs;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Sensors;

/// <summary>One table of lines, which must mean the same from a port and from a log.</summary>
public sealed class SameLineTests
{
    /// <summary>The line with a digit to fill in, the label to ask for, and its reading as start plus step times the digit.</summary>
    public static TheoryData<string, string?, double, double> Lines =>
        new()
        {
            { "41#", null, 410, 1 },
            { "-   1.2# kg", null, -1.2, -0.01 },
            { "4#°", null, 40, 1 },
            { "4#%", null, 40, 1 },
            { "1 m 5# cm", null, 150, 1 },
            { "Distance: 40# mm", null, 400, 1 },
            { ">pos:1.#", null, 1, 0.1 },
            { "<405.#>", null, 405, 0.1 },
            { "$-405.#*", null, -405, -0.1 },
            { "[405.#]", null, 405, 0.1 },
            { "(3.5, 405.#, -2)", "2", 405, 0.1 },
            { "Dist->405.#", null, 405, 0.1 },
            { "\u001b[0;32mI (1234) tof: 41#\u001b[0m", null, 410, 1 },
            { """{"distance": 41#}""", null, 410, 1 },
            { """{"t": 21.5, "distance": 41#, "rssi": -60}""", "distance", 410, 1 },
            { """{"gyro": {"x": 5}, "accel": {"x": -0.#}}""", "accel.x", 0, -0.1 },
            { "temp=21.5 Distance=41# rssi=-60", "distance", 410, 1 },
            { "21.5,41#,-60", "2", 410, 1 },
            { "20,OK,41#,7", "3", 410, 1 },
            { "20;401,#;7", "2", 401, 0.1 },
            { "Abstand: 401,# mm; Temp: 21,5 C", "Abstand", 401, 0.1 },
            { "raw distance: 901, distance: 41#, max distance: 2000", "distance", 410, 1 },
            { """{"a": {"l": [{"q": 1}, {"q": 2}], "x": 5}, "x": 41#}""", "x", 410, 1 },
            { "tank level=41#i", null, 410, 1 },
            {
                "pose:\n  position:\n    x: 41#\n  orientation:\n    x: 0.5\ncovariance:\n- 0.1\n- 0.2\n- 0.3\n---",
                "position.x",
                410,
                1
            },
            { "position:\n- 41#\n- 900\nvelocity:\n- 0.1\n- 0.2\n---", "position.1", 410, 1 },
            { @"tank,room=big\ shed level=41#i,temp=21.5", "level", 410, 1 },
        };

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_log_gives_the_reading(string line, string? label, double start, double step)
    {
        int[] digits = [.. Enumerable.Range(0, 40).Select(row => 1 + (row * 4 % 9))];
        ReadLog log = ReadLog.Of(
            string.Concat(digits.Select(digit => Spell(line, digit))),
            new LogOptions { Values = label is null ? [] : [label] }
        );
        Assert.Equal(
            digits.Select(digit => Math.Round(start + (step * digit), 9)),
            log.Readings.Select(reading => Math.Round(reading, 9))
        );
    }

    [SkippableTheory]
    [MemberData(nameof(Lines))]
    public void A_port_gives_the_reading(string line, string? label, double start, double step)
    {
        using var terminal = new PseudoTerminal();
        using SensorRig rig = SensorRig.OpenSerial(
            Model.Example("untuned"),
            HostSystem.Current.OpenPort(terminal.Path, 115200),
            label is null ? [] : [label]
        );
        double[] reading = [double.NaN];
        for (var waited = Stopwatch.StartNew(); rig.Read(reading, 0) != MissingCause.None; Thread.Sleep(10))
        {
            Assert.True(waited.Elapsed < Tool.Patience);
            terminal.Far.Write(Encoding.UTF8.GetBytes(Spell(line, 7)));
        }

        Assert.Equal(start + (7 * step), reading[0], 9);
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_line_is_read_with_no_allocation(string line, string? label, double start, double step)
    {
        var sensor = new SerialSensor(1, new SimulatedClock(), label is null ? null : new(label));
        byte[] bytes = Encoding.UTF8.GetBytes(Spell(line, 3));
        double[] reading = [double.NaN];
        Allocation.AssertNoneOnceWarm(() =>
        {
            sensor.Receive(bytes, bytes.Length);
            sensor.Read(reading, 0);
        });
        Assert.Equal(start + (3 * step), reading[0], 9);
    }

    [Theory]
    [InlineData("""{"a": {"x": 401.9}, "b": {"x": 901.9}}""", "\"a.x\" and \"b.x\"")]
    [InlineData("tank,id=0 x=401.9\ntank,id=1 x=901.9", "\"tank id=0 x\"")]
    [InlineData("x: 401,9", "with a point")]
    public void A_live_value_that_is_in_doubt_is_no_reading(string lines, string advice)
    {
        var sensor = new SerialSensor(1, new SimulatedClock(), new("x"));
        byte[] bytes = Encoding.UTF8.GetBytes(Spell(lines, 0));
        double[] reading = [double.NaN];
        MissingCause last = MissingCause.None;
        for (int sent = 0; sent < 4; sent++)
        {
            sensor.Receive(bytes, bytes.Length);
            last = sensor.Read(reading, 0);
        }

        Assert.Equal(MissingCause.Invalid, last);
        Assert.Contains(advice, string.Concat(sensor.Remarks), StringComparison.Ordinal);
    }

    [Fact]
    public void Messages_with_numbers_in_them_are_no_log() =>
        Assert.Throws<InputException>(() =>
            ReadLog.Of("Booting (1)\nFound <3> sensors\nRetry <1>\nRetry <2>\nRetry <3>\n", new LogOptions())
        );

    [Theory]
    [InlineData("from: 84:00\tRange: 1.5 m", 1.5, double.NaN, double.NaN)]
    [InlineData("84:01=2.5 big tree=3.5", double.NaN, 2.5, 3.5)]
    public void An_anchors_name_may_hold_a_colon_or_a_space(string line, double first, double second, double third)
    {
        var names = new ChannelNames("84:00", "84:01", "big tree") { AreAnchors = true };
        var reader = new NumberLine(3, names);
        Assert.Equal(LineOutcome.Sample, reader.Read(Encoding.UTF8.GetBytes(line), out _));
        Assert.Equal([first, second, third], reader.Readings.ToArray());
    }

    private static string Spell(string line, int digit) =>
        line.Replace("#", digit.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal) + "\r\n";
}
