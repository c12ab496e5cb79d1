using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Family;

/// <summary>The example models, variations on them, and samples to feed them.</summary>
internal static class Examples
{
    /// <summary>An example, with each "old => new" applied to its text.</summary>
    public static Model Load(string name, params string[] edits) =>
        Model.Parse(edits.Aggregate(File.ReadAllText(Repository.PathOf($"docs/examples/{name}.toml")), (text, edit) =>
            {
                string[] sides = edit.Split(" => ");
                Assert.Contains(sides[0], text);
                return text.Replace(sides[0], sides[1]);
            }));

    /// <summary>Readings of the modelled plant under random inputs, each channel lost on its own.</summary>
    public static (double[] Readings, double[] Inputs)[] Samples(Model model, int count, double loss = 0, int seed = 1)
    {
        var random = new Random(seed);
        var sensor = SimulatedSensor.Of(
            model.Definition,
            SimulatedPlant.AsModelled(model.Definition, random),
            Faults.None,
            random
        );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    var readings = new double[model.Info.ChannelCount];
                    sensor.Next(readings);
                    sensor.Inputs.Select(_ => random.NextDouble() - 0.5).ToArray().CopyTo(sensor.Inputs, 0);
                    return (
                        readings.Select(reading => random.NextDouble() < loss ? double.NaN : reading).ToArray(),
                        sensor.Inputs.ToArray()
                    );
                }),
        ];
    }

    /// <summary>Every state, and then every deviation.</summary>
    public static double[] Results(this Estimator estimator) =>
        [
            .. Enumerable.Range(0, estimator.Info.StateCount).Select(estimator.State),
            .. Enumerable.Range(0, estimator.Info.StateCount).Select(estimator.Deviation),
        ];

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair =>
            Assert.Equal(pair.First, pair.Second, double.IsNaN(pair.First) ? 0 : tolerance * (1 + Math.Abs(pair.First)))
        );
    }
}
