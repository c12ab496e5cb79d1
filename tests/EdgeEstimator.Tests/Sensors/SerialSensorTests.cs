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
        Send(line + "\n");
        Assert.Equal(expected is { } value ? (MissingCause.None, value) : (MissingCause.Invalid, double.NaN), Read());
    }

    [Fact]
    public void A_line_under_way_at_opening_is_dropped_and_none_is_used_twice()
    {
        Send("12\n41");
        Assert.Equal((MissingCause.NotReady, double.NaN), Read());
        Send("3\n");
        Assert.Equal([(MissingCause.None, 413), (MissingCause.NotReady, double.NaN)], new[] { Read(), Read() });
        _clock.Microseconds += 1_000_000;
        Assert.Equal(MissingCause.Timeout, Read().Cause);
    }

    [Fact]
    public void A_board_faster_than_the_loop_does_not_build_up_a_delay()
    {
        _clock.Microseconds = 100_000;
        Send($"1\n2\n{new string('9', 300)}\n3\n4\n5\n");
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
        sensor.Receive(line, line.Length);
        sensor.Receive(line, line.Length);
        scaled.Read(readings, 0);
        long before = GC.GetAllocatedBytesForCurrentThread();
        sensor.Receive(line, line.Length);
        MissingCause cause = scaled.Read(readings, 0);
        Assert.Equal((0, MissingCause.None), (GC.GetAllocatedBytesForCurrentThread() - before, cause));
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
