using System.Diagnostics;
using System.Text;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Sensors;

public sealed class SerialSensorTests
{
    private readonly SimulatedClock _clock = new();
    private readonly SerialSensor _sensor;

    public SerialSensorTests() => _sensor = new SerialSensor(1, _clock);

    [Theory]
    [InlineData("412", 412.0)]
    [InlineData(" -1.5e2\r", -150.0)]
    [InlineData("Distance: 409 mm", 409.0)]
    [InlineData("A0=17mm", 17.0)]
    [InlineData(">pos:1.5", 1.5)]
    [InlineData("Angle 12.5 °", 12.5)]
    [InlineData("Out of range", null)]
    [InlineData("E015", null)]
    [InlineData("1,5", null)]
    [InlineData("1.2.3", null)]
    [InlineData("4\u00002", null)]
    [InlineData("41\u00ff2", null)]
    public void A_line_gives_its_one_number_or_none(string line, double? expected)
    {
        _clock.Microseconds = 100_000;
        Teach(line + "\n");
        Send(line + "\n");
        Assert.Equal(expected is { } value ? (MissingCause.None, value) : (MissingCause.Invalid, double.NaN), Read());
    }

    [Fact]
    public void A_line_under_way_at_opening_is_dropped_and_none_is_used_twice()
    {
        Send("12\n41");
        Assert.Equal((MissingCause.NotReady, double.NaN), Read());
        Send("3\n413\n413\n413\n");
        Assert.Equal([(MissingCause.None, 413), (MissingCause.NotReady, double.NaN)], new[] { Read(), Read() });
        _clock.Microseconds += 1_000_000;
        Assert.Equal(MissingCause.Timeout, Read().Cause);
    }

    [Fact]
    public void A_board_faster_than_the_loop_does_not_build_up_a_delay()
    {
        _clock.Microseconds = 100_000;
        Teach("0\n");
        Send($"1\n2\n{new string('9', 1100)}\n3\n4\n5\n");
        Assert.Equal([4, 5, double.NaN], new[] { Read().Value, Read().Value, Read().Value });
        Assert.Equal((3, 1), (_sensor.Surplus, _sensor.Unreadable));
    }

    [Fact]
    public void Several_channels_come_scaled_from_one_line_with_no_allocation()
    {
        var sensor = new SerialSensor(3, _clock);
        var scaled = new EdgeEstimator.Sensors.SensorGroup(
            [sensor],
            [new(0, 0, 2, 1), new(0, 1, 2, 1), new(0, 2, 2, 1)],
            3
        );
        byte[] line = [.. "x: 1.5, y: nan, z: -2mm\r\n"u8];
        double[] readings = [double.NaN, double.NaN, double.NaN];
        MissingCause cause = MissingCause.Invalid;
        Allocation.AssertNoneOnceWarm(() =>
        {
            sensor.Receive(line, line.Length);
            cause = scaled.Read(readings, 0);
        });
        Assert.Equal(MissingCause.None, cause);
        Assert.Equal([4, double.NaN, -3], readings);
    }

    [SkippableFact]
    public void Run_filters_a_boards_numbers_and_survives_the_loss_of_both_ports()
    {
        using var board = new Cable();
        using var output = new Cable();
        using var run = new Background(Tool.Start("run", "--sensor", "serial:" + board.Path, "--port", output.Path));
        foreach (int millimetres in new[] { 412, 413 })
        {
            var seen = new StringBuilder();
            for (
                var waited = Stopwatch.StartNew();
                !seen.ToString().Contains($"reading={millimetres}.000 position=41", StringComparison.Ordinal);

            )
            {
                Assert.True(waited.Elapsed < Tool.Patience, seen.ToString());
                board.Send($"Distance: {millimetres} mm\r\n");
                seen.Append(output.Terminal.Read(1, TimeSpan.FromSeconds(0.1)));
            }

            board.Replug();
            output.Replug();
        }

        ToolResult result = run.Stop();
        Assert.Equal(0, result.ExitCode);
        Assert.All([board.Path, output.Path], port =>
            Assert.Matches($"(?s){port} is gone.*{port} is back", result.Error)
        );
    }

