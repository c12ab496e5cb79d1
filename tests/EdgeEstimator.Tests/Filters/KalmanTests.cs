using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static EdgeEstimator.Tests.Filters.TestModels;

namespace EdgeEstimator.Tests.Filters;

public sealed class KalmanTests
{
    [Theory]
    [InlineData("precomputed", 0, 0.618034)]
    [InlineData("precomputed", 3, 0.822002)]
    [InlineData("online", 3, 0.822002)]
    public void The_gain_after_misses_is_exact(string gains, int misses, double gain)
    {
        var filter = (LinearFilter)Walk(1, 1, "kalman", gains).CreateEstimator();
        filter.Feed([.. new double[50], .. Misses(misses), 1]);
        Assert.Equal(gain, filter.State(0), 1e-6);
        Assert.Equal(gains == "precomputed", filter.IsOnTable);
    }

    [Fact]
    public void One_channel_is_fused_while_the_other_is_missing()
    {
        Estimator filter = Model
            .Parse(
                """
                period = "1 s"
                plant = { kind = "discrete", A = [[1, 0], [0, 1]], Q = [[1, 0], [0, 1]], x0 = [0, 0], P0 = [[1, 0], [0, 1]] }
                sensor = { C = [[1, 0], [0, 1]], R = [[1, 0], [0, 1]] }
                """
            )
            .CreateEstimator();
        Assert.Equal(SampleStatus.Ok, filter.Update([2, double.NaN], null));
        Assert.Equal(
            [1, 0, 0.5, 1],
            [filter.State(0), filter.State(1), Math.Round(Math.Pow(filter.Deviation(0), 2), 14), filter.Deviation(1)]
        );
    }

    [Theory]
    [InlineData("kalman")]
    [InlineData("scoo")]
    [InlineData("robust")]
    public void Absurd_readings_are_not_fused(string kind)
    {
        Estimator filter = Walk(1, 1, kind).CreateEstimator();
        Assert.Equal(
            [SampleStatus.Ok, SampleStatus.Missing, SampleStatus.Missing, SampleStatus.Missing, SampleStatus.Ok],
            filter.Feed(1, double.NaN, double.PositiveInfinity, 1e308, 1)
        );
        Assert.Equal(1, filter.State(0));
        Assert.InRange(filter.Deviation(0), 0.5, 1);
    }

    [Fact]
    public void Failure_codes_and_readings_out_of_range_are_missing()
    {
        Estimator filter = Walk(1, 4, "kalman", sensor: "range = [30, 9000]\nfailure_codes = [8190, 8191]")
            .CreateEstimator();
        Assert.Equal(
            [SampleStatus.Ok, .. Enumerable.Repeat(SampleStatus.Missing, 4), SampleStatus.Ok],
            filter.Feed(500, 8190, 8191, 29.9, 9000.1, 502)
        );
        Assert.Equal(501, filter.State(0), 0.5);
        Assert.Equal([SampleStatus.Ok, SampleStatus.Ok], filter.Feed(30, 9000));
    }

    [Fact]
    public void A_huge_prior_and_a_precise_sensor_lose_no_digits()
    {
        Estimator filter = Walk(0, 1e-6, "kalman", plant: "x0 = [0]\nP0 = [[1e12]]").CreateEstimator();
        filter.Feed(1, 1.02);
        Assert.Equal(1.01, filter.State(0), 1e-12);
        Assert.Equal(5e-7, Math.Pow(filter.Deviation(0), 2), 1e-18);
    }

    [Fact]
    public void With_a_huge_prior_two_states_come_out_as_the_least_squares_line()
    {
        Estimator filter = Model
            .Parse(
                """
                period = "1 s"
                plant = { kind = "discrete", A = [[1, 1], [0, 1]], Q = [[0, 0], [0, 0]], x0 = [0, 0], P0 = [[1e12, 0], [0, 1e12]] }
                sensor = { C = [[1, 0]], R = [[1e-6]] }
                estimator.kind = "kalman"
                """
            )
            .CreateEstimator();
        filter.Feed(1, 2.1, 2.9);
        Assert.Equal(0.95, filter.State(1), 1e-9);
        Assert.Equal(Math.Sqrt(1e-6 / 2), filter.Deviation(1), 1e-12);
    }

