using EdgeEstimator.Design;
using EdgeEstimator.Joint;
using EdgeEstimator.Logs;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Family;

/// <summary>Pushes that vary slowly, their whole history, and telling a push from a bias and from a spike.</summary>
public sealed class JointHistoryTests
{
    private const string Cart = """
        period = "100 ms"
        [plant]
        kind = "discrete"
        A = [[0.9, 0.5], [0, 0.8]]
        Q = [[0.001, 0.0005], [0.0005, 0.002]]
        x0 = [1, 0]
        P0 = [[0.3, 0.1], [0.1, 0.2]]
        E = [[0], [1]]
        Psi = [[1], [0]]
        d_variance = [0.5]
        d_mean = [0.2]
        p_variance = [2]
        p_mean = [-1]
        TIME
        [sensor]
        C = [[1, 0]]
        R = [[0.02]]
        [estimator]
        kind = "joint"
        delay = 2
        """;

    /// <summary>
    /// The answer conditions one Gaussian of every unknown on every reading, with the prior's whole correlation matrix.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(3)]
    public void Filtered_and_smoothed_it_is_the_conditional_mean_of_the_whole_history(double seconds)
    {
        const int Steps = 30,
            Pushes = 2 * Steps,
            Bias = 3 * Steps;
        Model model = Model.Parse(Cart.Replace("TIME", seconds > 0 ? $"d_time = [{seconds}]" : ""));
        Design.Models.Plant plant = model.Definition.Plant;

        // The causes are x0, each step's noise, each step's push, and the bias.
        Vector<double> mean = CreateVector.Dense(Bias + 1, i => i < 2 ? plant.X0![i]
            : i < Pushes ? 0
            : i < Bias ? 0.2
            : -1);
        Matrix<double> prior = CreateMatrix.Dense<double>(Bias + 1, Bias + 1),
            effects = CreateMatrix.DenseIdentity<double>(Bias + 1);
        prior.SetSubMatrix(
            Pushes,
            Pushes,
            CreateMatrix.Dense(Steps, Steps, (i, j) => i == j ? 0.5 : 0.5 * Math.Exp(-0.1 * Math.Abs(i - j) / seconds))
        );
        prior[Bias, Bias] = 2;
        prior.SetSubMatrix(0, 0, plant.P0!);
        for (int k = 1; k < Steps; k++)
        {
            prior.SetSubMatrix(2 * k, 2 * k, plant.Step.Q);
            Matrix<double> state =
                effects.SubMatrix(2 * k, 2, 0, Bias + 1)
                + (plant.Step.A * effects.SubMatrix(2 * (k - 1), 2, 0, Bias + 1));
            state[0, Bias] += 1;
            state[1, Pushes + k - 1] += 1;
            effects.SetSubMatrix(2 * k, 0, state);
        }

        (mean, Matrix<double> covariance) = (effects * mean, effects * prior * effects.Transpose());
        double[] readings = [.. Examples.Samples(model, Steps, loss: 0.15).Select(sample => sample.Readings[0])];
        double[] Answer(params int[] places) =>
            [.. places.Select(at => mean[at]), .. places.Select(at => Math.Sqrt(covariance[at, at]))];
        Estimator estimator = model.CreateEstimator();
        foreach ((int k, double reading) in readings.Index())
        {
            estimator.Update(reading);
            if (!double.IsNaN(reading))
            {
                Vector<double> gain = covariance.Column(2 * k) / (covariance[2 * k, 2 * k] + 0.02);
                (mean, covariance) = (
                    mean + (gain * (reading - mean[2 * k])),
                    covariance - gain.OuterProduct(covariance.Row(2 * k))
                );
            }

            if (k >= 3)
            {
                Examples.AssertClose(Answer(2 * k, (2 * k) + 1, Pushes + k - 3, Bias), estimator.Results(), 1e-7);
            }
        }

        IReadOnlyList<ReplayRow> rows = new Replay(model, readings) { Smooths = true }.ToList();
        Assert.Equal(Steps, rows.Count);
        Assert.All(rows, (row, k) =>
            Examples.AssertClose(Answer(2 * k, (2 * k) + 1, Pushes + k, Bias), [.. row.States, .. row.Deviations], 1e-7)
        );
    }

    [Fact]
    public void A_long_history_is_smoothed_through_the_disk_and_its_pushes_are_nearer_the_truth()
    {
        Model model = Model.Parse(Cart.Replace("TIME", "d_time = [3]"));
        var random = new Random(1);
        double[] pushes = [.. Enumerable.Range(0, 30_000).Select(k => Math.Sin(0.03 * k))];
        (double position, double velocity) = (1, 0);
        double[] readings = Array.ConvertAll(pushes, push =>
        {
            double reading = Normal.Sample(random, position, 0.14);
            (position, velocity) = ((0.9 * position) + (0.5 * velocity) + 0.5, (0.8 * velocity) + push);
            return reading;
        });
        IReadOnlyList<ReplayRow> live = new Replay(model, readings).ToList(),
            smoothed = new Replay(model, readings) { Smooths = true }.ToList();

        // A steady push looks like the bias, so only the changes of the push can be known.
        static double Spread(IEnumerable<double> errors) =>
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(errors);
        Assert.InRange(
            Spread(smoothed.Select((row, k) => row.States[2] - pushes[k])),
            0,
            0.8 * Spread(live.Skip(3).Select((row, k) => row.States[2] - pushes[k]))
        );
        Assert.Equal(smoothed[^1].States[3], smoothed[0].States[3], 1e-6);
    }

