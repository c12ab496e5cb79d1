using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Fusion;
using EdgeEstimator.Tests.Family;
using EdgeEstimator.Tests.Fitting;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static EdgeEstimator.SampleStatus;

namespace EdgeEstimator.Tests.Fusion;

/// <summary>The estimator, with models of a few lines that are written by hand.</summary>
public sealed class FusionTests
{
    private const string Pair = "sensor.noise = 3\nsensor2.noise = 3\n";
    private const string Everything = """
        period = "20 ms"
        sensor = { noise = 3, drift = 2, drift_time = "0.2 s", delay = "50 ms", range = [-500, 2000], failure_codes = [8190] }
        sensor2 = { noise = 6, period = "60 ms", factor = 10, slow_drift = 4, slow_drift_time = "20 s" }
        rate = { noise = 10, delay = "5 ms" }
        acceleration = { noise = 100, bias = 9810 }
        """;

    [Fact]
    public void The_aided_filter_is_the_textbook_Kalman_filter()
    {
        var random = new Random(1);
        var filter = new AidedFilter
        {
            Position = 1,
            Ppp = 9,
            Pvv = 4,
            Paa = 0.25,
        };
        Vector<double> x = CreateVector.Dense([1.0, 0, 0]);
        Matrix<double> p = CreateMatrix.DenseOfDiagonalArray([9, 4, 0.25]);
        for (int step = 0; step < 50; step++)
        {
            double time = random.Between(0.1, 1),
                ahead = random.Between(-1, 1),
                miss = random.Around(0, 2);
            Matrix<double> a = CreateMatrix.DenseOfArray(
                new[,]
                {
                    { 1, time, time * time / 2 },
                    { 0, 1, time },
                    { 0, 0, 1 },
                }
            );
            Vector<double> c = CreateVector.Dense([1, ahead, ahead * ahead / 2]);
            (x, p) = (a * x, a * p * a.Transpose());
            filter.Move(time);
            Examples.AssertClose([c * x, c * p * c], [filter.Foresee(ahead), filter.Variance], 1e-9);

            Vector<double> gain = p * c / ((c * p * c) + 3);
            (x, p) = (x + (gain * miss), p - gain.OuterProduct(c * p));
            filter.Fuse(miss, 3);
            Examples.AssertClose([.. x], [filter.Position, filter.Velocity, filter.Acceleration], 1e-9);
            Examples.AssertClose(
                [.. p.Row(0), p[1, 1], p[1, 2], p[2, 2]],
                [filter.Ppp, filter.Ppv, filter.Ppa, filter.Pvv, filter.Pva, filter.Paa],
                1e-9
            );
        }
    }

