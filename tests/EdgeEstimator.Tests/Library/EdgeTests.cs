using EdgeEstimator.Design;
using EdgeEstimator.Tests.Family;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Library;

/// <summary>What every estimator does at the edges of its use.</summary>
public sealed class EdgeTests
{
    [Theory]
    [InlineData("demo")]
    [InlineData("hand")]
    [InlineData("two-carts")]
    [InlineData("scoo-failing-sensor")]
    [InlineData("two-rangers")]
    [InlineData("imu")]
    [InlineData("gps")]
    [InlineData("uwb")]
    [InlineData("pendulum")]
    [InlineData("vibration")]
    [InlineData("pushed-cart")]
    [InlineData("cauchy-level")]
    [InlineData("cauchy-cart")]
    public void No_such_state_is_NaN_and_too_few_readings_change_nothing(string name)
    {
        Model model = Model.Example(name);
        Assert.All([model.CreateEstimator(), GeneratedCode.Create(model)], estimator =>
        {
            Estimator spared = model.CreateEstimator();
            foreach ((double[] readings, double[] inputs) in Examples.Samples(model, 12))
            {
                Assert.Throws<ArgumentException>(() => estimator.Update(readings[1..], inputs));
                if (inputs.Length > 0)
                {
                    Assert.Throws<ArgumentException>(() => estimator.Update(readings, inputs[1..]));
                }

                Assert.Equal(spared.Update(readings, inputs), estimator.Update([.. readings, 7], [.. inputs, 7]));
                Examples.AssertClose(spared.Results(), estimator.Results(), 1e-9);
                Assert.All([-1, model.Info.StateCount, 99], index =>
                    Assert.Equal((double.NaN, double.NaN), (estimator.State(index), estimator.Deviation(index)))
                );
            }
        });
    }

    [Theory]
    [InlineData(0, double.PositiveInfinity, 1)]
    [InlineData(double.NegativeInfinity, 0, -1)]
    public void A_range_may_have_an_open_end(double least, double most, int side)
    {
        Model model = new ModelBuilder(TimeSpan.FromSeconds(0.02)) { SensorNoise = 1, Range = (least, most) }.Build();
        Assert.All([Model.Parse(model.Text).CreateEstimator(), GeneratedCode.Create(model)], estimator =>
            Assert.Equal(
                [SampleStatus.Missing, SampleStatus.Ok],
                new[] { estimator.Update(-side), estimator.Update(1e9 * side) }
            )
        );
        Assert.All(Examples.Samples(model, 50), sample => Assert.True(double.IsFinite(sample.Readings[0])));
    }

    [Theory]
    [InlineData("hand")]
    [InlineData("demo")]
    [InlineData("two-rangers")]
    public void Replay_and_Update_agree_at_a_period_of_no_whole_microseconds(string name)
    {
        Model model = Model.Parse(
            System.Text.RegularExpressions.Regex.Replace(
                Model.ExampleText(name),
                "(?m)^period = .*",
                "period = \"30 Hz\""
            )
        );
        double[][] samples = [.. Examples.Samples(model, 200, loss: 0.1).Select(sample => sample.Readings)];
        Estimator estimator = model.CreateEstimator();
        List<double> replayed = [];
        Replay.OfSamples(model, samples).Run(row => replayed.Add(row.State(1)));
        Assert.Equal(
            samples.Select(sample =>
            {
                estimator.Update(sample, null);
                return estimator.State(1);
            }),
            replayed
        );
    }

    [Fact]
    public void Several_sensors_are_fitted_from_arrays()
    {
        var random = new Random(1);
        double Noise(double size) => size * Math.Sqrt(12) * (random.NextDouble() - 0.5);
        double[][] samples =
        [
            .. Enumerable
                .Range(0, 600)
                .Select(k => new[] { (50 * Math.Sin(k / 25.0)) + Noise(5), (100 * Math.Cos(k / 25.0)) + Noise(1) }),
        ];
        Model model = Model.FitSamples(samples, [Measure.Position, Measure.Rate], TimeSpan.FromSeconds(0.02)).Model;
        List<double> errors = [];
        Replay.OfSamples(model, samples).Run(row => errors.Add(row.State(0) - (50 * Math.Sin(errors.Count / 25.0))));
        Assert.InRange(Math.Sqrt(errors.Skip(100).Average(error => error * error)), 0, 1.5);
        Assert.Contains(
            "index 0 has 1 readings",
            Assert
                .Throws<InputException>(() =>
                    Replay
                        .OfSamples(
                            model,
                            [
                                [1],
                            ]
                        )
                        .Run(_ => { })
                )
                .Message
        );
    }
}
