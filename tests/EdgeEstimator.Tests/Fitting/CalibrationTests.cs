using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Tests.Family;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Fitting;

/// <summary>A sensor whose error wanders: how it is learnt, and how the estimators carry it.</summary>
public sealed class CalibrationTests : IDisposable
{
    private readonly Random _random = new(1);
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void True_values_show_the_sensor_and_its_offset()
    {
        FittedModel fitted = ModelFitter.Fit(Barometer(Flight, offset: 0.3).WithTruths, new FitRequest());
        Assert.Equal(0.02, fitted.Model.SensorNoise, 0.004);
        Assert.Equal(Math.Sqrt((0.15 * 0.15) + (0.3 * 0.3)), fitted.Errors!.Deviation, 0.05);
        Assert.Matches(@"reads 0\.[23]\d* too high", fitted.Calibration);
        Assert.InRange(
            Barometer(Flight, offset: 0.3).Replay(Model.Parse(fitted.ToToml("log", "m"))).Coverage(100),
            0.93,
            1
        );
    }

    [Fact]
    public void A_sensor_with_white_noise_gets_no_drift()
    {
        Drawn Ranger(Func<double, double> place) => new(2000, 0.02, place, value => _random.Around(value, 0.02));
        Assert.Empty(Ranger(Flight).Fit(still: Ranger(_ => 90)).Model.Definition.Sensor.Drifts);
    }

    [Fact]
    public void A_compass_may_rest_at_north()
    {
        Drawn Compass(Func<double, double> heading) =>
            new(2000, 0.02, heading, value => Maths.Circle.Wrap(_random.Around(value, 1), 0, 360));
        Assert.Equal(
            1,
            Math.Sqrt(
                Compass(time => 120 + (40 * Math.Sin(time))).Fit(still: Compass(_ => 0)).Model.Definition.Sensor.R[0, 0]
            ),
            0.1
        );
    }

    [Fact]
    public void A_dead_log_at_rest_and_true_values_in_another_unit_are_refused()
    {
        Drawn flight = Barometer(Flight);
        Recording inKilometres = flight.Log with
        {
            Truths = [.. flight.WithTruths.Truths!.Select(truth => truth / 1000)],
        };
        Assert.Contains(
            "no working sensor",
            Assert.Throws<InputException>(() => flight.Fit(still: new Drawn(500, 0.02, _ => 0, _ => 8190))).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no working sensor",
            Assert
                .Throws<InputException>(() => flight.Fit(still: new Drawn(500, 0.02, _ => 0, _ => _random.Next(1000))))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "same unit",
            Assert.Throws<InputException>(() => ModelFitter.Fit(inKilometres, new FitRequest())).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("robust", false, 0.85)]
    [InlineData("kalman", false, 0.85)]
    [InlineData("adaptive", false, 0.95)]
    [InlineData("robust", true, 0.5)]
    [InlineData("adaptive", true, 0.7)]
    public void A_stated_drift_is_smoothed_away_and_counted_in_the_deviation(string kind, bool smooths, double share)
    {
        Drawn.Result result = Barometer(Flight, rows: 20_000).Replay(Drifting(kind), smooths);
        Assert.InRange(result.Error(300) / result.RawError(300), 0, share);
        Assert.InRange(result.Coverage(300), 0.88, 1);
    }

    [SkippableTheory]
    [InlineData("robust")]
    [InlineData("adaptive")]
    public void The_boards_carry_a_drift_with_the_hosts_bits(string kind)
    {
        NanoClr.SkipUnlessInstalled();
        Model model = Drifting(kind);
        NanoComparison.AssertSameBits(
            model.CreateEstimator(),
            $"new {SourceFile.Namespace}.TestFilter()",
            Examples.Samples(model, 100, loss: 0.1),
            SourceFile.Emit(model, "TestFilter")
        );
    }

    [Fact]
    public void The_tool_says_what_the_deviations_include_and_replay_only_scores_by_the_truth()
    {
        string log = Save("log.csv", Barometer(Flight)),
            rest = Save("rest.csv", Barometer(_ => 97));
        ToolResult plain = Tool.Run("replay", log, "--truth", "truth"),
            calibrated = Tool.Run("replay", log, "--still", rest);
        Assert.Contains("Slow sensor error is not in the standard deviations", plain.Error, StringComparison.Ordinal);
        Assert.Equal(Tool.Run("replay", log).Output, plain.Output);
        Assert.Matches(@"drift = 0\.1[\s\S]*A good reading errs by 0\.1", calibrated.Error);
        Assert.DoesNotContain("Slow sensor error", calibrated.Error, StringComparison.Ordinal);
        Assert.Contains("drift_time", Tool.Run("fit", log, "--truth", "truth").Output, StringComparison.Ordinal);
        Assert.Contains("If the target moved", Tool.Run("fit", log, "--still", log).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Give one of them", "fit", "--truth", "truth", "--still", "LOG")]
    [InlineData("--model is one already", "replay", "--model", "demo", "--still", "LOG")]
    [InlineData("the readings themselves", "fit", "--value", "reading", "--truth", "reading")]
    [InlineData("do not move as the readings do", "fit", "--value", "reading", "--truth", "time")]
    [InlineData("scoo cannot carry", "fit", "--estimator", "scoo", "--still", "LOG")]
    [InlineData("too few to learn the sensor", "fit", "--still", "SHORT")]
    public void A_calibration_that_cannot_be_right_is_refused(string message, string command, params string[] options)
    {
        string log = Save("log.csv", Barometer(Flight)),
            brief = Save("short.csv", Barometer(_ => 97, rows: 10));
        ToolResult result = Tool.Run([
            command,
            log,
            .. options.Select(option =>
                option == "LOG" ? log
                : option == "SHORT" ? brief
                : option
            ),
        ]);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    /// <summary>The flight never rests, which adaptive has to be told.</summary>
    private static Model Drifting(string kind) =>
        Model.Parse(
            $$"""
            period = "20 ms"
            plant = { kind = "constant-velocity", noise = "0.06 m/s"{{(
                kind == "adaptive" ? ", rest_time = \"10 min\"" : ""
            )}} }
            sensor = { noise = "0.02 m", drift = "15 cm", drift_time = "0.5 s", slow_drift = "2 cm", slow_drift_time = "1 min" }
            estimator.kind = "{{kind}}"
            """
        );

    private static double Flight(double time) => 100 + (1.5 * Math.Sin(0.12 * time)) + (0.6 * Math.Cos(0.25 * time));

    private Drawn Barometer(Func<double, double> height, double offset = 0, int rows = 4000)
    {
        Func<double> drift = _random.Wander(0.15, 25);
        return new Drawn(rows, 0.02, height, place => Math.Round(_random.Around(place + offset + drift(), 0.02), 3));
    }

    private string Save(string name, Drawn log) =>
        _scratch.Write(
            name,
            string.Concat(
                log.Log.Readings.Select(
                        (reading, row) => $"{row * 0.02:0.00},{reading},{log.WithTruths.Truths![row]}\n"
                    )
                    .Prepend("time,reading,truth\n")
            )
        );
}