    [Theory]
    [InlineData("kalman")]
    [InlineData("robust")]
    public void Without_a_prior_the_first_reading_is_the_estimate(string kind)
    {
        Estimator filter = Ranger(kind).CreateEstimator();
        filter.Feed(Misses(5));
        Assert.True(filter.IsStale);
        filter.Feed(1000);
        Assert.Equal((1000, 0, false), (filter.State(0), filter.State(1), filter.IsStale));
        Assert.Equal(3, filter.Deviation(0), 1e-9);
    }

    [Theory]
    [InlineData("kalman")]
    [InlineData("robust")]
    public void After_an_hour_without_readings_it_picks_up_at_once(string kind)
    {
        Estimator filter = Ranger(kind).CreateEstimator();
        filter.Feed([.. new Random(1).Noisy(100, 500, 3), .. Misses(50)]);
        Assert.False(filter.IsStale);
        filter.Feed(Misses(1));
        Assert.True(filter.IsStale);
        filter.Feed(Misses(180_000));
        Assert.True(filter.IsStale && double.IsFinite(filter.State(0)));
        Assert.Equal(140 * Math.Sqrt(Math.Pow(3601, 3) / 3), filter.Deviation(0), 2e4);
        Assert.Equal((SampleStatus.Ok, false), (filter.Update(900), filter.IsStale));
        Assert.Equal(900, filter.State(0), 1e-3);
    }

    [Fact]
    public void An_unstable_plant_stays_finite_through_any_outage()
    {
        Estimator filter = Model
            .Parse(
                """
                period = "1 s"
                plant = { kind = "discrete", A = [[3]], Q = [[1]] }
                sensor = { C = [[1]], R = [[1]] }
                """
            )
            .CreateEstimator();
        filter.Feed([7, .. Misses(5000)]);
        Assert.True(double.IsFinite(filter.State(0) + filter.Deviation(0)));
        filter.Feed(42);
        Assert.Equal(42, filter.State(0));
    }