    [Theory]
    [InlineData("{0}")]
    [InlineData("Distance: {0} mm")]
    [InlineData("I ({0}0) tof: {0}")]
    [InlineData("Distance: {0} mm\nTemperature: 21, humidity: 40\nRSSI: -60\n---")]
    public void Boot_messages_and_banners_are_never_readings(string form)
    {
        const string Boot =
            "rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\nmode:DIO, clock div:1\nload:0x3fff0030,len:1184\n"
            + "load:0x40078000,len:13964\nload:0x40080400,len:3600\nentry 0x400805f0\n";
        const string Banner = "Ranger v 2\n115200 baud\nStarting in 3\nStarting in 2\nStarting in 1\n";
        string Readings(int first) =>
            string.Concat(Enumerable.Range(first, 10).Select(k => string.Format(null, form, k) + "\n"));
        string boots = string.Concat(Enumerable.Repeat(Boot, 6));
        double[] fused = ReadingsIn(boots + Banner + Readings(400) + boots + Banner + Readings(410));
        Assert.Equal(Enumerable.Range(403, 17).Select(k => (double)k), fused);
    }

    [Fact]
    public void A_repeated_error_is_no_reading_and_a_repeated_banner_gives_way()
    {
        double[] fused = ReadingsIn(Times(5, "Kanal 7") + Times(30, "412") + Times(50, "Error 4") + "413\n");
        Assert.Equal([7, 7, .. Enumerable.Repeat(412.0, 25), 413], fused);
        Assert.Equal([9, 9], ReadingsIn("\0\n" + Times(5, "x=9")));
    }

    [Theory]
    [InlineData("Calibrating {0}0 %", 1)]
    [InlineData("Sensor init failed, retry {0}", 1)]
    [InlineData("[BOOT] step {0}", 1)]
    [InlineData("Starting in {0}", -1)]
    public void A_message_that_counts_is_no_reading_and_delays_none(string form, int step)
    {
        string messages = string.Concat(
            Enumerable.Range(0, 20).Select(k => string.Format(null, form, 20 + k * step) + "\n")
        );
        Assert.Equal([412, 412], ReadingsIn(messages + Times(5, "Distance: 412 mm")));
    }

    [Fact]
    public void A_reading_whose_label_sounds_like_a_message_is_trusted_once_it_has_wandered()
    {
        string lines = string.Concat(Enumerable.Range(0, 13).Select(k => Times(2, $"error={400 + (k % 2)}")));
        Assert.Equal([401, 401, 400, 400], ReadingsIn(lines));
    }

    [Theory]
    [InlineData("412mm", "5V")]
    [InlineData("412", "240MHz")]
    [InlineData("412", "3 sensors")]
    [InlineData("d=412mm", "d=41.2cm")]
    [InlineData("Distance: 412 mm", "Distance: 0 mm ERROR")]
    public void A_line_with_another_unit_or_an_error_is_no_reading(string reading, string other) =>
        Assert.Equal([412, 412], ReadingsIn(Times(4, reading) + Times(1, other) + Times(1, reading)));

    [Fact]
    public void A_message_that_begins_with_a_number_does_not_join_the_readings()
    {
        Assert.Equal(Enumerable.Repeat(400.0, 28), ReadingsIn(Times(30, "400") + Times(8, "64 bytes") + "400\n"));
        Assert.Equal(
            [400, 400, 400, 400, 400, 400],
            ReadingsIn("\0\n" + Times(8, "400 near") + Times(7, "5 samples dropped") + "400 near\n")
        );
    }

    [Fact]
    public void A_resting_reading_may_say_that_there_is_no_error() =>
        Assert.Equal([400, 400], ReadingsIn(Times(5, "Distance: 400 mm (no error)")));

    [Fact]
    public void A_remark_or_a_bar_after_the_number_may_change()
    {
        Assert.Equal(17 + 2 + 1, ReadingsIn(Times(20, "400 near") + Times(5, "420 far") + "400 near\n").Length);
        Assert.Equal([4, 5], ReadingsIn("\0\n1 #\n2 ##\n3 ###\n4 ####\n5 #####\n"));
    }

    private static string Times(int count, string line) => string.Concat(Enumerable.Repeat(line + "\n", count));

    private double[] ReadingsIn(string text)
    {
        _clock.Microseconds += 100_000;
        return
        [
            .. text.Split('\n')
                .Select(line =>
                {
                    Send(line + "\n");
                    return Read().Value;
                })
                .Where(double.IsFinite),
        ];
    }

    /// <summary>Sends a line until the next of its shape will be trusted.</summary>
    private void Teach(string line)
    {
        Send(line + line + line);
        Read();
    }

    private void Send(string text)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(text);
        _sensor.Receive(bytes, bytes.Length);
    }

    private (MissingCause Cause, double Value) Read()
    {
        double[] reading = [double.NaN];
        return (_sensor.Read(reading, 0), reading[0]);
    }
}
