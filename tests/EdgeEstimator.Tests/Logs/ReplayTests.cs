using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Logs;

public sealed class ReplayTests
{
    private const string Pushed = """
        period = "1 s"
        plant = { kind = "continuous", A = [[0, 1], [-0.3, -0.2]], B = [[0], [1]], Q = [[0, 0], [0, 0.5]], x0 = [1, 0], P0 = [[2, 0], [0, 1]] }
        sensor = { C = [[1, 0]], R = [[0.3]] }
        estimator = { kind = "kalman", gains = "online" }
        """;

    private const string Counted = """
        period = "1 s"
        plant = { kind = "discrete", A = [[1]], Q = [[1]], x0 = [0], P0 = [[0]] }
        sensor = { C = [[1]], R = [[1]] }
        estimator = { kind = "kalman" }
        """;

    [Fact]
    public void A_continuous_plant_advances_by_the_real_interval()
    {
        double[] Last(params double[] intervals) =>
            Run(Pushed, intervals, [2, .. intervals[1..].Select(_ => double.NaN)])[^1].Deviations;
        Assert.Equal(Last(0, 2), Last(0, 0.5, 1.5), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1.4, 1)]
    [InlineData(2.6, 3)]
    [InlineData(3e9, 3e9)]
    public void A_discrete_plant_advances_by_whole_periods(double seconds, double periods) =>
        Assert.Equal(
            1,
            Math.Pow(Run(Counted, [0, seconds], [double.NaN, double.NaN])[1].Deviations[0], 2) / periods,
            9
        );

    [Fact]
    public void Stamps_that_are_regular_up_to_rounding_keep_the_gain_table()
    {
        Model model = Model.Parse(Preset(140, 3));
        Runner runner = model.Start();
        for (int row = 1_000_000; row < 1_000_500; row++)
        {
            runner.Update((row * 0.02) - ((row - (row % 100 == 0 ? 3 : 1)) * 0.02), [500 + (row % 3)], null);
        }

        Assert.True(((LinearFilter)runner.Estimator).IsOnTable);
    }

    [Theory]
    [InlineData("robust", "coast", 1)]
    [InlineData("kalman", "coast", 1.5)]
    [InlineData("kalman", "mlpc", 1)]
    public void A_jump_of_years_is_crossed_and_the_signal_picked_up_again(string kind, string gaps, double growth)
    {
        string model = Counted
            .Replace("\"kalman\"", $"\"{kind}\", gaps = \"{gaps}\"", StringComparison.Ordinal)
            .Replace("A = [[1]]", $"A = [[{growth}]]", StringComparison.Ordinal);
        ReplayRow last = Run(model, [0, 1, 3e8, .. Enumerable.Repeat(1.0, 20)], [1, 2, .. Enumerable.Repeat(50.0, 21)])[
            ^1
        ];
        Assert.InRange(last.States[0], 45, 65);
    }