    [Fact]
    public void Two_like_sensors_beat_one_and_the_seconds_offset_is_learnt()
    {
        Rig rig = new Rig(Rig.Hand).Position(3).Position(3, (_, reading) => reading + 400);
        Rig.Result both = rig.Run(Pair);
        Assert.InRange(both.Error / rig.Run("sensor.noise = 3\nestimator.kind = \"adaptive\"").Error, 0, 0.9);
        Assert.Equal(400, both.Estimator.State(2), 3 * both.Estimator.Deviation(2));
        Assert.InRange(both.Estimator.Deviation(2), 0, 1);
        Assert.InRange(both.Coverage, 0.92, 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_long_false_run_of_either_sensor_is_overruled_by_the_other(int liar)
    {
        Func<double, double, double>? Spoil(int sensor) =>
            sensor == liar ? (time, reading) => time % 15 > 10 ? reading + 4000 : reading : null;
        Rig.Result result = new Rig(Rig.Sway).Position(3, Spoil(0)).Position(3, Spoil(1)).Run(Pair);
        Assert.InRange(result.LargestError, 0, 15);
        Assert.InRange(result.Count(liar, Rejected), 950, 1100);
        Assert.InRange(result.Count(1 - liar, Rejected), 0, 10);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_resting_sonar_that_repeats_itself_is_not_overruled_by_its_neighbours_false_echo(int resting)
    {
        Func<double, double, double> Spoil(int sensor) =>
            sensor == resting
                ? (time, reading) => time < 10 ? reading : 600.5
                : (time, reading) => time is > 12 and < 16 ? reading + 4400 : reading;
        Assert.InRange(
            new Rig(_ => 600, rows: 1000).Position(3, Spoil(0)).Position(3, Spoil(1)).Run(Pair).LargestError,
            0,
            10
        );
    }

    [Fact]
    public void A_frozen_first_sensor_gives_way_to_one_that_sees_the_target_move() =>
        Assert.InRange(
            new Rig(Rig.Sway)
                .Position(3, (time, reading) => time is > 20 and < 40 ? Rig.Sway(20) : reading)
                .Position(3)
                .Run(Pair)
                .Error,
            0,
            3
        );

    [Fact]
    public void A_barometers_dip_does_not_move_a_healthy_ranger()
    {
        Rig rig = new Rig(Rig.Hand)
            .Position(3)
            .Position(4, (time, reading) => reading - (500 * Math.Exp(-Math.Pow(time - 30, 2))));
        Rig.Result result = rig.Run("sensor.noise = 3\nsensor2.noise = 4");
        Assert.InRange(result.LargestError, 0, 12);
        Assert.Equal(0, result.Count(0, Reset));
    }

    [Fact]
    public void A_jump_that_both_see_is_followed_as_soon_as_by_one()
    {
        Rig rig = new Rig(Rig.Steps)
            .Position(3)
            .Position(6, (time, reading) => Math.Round(time / Rig.Period) % 5 == 0 ? reading : double.NaN);
        const string Quick = "sensor.noise = 3\nestimator.jump_readings = 2\n";
        Assert.InRange(
            rig.Run(Quick + "sensor2 = { noise = 6, period = \"100 ms\", jump_readings = 20 }").Error
                / rig.Run(Quick + "estimator.kind = \"adaptive\"").Error,
            0,
            1.01
        );
    }

    [Fact]
    public void A_sensor_that_was_knocked_out_of_line_is_used_again_in_time()
    {
        Rig.Result result = new Rig(Rig.Sway)
            .Position(3)
            .Position(3, (time, reading) => reading + (time > 10 ? 300 : 0))
            .Run(Pair);
        Assert.InRange(result.LargestError, 0, 15);
        Assert.Equal(300, result.Estimator.State(2), 4.0);
        Assert.Equal(Ok, result.Steps[^1].Statuses[1]);
    }

    [Fact]
    public void A_gyros_bias_and_an_accelerometers_gravity_are_learnt()
    {
        Rig.Result gyro = new Rig(Rig.Hand)
            .Position(10)
            .Rate(5, (_, rate) => rate + 40)
            .Run("sensor.noise = 10\nrate.noise = 5");
        Rig.Result accelerometer = new Rig(Rig.Sway)
            .Position(10)
            .Acceleration(30, (_, push) => push + 9810)
            .Run("sensor.noise = 10\nacceleration.noise = 30");
        Rig.Result both = new Rig(Rig.Sway)
            .Position(10)
            .Rate(5, (_, rate) => rate + 40)
            .Acceleration(30, (_, push) => push + 9810)
            .Run("sensor.noise = 10\nrate.noise = 5\nacceleration.noise = 30");
        Assert.All([gyro, both], result => Assert.Equal(40, result.Estimator.State(2), 1.0));
        Assert.All([accelerometer.Estimator.State(2), both.Estimator.State(3)], gravity =>
            Assert.Equal(9810, gravity, 5.0)
        );
        Assert.All([gyro, accelerometer, both], result =>
            Assert.True(result is { Error: < 2.5, Coverage: > 0.9 }, $"{result.Error} with {result.Coverage:P0}")
        );
    }

    [Theory]
    [InlineData("rate", 0.06)]
    [InlineData("rate", 2)]
    [InlineData("rate", 5)]
    [InlineData("acceleration", 0.06)]
    [InlineData("acceleration", 2)]
    public void A_gap_in_an_aid_does_no_harm(string aid, double seconds)
    {
        double Gappy(double time, double reading) => time % 5 < seconds ? double.NaN : reading;
        Rig rig = new Rig(Rig.Sway).Position(10);
        Rig.Result result = (aid == "rate" ? rig.Rate(5, Gappy) : rig.Acceleration(5, Gappy)).Run(
            $"sensor.noise = 10\n{aid}.noise = 5"
        );
        Assert.InRange(result.Error / rig.Run("sensor.noise = 10\nestimator.kind = \"adaptive\"").Error, 0, 1);
        Assert.InRange(result.Coverage, 0.88, 1);
    }

    [Fact]
    public void A_glitch_of_the_gyro_is_taken_back_and_a_slip_of_the_wheel_is_got_over()
    {
        const string Model = "sensor.noise = 10\nrate.noise = 5";
        Assert.InRange(
            new Rig(Rig.Hand)
                .Position(10)
                .Rate(5, (time, rate) => Math.Round(time / Rig.Period) % 500 == 499 ? 30_000 : rate)
                .Run(Model)
                .LargestError,
            0,
            6
        );
        Rig.Result slipped = new Rig(Rig.Hand)
            .Position(10)
            .Rate(5, (time, rate) => time is > 20 and < 21 ? rate + 500 : rate)
            .Run(Model);
        Assert.InRange(slipped.Steps[1300..].Max(step => Math.Abs(step.Error)), 0, 10);
    }

    [Theory]
    [InlineData("rate", 1.5)]
    [InlineData("acceleration", 2.5)]
    public void A_late_reading_is_fused_for_the_moment_when_it_was_taken(string aid, double most)
    {
        Rig rig = new Rig(Rig.Sway).Add(Design.Measure.Position, time => Rig.Sway(time - 0.21), 10);
        Rig.Result result = (aid == "rate" ? rig.Rate(5) : rig.Acceleration(5)).Run(
            $"sensor = {{ noise = 10, delay = \"210 ms\" }}\n{aid}.noise = 5"
        );
        Assert.InRange(result.Error, 0, most);
        Assert.InRange(result.Coverage, 0.88, 1);
    }

    [Fact]
    public void A_late_sensor_with_no_aid_is_carried_forward()
    {
        Rig rig = new Rig(time => 100 * time).Add(Design.Measure.Position, time => 100 * (time - 0.5), 3);
        Assert.InRange(rig.Run("sensor = { noise = 3, delay = \"0.5 s\" }").Error, 0, 8);
    }

    [Fact]
    public void An_angle_is_followed_round_and_round()
    {
        Rig rig = new Rig(time => 200 * time)
            .Position(2, (_, angle) => angle % 360)
            .Position(2, (_, angle) => (angle + 170) % 360)
            .Rate(1);
        Assert.InRange(rig.Run("sensor = { noise = 2, wrap = 360 }\nsensor2.noise = 2\nrate.noise = 1").Error, 0, 0.4);
    }

    [Theory]
    [InlineData(Everything)]
    [InlineData("period = \"20 ms\"\nsensor.noise = 3\nsensor2.noise = 5\nacceleration.noise = 100")]
    [InlineData("period = \"20 ms\"\nsensor.noise = 3\nsensor2.noise = 5")]
    public void A_long_run_of_every_fault_stays_finite_honest_and_free_of_allocation(string toml)
    {
        Model model = Model.Parse(toml);
        Soak soak = Soak.Run(
            model,
            Faults.UsualFor(model.Definition),
            Soak.IsFull ? 10_000_000 : 100_000,
            motion: TargetMotion.Moves
        );
        Assert.Equal((0, 0), (soak.TicksWithoutState, soak.TicksWithoutDeviation));
        Assert.InRange(soak.Coverage(0), 0.9, 1);
    }

    [SkippableTheory]
    [InlineData(Everything)]
    [InlineData("period = \"20 ms\"\n[sensor2]\n[acceleration]\nnoise = 1e-20")]
    public void Generated_code_and_nanoCLR_give_the_same_bits_whatever_the_readings(string toml)
    {
        Model model = Model.Parse(toml);
        var random = new Random(1);
        double[] odd = [double.NaN, double.PositiveInfinity, 1e308, -1e29, 0, 0, 5e-324, 8190];
        (double[] Readings, double[] Inputs)[] samples =
        [
            .. Examples
                .Samples(model, 3000)
                .Select(
                    (sample, row) =>
                        (
                            sample
                                .Readings.Select(reading =>
                                    row > 40 && random.Happens(0.15) ? random.OneOf(odd) : reading
                                )
                                .ToArray(),
                            sample.Inputs
                        )
                ),
        ];
        Estimator general = model.CreateEstimator(),
            generated = GeneratedCode.Create(model);
        foreach ((double[] readings, _) in samples)
        {
            Assert.Equal(general.Update(readings, null), generated.Update(readings, null));
            Assert.Equal(general.Results(), generated.Results());
            Assert.All(general.Results(), value => Assert.True(double.IsFinite(value)));
        }

        general.Reset();
        NanoClr.SkipUnlessInstalled();
        NanoComparison.AssertSameBits(
            general,
            $"new {SourceFile.Namespace}.TestFilter()",
            samples.Take(80),
            SourceFile.Emit(model, "TestFilter")
        );
    }

    [Theory]
    [InlineData("rate.noise = 0", "rate.noise must be above zero")]
    [InlineData("sensor3.noise = 1", "no [sensor2]")]
    [InlineData("sensor2.factor = 0", "sensor2.factor cannot be zero")]
    [InlineData("sensor.delay = \"1 min\"", "at most 250 periods")]
    [InlineData("rate = { noise = 1, drift = 1 }", "unknown key rate.drift")]
    [InlineData("sensor.noise = \"3 mm\"\nrate.noise = \"3 mm\"", "converts to mm/s")]
    [InlineData("rate.noise = 1\nestimator.kind = \"robust\"", "Use kind = \"fusion\"")]
    public void A_wrong_model_is_refused_by_name(string toml, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Model.Parse($"period = \"20 ms\"\n{toml}")).Message,
            StringComparison.Ordinal
        );
}
