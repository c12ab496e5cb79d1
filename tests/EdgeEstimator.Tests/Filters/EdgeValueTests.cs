using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Maths;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Filters;

public sealed class EdgeValueTests
{
    private const string TwoWalks = """
        period = "1 s"
        plant = { kind = "discrete", A = [[1, 0], [0, 1]], Q = [[0.01, 0], [0, 0.01]] }
        sensor = { C = [[1, 0], [0, 1]], R = [[1, 0], [0, 1]] }
        """;

    [Fact]
    public void The_portable_root_is_within_one_unit_in_the_last_place() =>
        Gen.Double[-323, 308]
            .Select(power => Math.Pow(10, power))
            .Check(2000, value =>
                Assert.InRange(
                    PortableMath.Sqrt(value),
                    Math.BitDecrement(Math.Sqrt(value)),
                    Math.BitIncrement(Math.Sqrt(value))
                )
            );

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-1, double.NaN)]
    [InlineData(double.NaN, double.NaN)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity)]
    public void The_portable_root_has_the_usual_ends(double value, double root) =>
        Assert.Equal(root, PortableMath.Sqrt(value));

    [Theory]
    [InlineData(360, 0)]
    [InlineData(-730, 350)]
    [InlineData(-1e-20, 0)]
    [InlineData(1e29, 0)]
    [InlineData(-1e29, 0)]
    public void Any_angle_wraps_into_one_turn(double angle, double wrapped) =>
        Assert.Equal(wrapped, Circle.Wrap(angle, 0, 360));

    [Theory]
    [InlineData(-1e308)]
    [InlineData(1e308)]
    public void A_range_cannot_let_absurd_readings_in(double reading) =>
        Assert.False(new ReadingScreen(double.NegativeInfinity, double.PositiveInfinity, []).Accepts(reading));

    [Theory]
    [InlineData(0, 1, 0, 1, 0)]
    [InlineData(1, 0, 0, 1, 0)]
    [InlineData(1, 17, 0, 1, 0)]
    [InlineData(1, 1, -1, 1, 0)]
    [InlineData(1, 1, 0, 0, 0)]
    [InlineData(1, 1, 0, 1, -1)]
    public void An_impossible_model_is_refused(int states, int channels, int inputs, long period, int staleAfter) =>
        Assert.Throws<ArgumentException>(() =>
            new ModelInfo(new string[states], channels, inputs, period, staleAfter, new ReadingScreen(), 0)
        );

    [Fact]
    public void One_reading_leaves_the_other_channels_missing()
    {
        Estimator filter = Model.Parse(TwoWalks).CreateEstimator();
        filter.Update(5);
        Assert.Equal((5, true, false), (filter.State(0), filter.Deviation(1) > 1e6, filter.HasFault));
    }

    [Fact]
    public void A_jump_in_the_second_channel_moves_only_its_state()
    {
        Estimator filter = Model.Parse(TwoWalks).CreateEstimator();
        Array.ForEach(new double[100], _ => filter.Update([50, 70], null));
        Assert.Equal(SampleStatus.Rejected, filter.Update([double.NaN, 200], null));
        Assert.Equal(
            SampleStatus.Reset,
            Enumerable.Range(0, 5).Select(_ => filter.Update([50, 200], null)).ToArray()[^1]
        );
        Assert.Equal([50, 200, 1], [filter.State(0), filter.State(1), filter.Deviation(1)], (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.InRange(filter.Deviation(0), 0, 0.6);
    }

    [Fact]
    public void A_second_exact_reading_of_the_same_thing_changes_nothing()
    {
        Estimator filter = Model
            .Parse(
                """
                period = "1 s"
                plant = { kind = "discrete", A = [[0.9, 0.2], [0, 0.7]], Q = [[1, 0.3], [0.3, 2]], x0 = [0, 0], P0 = [[1, 0.2], [0.2, 3]] }
                sensor = { C = [[0.3, 0.7], [0.9, 2.1]], R = [[0, 0], [0, 0]] }
                estimator.kind = "kalman"
                """
            )
            .CreateEstimator();
        for (int step = 0; step < 50; step++)
        {
            // The second reading is rounded, as a logged one would be.
            filter.Update([Math.Sin(step), Math.Round(3 * Math.Sin(step), 6)], null);
            Assert.Equal(Math.Sin(step), (0.3 * filter.State(0)) + (0.7 * filter.State(1)), 1e-9);
            Assert.InRange(Math.Abs(filter.State(0)), 0, 5);
            Assert.InRange(filter.Deviation(0), 0.1, 5);
        }
    }

    [Fact]
    public void An_input_is_held_until_a_usable_one_comes_in_the_settled_filter_too()
    {
        Estimator filter = TestModels.Walk(1, 1, "kalman", plant: "B = [[2]]").CreateEstimator();
        for (int step = 0; step < 60; step++)
        {
            filter.Update(
                [6 * step],
                [
                    step == 0 ? 3
                    : step % 2 == 0 ? double.NaN
                    : -1e308,
                ]
            );
            Assert.Equal(6 * step, filter.State(0), 1e-9);
        }
    }
}
