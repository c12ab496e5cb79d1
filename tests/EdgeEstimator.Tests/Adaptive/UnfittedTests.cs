using EdgeEstimator.Design;
using EdgeEstimator.Tests.Fitting;

namespace EdgeEstimator.Tests.Adaptive;

/// <summary>The adaptive estimator when its model says nothing but the period.</summary>
public sealed class UnfittedTests
{
    private static readonly Model Bare = Model.Parse("period = \"20 ms\"\nestimator.kind = \"adaptive\"");

    private readonly Random _random = new(3);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(3, 3)]
    [InlineData(1, 3)]
    public void An_early_spike_does_not_become_a_resting_sensors_step(int first, int second)
    {
        int row = -1;
        double Sensor(double place) =>
            ++row == first ? 820
            : row == second || row % 25 == 24 ? _random.Next(300, 700)
            : place;
        Assert.Equal(0, new Drawn(300, 0.02, _ => 120, Sensor).Replay(Bare).LargestError(10));
    }

    [Fact]
    public void Bursts_of_noise_leave_a_velocity_that_beats_saying_zero()
    {
        (int row, double error) = (0, 0);
        double Sensor(double place) => place + (error = (0.4 * error) + _random.Around(0, row++ % 200 < 20 ? 5 : 1));
        Assert.InRange(new Drawn(4000, 0.02, time => 500 + (10 * time), Sensor).Replay(Bare).VelocityError(200), 0, 10);
    }

    [Fact]
    public void A_first_move_after_a_long_rest_keeps_its_velocity()
    {
        static double Place(double time) => 900 - (100 * Math.Cos(Math.PI * Math.Clamp(time - 50, 0, 1)));
        Estimator filter = Bare.CreateEstimator();
        double fastest = Enumerable
            .Range(0, 2526)
            .Max(row =>
            {
                filter.Update(_random.Around(Place(0.02 * row), 1));
                return row > 2500 ? filter.State(1) : 0;
            });
        Assert.InRange(fastest / (100 * Math.PI), 0.9, 1.2);
    }
}
