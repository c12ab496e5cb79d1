using EdgeEstimator.Design;
using EdgeEstimator.Tests.Fitting;
using UnitsNet;

namespace EdgeEstimator.Tests.Library;

public sealed class TrackerTests
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);

    [Fact]
    public void A_random_walk_gives_the_textbook_innovation_variance_and_prediction()
    {
        var builder = new ModelBuilder(TimeSpan.FromSeconds(1))
        {
            Estimator = EstimatorKind.Kalman,
            Plant = PlantKind.RandomWalk,
            PlantNoise = 1,
            SensorNoise = 2,
        };
        var tracker = new Tracker(builder.Build());
        tracker.Update(10, TimeSpan.Zero);
        tracker.Update(16, TimeSpan.FromSeconds(4));

        // P = 4 after the first reading, and 8 after four seconds, so S = 12 and K = 2/3.
        Assert.Equal(
            [6, Math.Sqrt(12), 14, 8 / 3.0],
            [tracker.Innovation().Value, tracker.Innovation().Deviation, tracker.State(0), tracker.Covariance(0, 0)],
            Near
        );
        Assert.Equal(
            [14, Math.Sqrt((8 / 3.0) + 2.5)],
            [tracker.Predict(TimeSpan.FromSeconds(2.5)).Value, tracker.Predict(TimeSpan.FromSeconds(2.5)).Deviation],
            Near
        );
        tracker.Update(double.NaN, TimeSpan.FromSeconds(1));
        Assert.Equal(double.NaN, tracker.Innovation().Value);
    }

    [Theory]
    [InlineData("demo", 1e-6)]
    [InlineData("as5600", 1e-6)]
    [InlineData("hand", 0.5)]
    [InlineData("two-rangers", 0.5)]
    public void A_prediction_is_what_coasting_gives_and_neither_changes_the_filter_nor_allocates(
        string example,
        double tolerance
    )
    {
        Model model = Model.Example(example);
        (Tracker asked, Tracker left) = (new(model), new(model));
        var random = new Random(1);
        (double Reading, TimeSpan Elapsed)[] samples =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(row => (random.Around(100 + (0.6 * row), 0.1), Period * (1 + (row % 2 * 1e-3)))),
        ];
        long before = 0;
        for (int row = 0; row < samples.Length; row++)
        {
            before = row == 200 ? GC.GetAllocatedBytesForCurrentThread() : before;
            asked.Update(samples[row].Reading, samples[row].Elapsed);
            left.Update(samples[row].Reading, samples[row].Elapsed);
            _ = (asked.Predict(3.5 * Period), asked.Covariance(0, 1), asked.Innovation());
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal((left.State(0), left.Deviation(1)), (asked.State(0), asked.Deviation(1)));
        (double value, double deviation) = asked.Predict(2.5 * Period);
        left.Update(double.NaN, 2.5 * Period);
        Assert.Equal(left.State(0), value, tolerance);
        Assert.Equal(1, deviation / left.Deviation(0), tolerance);
    }

    [Fact]
    public void An_estimator_that_cannot_predict_says_so() =>
        Assert.Throws<NotSupportedException>(() => new Tracker(Model.Example("pendulum")).Predict(Period));

    [Fact]
    public void Quantities_go_in_and_come_out_in_any_unit_without_allocation()
    {
        QuantityFilter<Length, Speed> lengths = QuantityFilter.ForLength(Model.Example("demo"));
        QuantityFilter<Angle, RotationalSpeed> angles = QuantityFilter.ForAngle(Model.Example("as5600"));
        (double inches, double speed, double turning) = (0, 0, 0);
        long before = 0;
        for (int row = 0; row <= 200; row++)
        {
            before = row == 100 ? GC.GetAllocatedBytesForCurrentThread() : before;
            Estimate<Length, Speed> place = lengths.Update(
                row % 9 == 8 ? null : Length.FromCentimeters(30.8 + (0.1 * row)),
                Period
            );
            Estimate<Angle, RotationalSpeed> angle = angles.Update(Angle.FromRadians(0.04 * row % Math.Tau), Period);
            (inches, speed, turning) = (
                place.Position.Inches,
                place.Velocity.MillimetersPerSecond,
                angle.Velocity.RadiansPerSecond
            );
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal([20, 50, 2], [inches, speed, turning], (expected, found) => Math.Abs(found - expected) < 0.01);
        Assert.Contains(
            "must be an angle",
            Assert.Throws<InputException>(() => QuantityFilter.ForAngle(Model.Example("demo"))).Message,
            StringComparison.Ordinal
        );
    }

    private static bool Near(double expected, double found) => Math.Abs(expected - found) < 1e-6;
}