    [Theory]
    [InlineData(0, 0, "")]
    [InlineData(8, 0, "d1")]
    [InlineData(0, 1, "p1")]
    [InlineData(8, 1, "d1+p1")]
    public void It_names_the_fault_that_acts(double push, double bias, string expected)
    {
        Model model = Examples.Load("pushed-cart");
        var estimator = (JointEstimator)model.CreateEstimator();
        string[] named =
        [
            .. Readings(model, push, bias)
                .Select(readings =>
                {
                    estimator.Update(readings, null);
                    return string.Join(
                        '+',
                        Enumerable
                            .Range(0, 5)
                            .Where(estimator.IsFaultSource)
                            .Select(index =>
                                index == 3 ? "d1"
                                : index == 4 ? "p1"
                                : "state"
                            )
                    );
                }),
        ];
        Assert.InRange(named[100..].Count(name => name == expected), 285, 300);
    }

    [Fact]
    public void The_source_of_a_fault_is_in_the_serial_line_and_in_replays_table()
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows = Readings(Examples.Load("pushed-cart"), 8, 1)
            .Select((readings, k) => FormattableString.Invariant($"{0.05 * k:F2},{readings[0]},{readings[1]},0"));
        string log = scratch.Write("cart.csv", string.Join('\n', rows.Prepend("time,x,force,u")) + "\n");
        ToolResult replay = Tool.Run(
            "replay",
            log,
            "--model",
            "pushed-cart",
            "--value",
            "x",
            "--value",
            "force",
            "--input",
            "u"
        );
        Assert.EndsWith(",fault-source", replay.Lines[0].TrimEnd());
        Assert.EndsWith(",d1+p1", replay.Lines[^1].TrimEnd());
        Assert.Matches(@"d1 on \d+, p1 on \d+", replay.Error);

        string[] lines = Tool.Run(
            "run",
            "--model",
            "pushed-cart",
            "--faults",
            "none",
            "--fast",
            "--samples",
            "2000"
        ).Lines;
        TelemetryLine[] parsed = [.. lines.Select(line => TelemetryLine.Parse(line)).OfType<TelemetryLine>()];
        Assert.Contains(parsed, line => line.Text(Words.FaultSource) is "d1" or "d1+p1");
        Assert.All(parsed.Where(line => !line.HasFault), line => Assert.Null(line.Text(Words.FaultSource)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_spike_counts_as_a_missing_reading_and_not_as_a_push(int length)
    {
        Model model = Examples.Load("pushed-cart");
        Estimator struck = model.CreateEstimator(),
            spared = model.CreateEstimator();
        foreach ((int k, double[] readings) in Readings(model, 0, 0).Index())
        {
            bool isSpike = k >= 200 && k < 200 + length;
            struck.Update([readings[0] + (isSpike ? 0.5 : 0), readings[1]], null);
            spared.Update([isSpike ? double.NaN : readings[0], readings[1]], null);
            Assert.Equal(spared.Results(), struck.Results());
            Assert.Equal(spared.HasFault, struck.HasFault);
        }
    }

    [Fact]
    public void A_push_far_beyond_its_prior_passes_the_gate_and_is_measured()
    {
        Model model = Examples.Load("pushed-cart");
        Estimator estimator = model.CreateEstimator();
        Estimator ungated = Examples.Load("pushed-cart", "delay = 3 => delay = 3\ngate = 100").CreateEstimator();
        foreach ((int k, double[] readings) in Readings(model, 100, 0).Index())
        {
            Assert.Equal(ungated.Update(readings, null), estimator.Update(readings, null));
            Assert.True(k < 65 || Math.Abs(estimator.State(3) - ungated.State(3)) < estimator.Deviation(3));
        }

        Assert.Equal(100, estimator.State(3), 10.0);
    }

    /// <summary>The example's cart with a bias from the start, and a steady push from the fiftieth sample.</summary>
    private static IEnumerable<double[]> Readings(Model model, double push, double bias)
    {
        var random = new Random(1);
        Matrix<double> a = model.Definition.Plant.Step.A;
        Vector<double> state = CreateVector.Dense<double>(3);
        for (int k = 0; k < 400; k++)
        {
            yield return [Normal.Sample(random, state[0], 0.0005), Normal.Sample(random, state[2], 0.1)];
            state =
                (a * state)
                + (model.Definition.Unknowns!.E.Column(0) * (k < 50 ? 0 : push))
                + (model.Definition.Unknowns.Psi.Column(0) * bias);
        }
    }
}
