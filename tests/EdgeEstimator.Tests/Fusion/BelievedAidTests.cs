using System.Reflection;
using EdgeEstimator.Design;
using static EdgeEstimator.SampleStatus;

namespace EdgeEstimator.Tests.Fusion;

/// <summary>The aid drives the estimate, and is doubted only for its own signs or a disagreement that lasts.</summary>
public sealed class BelievedAidTests
{
    private const string Unfitted = "[rate]";
    private const string Stated = "sensor.noise = 3\nrate.noise = 3";

    [Theory]
    [InlineData(Unfitted)]
    [InlineData(Stated)]
    public void Shaking_is_the_position_sensors_error_and_the_two_line_filter_is_beaten(string model)
    {
        Rig rig = new Rig(Rig.Sway)
            .Position(3, (time, reading) => reading + (time % 10 > 8 ? 200 * Math.Sin(12 * time) : 0))
            .Rate(3, (_, rate) => rate + 2);
        Rig.Result result = rig.Run(model);
        Assert.InRange(result.Error, 0, 0.5 * rig.TwoLineError());
        Assert.Equal(0, result.Count(1, Rejected) + result.Count(0, Reset));
    }

    [Theory]
    [InlineData("[acceleration]")]
    [InlineData("sensor.noise = 3\nacceleration.noise = 30")]
    public void A_pulse_of_pressure_is_not_believed(string model) =>
        Assert.InRange(
            new Rig(Rig.Sway)
                .Position(3, (time, reading) => reading + (time > 30 ? 900 * Math.Exp(3 * (30 - time)) : 0))
                .Acceleration(30, (_, push) => push + 9810)
                .Run(model)
                .LargestError,
            0,
            90
        );

