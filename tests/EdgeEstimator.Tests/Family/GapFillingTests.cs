using EdgeEstimator.Gaps;

namespace EdgeEstimator.Tests.Family;

public sealed class GapFillingTests
{
    [Theory]
    [InlineData("kalman")]
    [InlineData("robust")]
    public void It_follows_a_vibration_through_an_outage_while_its_deviation_grows_and_then_leaves_no_trace(string kind)
    {
        Estimator filling = Examples.Load("vibration", $"kalman => {kind}").CreateEstimator();
        Estimator coasting = Examples.Load("vibration", $"kalman => {kind}", "mlpc => coast").CreateEstimator();
        var random = new Random(1);
        double before = 0,
            filled = 0,
            coasted = 0;
        for (int k = 0; k < 400; k++)
        {
            bool lost = k is >= 300 and < 340;
            double truth = 600 + (50 * Math.Sin(0.12 * k)) + (8 * Math.Sin(0.31 * k)),
                reading = lost ? double.NaN : truth + random.NextDouble() - 0.5;
            Assert.Equal(coasting.Update(reading), filling.Update(reading));
            if (lost)
            {
                filled += Math.Abs(filling.State(0) - truth);
                coasted += Math.Abs(coasting.State(0) - truth);
                Assert.True(filling.Deviation(0) > before && filling.Deviation(0) >= coasting.Deviation(0));
            }
            else
            {
                Assert.Equal(coasting.Results(), filling.Results());
            }

            before = filling.Deviation(0);
        }

        Assert.InRange(filled, 0, coasted / 10);
    }

    [Theory]
    [InlineData("ramp")]
    [InlineData("growth")]
    [InlineData("constant")]
    [InlineData("alternation")]
    [InlineData("sine")]
    public void The_predictor_stays_bounded_on_signals_that_make_least_squares_unstable(string signal)
    {
        double[] readings =
        [
            .. Enumerable
                .Range(0, 256)
                .Select(k =>
                    signal switch
                    {
                        "ramp" => k,
                        "growth" => Math.Pow(1.03, k),
                        "constant" => 7,
                        "alternation" => k % 2,
                        _ => Math.Sin(0.1 * k),
                    }
                ),
        ];
        var predictor = new LinearPredictor(256, 64, 0);
        Array.ForEach(readings, predictor.Add);
        Assert.InRange(Enumerable.Range(0, 100_000).Max(_ => Math.Abs(predictor.Predict())), 0, 100 * readings.Max());
    }

    [Theory]
    [InlineData(30, 256, 17)]
    [InlineData(10, 256, 7)]
    [InlineData(400, 40, 19)]
    public void The_order_is_twice_the_first_uncorrelated_lag_plus_one_and_below_half_the_readings(
        double cycle,
        int count,
        int order
    )
    {
        var predictor = new LinearPredictor(256, 64, 0);
        Enumerable.Range(0, count).Select(k => Math.Sin(2 * Math.PI * k / cycle)).ToList().ForEach(predictor.Add);
        predictor.Predict();
        Assert.Equal(order, predictor.Order);
    }
}
