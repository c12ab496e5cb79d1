using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Tilt;

/// <summary>An IMU from its log to its estimates, as a user takes it.</summary>
public sealed class ImuLogTests : IDisposable
{
    private const string Bare = "time,ax,ay,az,gx,gy,gz";

    private static readonly Flight Hand = new(
        15,
        time => time < 2 ? default : Flight.Swing(time),
        time => time < 2 ? default : 0.3f * Flight.Shake(time)
    );
    private static readonly LogOptions Six = new() { Accelerometer = ["2", "3", "4"], Gyro = ["5", "6", "7"] };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("time,ax (g),ay (g),az (g),gx (rad/s),gy (rad/s),gz (rad/s)", 1 / 9.80665, Math.PI / 180)]
    [InlineData("time,accX_mg,accY_mg,accZ_mg,gyroX_dps,gyroY_dps,gyroZ_dps", 1000 / 9.80665, 1)]
    [InlineData("time,AcX [m/s²],AcY [m/s²],AcZ [m/s²],GyX [°/s],GyY [°/s],GyZ [°/s]", 1, 1)]
    public void The_ready_model_takes_its_units_from_the_header(string header, double accelerometer, double gyro)
    {
        Model model = Model.Example("imu");
        using LogReader log = model.OpenLog(Save(header, Hand, accelerometer, gyro), Six);
        AssertFollows(new Replay(model, log));
    }

    [Theory]
    [InlineData(16384, 131.072, "counts = 131.072")]
    [InlineData(2048, 16.384, "counts = 16.384")]
    [InlineData(9.80665, Math.PI / 180, "rad/s")]
    public void With_no_units_the_log_shows_them(double gravity, double gyro, string key)
    {
        using LogReader log = LogReader.Open(Save(Bare, Hand, gravity / 9.80665, gyro), Six);
        Replay replay = Replay.Fitted(log);
        Assert.Contains(key, replay.Model.Text, StringComparison.Ordinal);
        AssertFollows(replay);
    }

    [Fact]
    public void A_swapped_and_a_reversed_axis_are_named_and_put_right()
    {
        using LogReader log = LogReader.Open(
            Save(Bare, Hand, 1, 1, row => [.. row[..3], row[4], row[3], -row[5]]),
            Six
        );
        Replay replay = Replay.Fitted(log);
        AssertFollows(replay);
        Assert.Matches(
            "(?s)\"gy\" is swapped.*\"gx\" is swapped.*\"gz\" is reversed",
            string.Join('\n', replay.Summary)
        );
    }

    [Fact]
    public void A_rover_that_circles_does_not_overrule_its_header()
    {
        static float Pace(float time) => Math.Clamp(time - 3, 0, 1);
        static System.Numerics.Vector3 Inward(float time) =>
            -Pace(time) * new System.Numerics.Vector3(MathF.Cos(time - 3.5f), MathF.Sin(time - 3.5f), 0);
        var rover = new Flight(30, time => new(0, 0, Pace(time)), Inward);
        using LogReader log = LogReader.Open(Save("time,ax,ay,az,gx_dps,gy_dps,gz_dps", rover, 1, 1), Six);
        Assert.DoesNotMatch("axes|counts", Model.FitLog(log).Model.Text);
    }

    [Fact]
    public void A_slower_accelerometer_does_not_change_the_gyros_scale()
    {
        int at = 0;
        using LogReader log = LogReader.Open(
            Save(Bare, Hand, 1, 1, row => at++ % 8 == 0 ? row : [double.NaN, double.NaN, double.NaN, .. row[3..]]),
            Six
        );
        Assert.DoesNotMatch("axes|counts", Model.FitLog(log).Model.Text);
    }

    [Fact]
    public void A_log_without_times_needs_a_period()
    {
        using LogReader log = LogReader.Open(Save(Bare, Hand, 1, 1), Six with { Time = LogOptions.NoTime });
        Assert.Contains(
            "--period",
            Assert.Throws<InputException>(() => Model.FitLog(log)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_log_at_rest_cannot_show_the_scale_and_says_what_to_give()
    {
        using LogReader log = LogReader.Open(Save(Bare, new Flight(10, Flight.Still, Flight.Still), 1670, 131), Six);
        Assert.Matches(
            "does not show the gyro's scale.*counts under",
            Assert.Throws<InputException>(() => Model.FitLog(log)).Message
        );
    }

    [Theory]
    [InlineData(1670, 1, "on average, where gravity is 1")]
    [InlineData(1, -1, "disagree")]
    public void Wrong_units_and_axes_do_not_fit(double accelerometer, double gyro, string words)
    {
        Model model = Model.Example("imu");
        using LogReader log = model.OpenLog(Save(Bare, Hand, accelerometer, gyro), Six);
        var replay = new Replay(model, log);
        replay.Run(_ => { });
        Assert.Contains(words, string.Join('\n', replay.Summary), StringComparison.Ordinal);
    }

    [Fact]
    public void The_tool_offers_the_command_and_draws_the_angles()
    {
        string path = Save("time,gyro_x (deg/s),gyro_y (deg/s),gyro_z (deg/s),acc_x,acc_y,acc_z", Hand, 1, 1, row =>
                [.. row[3..], .. row[..3]]
            ),
            picture = _scratch.PathOf("tilt.svg");
        Assert.Matches(
            "--accelerometer '?acc_x,acc_y,acc_z'? --gyro '?gyro_x,gyro_y,gyro_z",
            Tool.Run("replay", path).Error
        );
        Assert.Contains(
            "seem to be a gyro's",
            Tool.Run("replay", path, "--model", "imu").Error,
            StringComparison.Ordinal
        );
        ToolResult result = Tool.Run(
            "replay",
            path,
            "--accelerometer",
            "acc_x,acc_y,acc_z",
            "--gyro",
            "gyro_x,gyro_y,gyro_z",
            "--plot",
            picture
        );
        Assert.StartsWith("time,roll,pitch,roll_sd,pitch_sd,", result.Output, StringComparison.Ordinal);
        Assert.InRange(new FileInfo(picture).Length, 10_000, long.MaxValue);
    }

    [Fact]
    public void An_emulated_chip_is_recorded_and_replayed_and_its_lines_fit_the_wire()
    {
        string path = _scratch.PathOf("imu.csv");
        ToolResult run = Tool.Run(
            "run",
            "--model",
            "imu",
            "--sensor",
            "emulated:mpu6050",
            "--fast",
            "--samples",
            "1500",
            "--record",
            path
        );
        Assert.InRange(run.Lines.Max(line => line.Length + 1), 100, 115_200 / 10 / 50);
        ToolResult replay = Tool.Run("replay", path, "--model", "imu");
        Assert.Contains("The model fits", replay.Error, StringComparison.Ordinal);
        Assert.Equal(
            Number(run.Lines[^1].Split(" roll=")[1].Split(' ')[0]),
            Number(replay.Lines[^1].Split(',')[1]),
            1e-3
        );
    }

    [Theory]
    [InlineData("gyro.unit = \"rpm\"", "Choose from deg/s")]
    [InlineData("gyro.axes = [\"x\", \"x\", \"z\"]", "once each")]
    [InlineData("accelerometer.counts = 0", "above zero")]
    [InlineData("gyro.counts = 131\nsensor.noise = 1", "does not apply to tilt")]
    public void A_wrong_key_is_explained(string keys, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => Model.Parse($"period = \"20 ms\"\n{keys}")).Message,
            StringComparison.Ordinal
        );

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static void AssertFollows(Replay replay)
    {
        Assert.Equal(double.RadiansToDegrees(-Math.Asin(Hand.Ups[^1].X)), replay.ToList()[^1].State(1), 0.5);
        Assert.Contains(replay.Summary, line => line.StartsWith("The model fits", StringComparison.Ordinal));
    }

    private string Save(
        string header,
        Flight flight,
        double accelerometer,
        double gyro,
        Func<double[], double[]>? arrange = null
    )
    {
        string Line(double[] row, int at)
        {
            double[] scaled = [.. row.Select((value, channel) => value * (channel < 3 ? accelerometer : gyro))];
            return string.Join(
                ',',
                (arrange?.Invoke(scaled) ?? scaled)
                    .Prepend(at * Flight.Period)
                    .Select(value => FormattableString.Invariant($"{value:0.00000}"))
            );
        }

        return _scratch.Write("imu.csv", string.Join('\n', flight.Readings.Select(Line).Prepend(header)) + "\n");
    }
}