    [Fact]
    public void An_aid_needs_no_noise()
    {
        Rig rig = new Rig(Rig.Hand).Position(10).Rate(5, (_, rate) => rate + 40);
        Rig.Result result = rig.Run(Unfitted);
        Assert.InRange(result.Error / rig.Run("sensor.noise = 10\nrate.noise = 5").Error, 0, 1.6);
        Assert.InRange(result.Coverage, 0.9, 1);
        Assert.Equal(40, result.Estimator.State(2), 2.0);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\nrate.period = \"200 ms\"")]
    public void An_aid_may_be_slower_than_the_rows(string period)
    {
        static double MeanSpeed(double time) => (Rig.Sway(time + 0.2) - Rig.Sway(time)) / 0.2;
        Rig rig = new Rig(Rig.Sway)
            .Position(30)
            .Add(Measure.Rate, MeanSpeed, 3, (time, rate) =>
                Math.Round(time / Rig.Period) % 10 == 0 ? rate : double.NaN
            );
        double alone = rig.Run("sensor.noise = 30\nestimator.kind = \"adaptive\"").Error;
        Assert.InRange(rig.Run("sensor.noise = 30\nrate.noise = 3" + period).Error, 0, 0.35 * alone);
    }

    [Theory]
    [InlineData(1e20, 2)]
    [InlineData(-1e29, 40)]
    [InlineData(32767, 10)]
    public void An_aid_is_taken_back_after_absurd_values(double value, int count)
    {
        Rig.Result result = new Rig(Rig.Sway)
            .Position(10)
            .Rate(3, (time, rate) => time >= 10 && time < 10 + ((count - 0.5) * Rig.Period) ? value : rate)
            .Run("sensor.noise = 10\nrate.noise = 3");
        Assert.InRange(result.LargestError, 0, 40);
        Assert.InRange((result with { Steps = result.Steps[1500..] }).Error, 0, 1.5);
        Assert.Equal(Ok, result.Steps[^1].Statuses[1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_bias_is_learnt_with_no_fit_beside_a_precise_sensor(int seed) =>
        Assert.InRange(
            new Rig(_ => 20, seed).Position(0.002).Rate(0.05, (_, rate) => rate + 3).Run(Unfitted).LargestError,
            0,
            0.01
        );

    [Fact]
    public void A_wheel_may_start_from_exactly_zero_beside_a_precise_sensor() =>
        Assert.InRange(
            new Rig(time => Math.Max(time - 10, 0)).Position(1e-4).Rate(0).Run(Unfitted).LargestError,
            0,
            1e-3
        );

    [Theory]
    [InlineData(Stated, 0.0)]
    [InlineData("sensor.noise = 3\nacceleration.noise = 3", 9810.0)]
    public void A_long_pause_is_not_bridged_by_the_aids_last_reading(string toml, double gravity)
    {
        var tracker = new Tracker(Model.Parse($"period = \"20 ms\"\n{toml}"));
        for (int row = 0; row < 500; row++)
        {
            tracker.Update(
                [600 + (row % 2), gravity + (row == 499 ? 5 : row % 3)],
                TimeSpan.FromSeconds(Rig.Period),
                null
            );
        }

        Assert.NotEqual(Rejected, tracker.Update([600, gravity], TimeSpan.FromSeconds(20), null));
        Assert.Equal(600, tracker.State(0), 5.0);
    }

    [Theory]
    [InlineData(Unfitted)]
    [InlineData("[acceleration]")]
    public void With_no_fit_false_readings_at_the_start_do_no_more_harm_than_with_no_aid(string toml)
    {
        using var scratch = new Support.Scratch();
        double[] errors =
        [
            .. Support
                .Tool.Run("simulate", scratch.Write("model.toml", $"period = \"20 ms\"\n{toml}"))
                .Lines.Where(line => line.StartsWith("position", StringComparison.Ordinal))
                .Select(line =>
                    double.Parse(
                        line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[2],
                        System.Globalization.CultureInfo.InvariantCulture
                    )
                ),
        ];
        Assert.InRange(errors[0], 0, errors[1]);
    }

    [Fact]
    public void An_aid_that_clips_gives_way_and_is_taken_back()
    {
        Rig rig = new Rig(Rig.Hand).Position(3).Rate(3, (_, rate) => Math.Clamp(rate, -400, 400));
        Rig.Result result = rig.Run(Stated);
        Assert.InRange(result.Error, 0, 3);
        Assert.InRange(result.Count(1, Rejected), 100, 1700);
    }

    [Fact]
    public void An_accelerometer_leads_if_the_rate_is_not_used()
    {
        Rig rig = new Rig(Rig.Sway).Position(10).Add(Measure.Rate, _ => 0, 1).Acceleration(30);
        Assert.InRange(rig.Run("sensor.noise = 10\nrate.use = false\nacceleration.noise = 30").Error, 0, 2.5);
    }

    [Theory]
    [InlineData(Stated)]
    [InlineData("sensor.noise = 3\nsensor.delay = \"60 ms\"\nacceleration.noise = 3")]
    public void No_number_inside_grows_with_the_time_or_the_bias(string toml)
    {
        var fused = Model.Parse($"period = \"20 ms\"\n{toml}").CreateEstimator();
        var random = new Random(1);
        double[] After(int rows)
        {
            for (int row = 0; row < rows; row++)
            {
                fused.Update([Fitting.Draws.Around(random, 600, 3), Fitting.Draws.Around(random, 50, 3)], null);
            }

            return [.. NumbersIn(fused, [])];
        }

        // Counters of seconds stop at 100,000, which both looks have passed.
        Assert.All(After(5_100_000).Zip(After(1_000_000)), pair =>
            Assert.InRange(Math.Abs(pair.Second) - Math.Abs(pair.First), double.MinValue, 5000)
        );
    }

    private static IEnumerable<double> NumbersIn(object? value, HashSet<object> seen) =>
        value switch
        {
            double number => [number],
            int count => [count],
            Array array => array.Cast<object>().SelectMany(item => NumbersIn(item, seen)),
            not null when value.GetType().Namespace == "EdgeEstimator.Fusion" && seen.Add(value) && value is not Enum =>
                value
                    .GetType()
                    .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                    .SelectMany(field => NumbersIn(field.GetValue(value), seen)),
            _ => [],
        };
}
