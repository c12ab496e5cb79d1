using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Design.Simulation;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Tests.Logs;

/// <summary>A simulated log with its truth.</summary>
internal sealed record Motion(double[] Intervals, double[] Truth, double[] Readings)
{
    public const double Period = 0.02;
    public const double SensorNoise = 3;

    /// <summary>Draws a plant's own motion around a level, at intervals of a period give or take a share.</summary>
    public static Motion Of(Plant plant, int rows, Random random, double level = 0, double jitter = 0)
    {
        var discretiser = new Discretiser(plant.Rates!);
        double[] x = new double[plant.StateCount],
            intervals =
            [.. Enumerable.Range(0, rows).Select(_ => Period * (1 + (jitter * ((2 * random.NextDouble()) - 1))))];
        var regular = new GaussianNoise(plant.Step.Q, random);
        return Of(intervals, random, row =>
        {
            Dynamics step = jitter == 0 ? plant.Step : discretiser.Over(intervals[row]).ToDynamics();
            x = [.. step.A * MathNet.Numerics.LinearAlgebra.CreateVector.Dense(x)];
            (jitter == 0 ? regular : new GaussianNoise(step.Q, random)).AddTo(x);
            return level + x[0];
        });
    }

    public static Motion Of(int rows, Random random, Func<int, double> position) =>
        Of([.. Enumerable.Repeat(Period, rows)], random, position);

    public Motion With(Func<int, double, double> spoil) =>
        this with
        {
            Readings = [.. Readings.Select((reading, row) => spoil(row, reading))],
        };

    public FittedModel Fit(PlantKind? plant = null, EstimatorKind? estimator = EstimatorKind.Robust) =>
        ModelFitter.Fit(new Recording("log", Intervals, Readings), new FitRequest(plant, estimator));

    public Outcome Replay(Model model, bool smooths = false)
    {
        var outcome = new Outcome(Truth, model.Definition.Sensor.Turn);
        var replay = new ReplayPass(model, smooths, [outcome]);
        for (int row = 0; row < Truth.Length; row++)
        {
            replay.Take(0, Intervals[row], [Readings[row]], null, []);
        }

        replay.Finish();
        return outcome;
    }

    /// <summary>The error of the fitted model, as printed, over that of the readings.</summary>
    public double ErrorRatio(EstimatorKind? estimator = null)
    {
        Model model = Model.Parse(Fit(null, estimator).ToToml("log", null));
        Runner runner = model.Start();
        double estimated = 0,
            raw = 0;
        for (int row = 0; row < Truth.Length; row++)
        {
            runner.Update(Intervals[row], [Readings[row]], null);
            estimated += Math.Pow(runner.Estimator.State(0) - Truth[row], 2);
            raw += Math.Pow(Readings[row] - Truth[row], 2);
        }

        return Math.Sqrt(estimated / raw);
    }

    private static Motion Of(double[] intervals, Random random, Func<int, double> position)
    {
        double[] truth = [.. Enumerable.Range(0, intervals.Length).Select(position)];
        return new Motion(intervals, truth, [.. truth.Select(value => Normal.Sample(random, value, SensorNoise))]);
    }
}