    [Fact]
    public void The_smoother_gives_the_conditional_mean_and_variance_given_every_reading()
    {
        double[] intervals = [0, 1, 0.4, 3, 1, 0, 1.7],
            readings = [1.2, 0.7, double.NaN, -0.4, 0.3, 0.5, 1.1],
            inputs = [0.5, -1, 0, 2, double.NaN, 1, 0];
        Plant plant = Model.Parse(Pushed).Definition.Plant;

        // The joint Gaussian of all states, built up step by step and then conditioned on each reading.
        int size = 2 * intervals.Length;
        Vector<double> mean = CreateVector.Dense<double>(size);
        Matrix<double> covariance = CreateMatrix.Dense<double>(size, size);
        mean.SetSubVector(0, 2, plant.X0!);
        covariance.SetSubMatrix(0, 0, plant.P0!);
        for (int k = 1; k < intervals.Length; k++)
        {
            Dynamics step = new Discretiser(plant.Rates!).Over(intervals[k]).ToDynamics();
            Matrix<double> extend = CreateMatrix.DenseIdentity<double>(size);
            extend.SetSubMatrix(2 * k, 2 * (k - 1), step.A);
            covariance.SetSubMatrix(2 * k, 2 * k, step.Q);
            mean.SetSubVector(2 * k, 2, step.B.Column(0) * inputs[..k].Last(double.IsFinite));
            (mean, covariance) = (extend * mean, extend * covariance * extend.Transpose());
        }

        foreach (int k in Enumerable.Range(0, readings.Length).Where(k => double.IsFinite(readings[k])))
        {
            Vector<double> gain = covariance.Column(2 * k) / (covariance[2 * k, 2 * k] + 0.3);
            (mean, covariance) = (
                mean + (gain * (readings[k] - mean[2 * k])),
                covariance - gain.OuterProduct(covariance.Row(2 * k))
            );
        }

        ReplayRow[] rows = Run(Pushed, intervals, readings, smooths: true, inputs);
        Assert.Equal(mean, rows.SelectMany(row => row.States), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(covariance.Diagonal().PointwiseSqrt(), rows.SelectMany(row => row.Deviations), (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void The_smoother_keeps_a_jump_sharp_and_fills_in_the_rows_before_the_first_reading()
    {
        Motion motion = Motion
            .Of(300, new Random(1), row => row < 150 ? 500 : 900)
            .With((row, reading) => row < 5 ? double.NaN : reading);
        ReplayRow[] rows = Run(Preset(140, 3), motion.Intervals, motion.Readings, smooths: true);
        Assert.Single(rows, row => row.Status == SampleStatus.Reset);
        Assert.All(rows.Zip(motion.Truth), pair => Assert.InRange(pair.First.States[0] - pair.Second, -12, 12));
    }

    [Fact]
    public void The_smoother_takes_an_angle_the_short_way_round()
    {
        Motion motion = Motion.Of(400, new Random(1), row => 3.0 * row).With((_, reading) => (reading + 360) % 360);
        ReplayRow[] rows = Run(Preset(140, 3) + "wrap = 360", motion.Intervals, motion.Readings, smooths: true);
        Assert.All(rows.Zip(motion.Truth), pair =>
            Assert.InRange(Math.IEEERemainder(pair.First.States[0] - pair.Second, 360), -7, 7)
        );
    }

    [Theory]
    [InlineData(140, 3, "The model fits")]
    [InlineData(20, 3, "raise plant.noise.")]
    [InlineData(2000, 3, "lower plant.noise.")]
    [InlineData(600, 1.2, "raise sensor.noise.")]
    [InlineData(140, 20, "lower sensor.noise.")]
    [InlineData(70, 1.5, "raise sensor.noise and plant.noise together")]
    [InlineData(420, 9, "lower sensor.noise and plant.noise together")]
    public void The_summary_says_which_way_to_change_the_model(double plantNoise, double sensorNoise, string verdict)
    {
        Motion motion = Motion.Of(
            Presets.Integrator(PlantKind.ConstantVelocity, 140, Motion.Period),
            3000,
            new Random(1),
            level: 1e6
        );
        var replay = new ReplayPass(Model.Parse(Preset(plantNoise, sensorNoise)), smooths: false, []);
        Array.ForEach(motion.Readings, reading => replay.Take(0, Motion.Period, [reading], null, []));
        Assert.Contains(verdict, string.Join('\n', replay.Summary()), StringComparison.Ordinal);
    }

    private static string Preset(double plantNoise, double sensorNoise) =>
        $"period = \"20 ms\"\n[plant]\nkind = \"constant-velocity\"\nnoise = {plantNoise}\n[sensor]\nnoise = {sensorNoise}\n";

    private static ReplayRow[] Run(
        string toml,
        double[] intervals,
        double[] readings,
        bool smooths = false,
        double[]? inputs = null
    )
    {
        Model model = Model.Parse(toml);
        var kept = new KeptRows(model.Info);
        var replay = new ReplayPass(model, smooths, [kept]);
        for (int row = 0; row < readings.Length; row++)
        {
            replay.Take(0, intervals[row], [readings[row]], inputs is null ? null : [inputs[row]], []);
        }

        replay.Finish();
        return [.. kept.Rows];
    }
}