    [Fact]
    public void Two_short_steps_of_a_continuous_plant_equal_one_long_one()
    {
        Model model = Model.Parse(
            """
            period = "1 s"
            plant = { kind = "continuous", A = [[0, 1], [-4, -0.3]], B = [[0], [1]], Q = [[0.1, 0], [0, 2]], x0 = [1, 2], P0 = [[1, 0], [0, 1]] }
            sensor = { C = [[1, 0]], R = [[1]] }
            """
        );
        double[] After(params double[] steps)
        {
            var filter = (LinearFilter)model.CreateEstimator();
            filter.Update([1.5], [0.7]);
            foreach (double seconds in steps)
            {
                Interval interval = new Discretiser(model.Definition.Plant.Rates!).Over(seconds);
                filter.UseNextInterval(interval.A, interval.B, interval.Q, 0);
                filter.Update(double.NaN);
            }

            return [filter.State(0), filter.State(1), filter.Deviation(0), filter.Deviation(1)];
        }

        Assert.Equal(After(2), After(0.5, 1.5), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.NotEqual(After(2), After(1), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void An_angle_is_averaged_across_the_wrap()
    {
        Estimator filter = Walk(0, 1, plant: "x0 = [359]\nP0 = [[1]]", sensor: "wrap = 360").CreateEstimator();
        filter.Feed(1);
        Assert.Equal(0, filter.State(0));
    }

    [Theory]
    [InlineData("kalman", 7, 0)]
    [InlineData("robust", -7, 0)]
    [InlineData("robust", 7, -180)]
    public void A_turning_shaft_has_a_steady_velocity(string kind, double step, double start)
    {
        Estimator filter = Ranger(kind, sensor: $"wrap = 360\nrange = [{start}, {start + 360}]", noise: 0.5, motion: 5)
            .CreateEstimator();
        foreach ((int k, double angle) in new Random(1).Noisy(500, k => k * step, 0.5).Index())
        {
            Assert.Equal(SampleStatus.Ok, filter.Update(Maths.Circle.Wrap(angle, start, 360)));
            Assert.InRange(filter.State(0), start, Math.BitDecrement(start + 360));
            Assert.True(
                k < 20 || Math.Abs(filter.State(1) - (step * 50)) < 10,
                $"Velocity {filter.State(1)} at step {k}."
            );
        }
    }

    [Fact]
    public void The_factored_filter_equals_the_textbook_one() =>
        Gen.Int[0, 1_000_000]
            .Check(60, seed =>
            {
                ModelDefinition drawn = RandomModels.Draw(seed).Definition;
                Matrix<double> p = CreateMatrix.DenseIdentity<double>(drawn.Plant.StateCount),
                    r = drawn.Sensor.R + CreateMatrix.DenseDiagonal(drawn.Sensor.ChannelCount, 0.01);
                Vector<double> x = p.Diagonal();
                var model = new Model(
                    new ModelDefinition(
                        drawn.Period,
                        drawn.Plant with
                        {
                            X0 = x,
                            P0 = p,
                        },
                        new Sensor(drawn.Sensor.C, r),
                        new(EstimatorKind.Kalman) { Gains = Gains.Online }
                    )
                );
                (Matrix<double> a, Matrix<double> b, Matrix<double> q) = drawn.Plant.Step;
                Estimator filter = model.CreateEstimator();
                var random = new Random(seed);
                for (int step = 0; step < 40; step++)
                {
                    double[] y =
                        [.. random.Noisy(r.RowCount, 0, 5).Select(value => random.Next(3) == 0 ? double.NaN : value)],
                        u = random.Noisy(b.ColumnCount, 0, 1);
                    filter.Update(y, u);
                    int[] present = [.. Enumerable.Range(0, y.Length).Where(j => !double.IsNaN(y[j]))];
                    if (present.Length > 0)
                    {
                        Matrix<double> c = CreateMatrix.DenseOfRowVectors(present.Select(drawn.Sensor.C.Row));
                        Matrix<double> gain =
                            p
                            * c.Transpose()
                            * (
                                (c * p * c.Transpose())
                                + CreateMatrix.Dense(present.Length, present.Length, (i, j) =>
                                    r[present[i], present[j]]
                                )
                            ).Inverse();
                        x += gain * (CreateVector.DenseOfEnumerable(present.Select(j => y[j])) - (c * x));
                        p -= gain * c * p;
                        p = (p + p.Transpose()) / 2;
                    }

                    Assert.All(Enumerable.Range(0, x.Count), i =>
                        Assert.Equal([x[i], p[i, i]], [filter.State(i), Math.Pow(filter.Deviation(i), 2)], (s, t) =>
                            Math.Abs(s - t) < 1e-8 * (1 + Math.Abs(s))
                        )
                    );
                    x = u.Length == 0 ? a * x : (a * x) + (b * CreateVector.Dense(u));
                    p = (a * p * a.Transpose()) + q;
                }
            });

    [Fact]
    public void A_reset_filter_behaves_as_a_new_one() =>
        Gen.Int[0, 1_000_000]
            .Check(40, seed =>
            {
                Model model = RandomModels.Draw(seed);
                Estimator used = model.CreateEstimator(),
                    fresh = model.CreateEstimator();
                RandomModels
                    .Samples(model, seed + 1, 250)
                    .ToList()
                    .ForEach(sample => used.Update(sample.Readings, sample.Inputs));
                used.Reset();
                foreach ((double[] readings, double[] inputs) in RandomModels.Samples(model, seed, 250))
                {
                    Assert.Equal(
                        (fresh.IsStale, fresh.State(0), fresh.Deviation(0)),
                        (used.IsStale, used.State(0), used.Deviation(0))
                    );
                    Assert.Equal(fresh.Update(readings, inputs), used.Update(readings, inputs));
                }
            });

    [Theory]
    [InlineData("success = 0.7", "", 0.10208, 0.05197)]
    [InlineData("C_noise = [[[0.03162277660168379]]]", "A_noise = [[[0.006324555320336759]]]", 0.10093, 0.02319)]
    public void Scoo_settles_at_the_variances_of_its_paper(
        string sensor,
        string plant,
        double predicted,
        double current
    )
    {
        double Settled(string output)
        {
            Model model = Model.Parse(
                $"""
                period = "1 s"
                [plant]
                kind = "discrete"
                A = [[0.2]]
                Q = [[0.1]]
                x0 = [1]
                P0 = [[0.01]]
                {plant}
                [sensor]
                C = [[1]]
                R = [[0.03]]
                {sensor}
                [estimator]
                kind = "scoo"
                output = "{output}"
                """
            );
            var filter = (LinearFilter)model.CreateEstimator();
            filter.Feed(new double[60]);
            Assert.True(filter.IsOnTable);
            Assert.Empty(((LinearDesign)model.Design).Warnings);
            return Math.Pow(filter.Deviation(0), 2);
        }

        Assert.Equal([predicted, current], [Settled("predicted"), Settled("current")], (a, b) =>
            Math.Abs(a - b) < 5e-6
        );
    }
}
