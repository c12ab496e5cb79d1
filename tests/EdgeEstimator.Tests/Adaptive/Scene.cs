using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Family;
using EdgeEstimator.Tests.Logs;

namespace EdgeEstimator.Tests.Adaptive;

/// <summary>Models of the adaptive estimator, and simulated logs of a ranger with 3 mm of noise at 50 Hz.</summary>
internal static class Scene
{
    /// <summary>A model that gives the period and these keys alone.</summary>
    public static Model Adaptive(params string[] keys) =>
        Model.Parse(string.Join('\n', ["period = \"20 ms\"", "estimator.kind = \"adaptive\"", .. keys]));

    public static Motion Of(TargetMotion motion, string faults, int rows = 4000, int seed = 1)
    {
        var random = new Random(seed);
        Design.Models.ModelDefinition hand = Examples.Load("hand").Definition;
        var sensor = new SimulatedSensor(
            hand,
            SimulatedPlant.Moving(motion, hand, random),
            Faults.Parse(faults),
            random
        );
        double[] truth = new double[rows],
            readings = new double[rows],
            reading = new double[1];
        for (int row = 0; row < rows; row++)
        {
            sensor.Next(reading);
            (truth[row], readings[row]) = (sensor.Signal[0], reading[0]);
        }

        return new Motion([.. Enumerable.Repeat(Motion.Period, rows)], truth, readings);
    }
}
