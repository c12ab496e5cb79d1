using EdgeEstimator.Design;
using EdgeEstimator.Devices.Hil;
using EdgeEstimator.Hil;
using EdgeEstimator.Tests.Support;
using EdgeEstimator.Translation;

namespace EdgeEstimator.Tests.Translation;

/// <summary>Holds a header, compiled, against the estimator that the tool runs.</summary>
internal static class Trials
{
    private static readonly Dictionary<string, string> Others = new()
    {
        ["filled-gaps"] = """
            period = "20 ms"
            plant = { kind = "constant-velocity", noise = 100 }
            sensor = { noise = 3, failure_codes = [0, 8190] }
            estimator = { gaps = "mlpc", window = 40 }
            """,
        ["drifting"] = """
            period = "50 ms"
            sensor = { noise = 2, drift = 5, drift_time = "1 s", burst_drift = 20, range = [0, 4000] }
            estimator = { kind = "adaptive", jump_readings = 5000 }
            """,
        ["aided"] = """
            period = "20 ms"
            sensor = { noise = 3, delay = "60 ms", failure_codes = [8190] }
            sensor2 = { noise = 9, period = "100 ms", failure_codes = [0, 1] }
            rate.noise = 20
            acceleration.noise = 50
            """,
        ["gliding"] = """
            period = "100 ms"
            plant = { kind = "discrete", A = [[1, 0.1], [0, 1]], G = [[0], [1]], noise_scale = [0.001] }
            sensor = { C = [[1, 0]], noise_scale = [1] }
            estimator = { kind = "cauchy", window = 3 }
            """,
    };

    /// <summary>The examples, and models for what those leave out.</summary>
    public static TheoryData<string> EveryModel => [.. Model.ExampleNames.Concat(Others.Keys)];

    public static Model ModelOf(string name) => Model.Parse(Others.GetValueOrDefault(name) ?? Model.ExampleText(name));

    public static void SkipWithoutGcc() =>
        Skip.IfNot(
            OperatingSystem.IsLinux()
                && Environment
                    .GetEnvironmentVariable("PATH")!
                    .Split(':')
                    .Any(folder => File.Exists(Path.Combine(folder, "g++"))),
            "This test needs gcc and g++ on Linux."
        );

    public static void SkipWithoutChips() =>
        Skip.IfNot(
            Environment.GetEnvironmentVariable("CHIPS") == "1",
            "This test needs cross compilers and emulators, and takes minutes. .ci/chips installs them and runs it."
        );

    public static string Header(Model model, bool inDoubles) => new CHeader(model, CProgram.Name, inDoubles).Text;

    /// <summary>A simulated sensor with its usual faults. Each sample is its readings and then its inputs.</summary>
    public static double[][] Samples(Model model, int count, int seed = 1) =>
        [
            .. HilSamples
                .Simulated(new SimulatedWorld(model, new SimulationOptions { Seed = seed }))
                .Take(count)
                .Select(sample => (double[])[.. sample.Readings, .. sample.Inputs]),
        ];

    /// <summary>What a board in floats can be given, so that both sides start from the same readings.</summary>
    public static double[][] AsFloats(double[][] samples) =>
        [.. samples.Select(sample => Array.ConvertAll(sample, value => (double)(float)value))];

    /// <summary>The same with absurd values, silences and freezes among them.</summary>
    public static double[][] Spoilt(double[][] samples, int seed)
    {
        double[] oddities =
        [
            double.NaN,
            double.PositiveInfinity,
            -1e308,
            3e38,
            1e29,
            -1e19,
            9e9,
            -9e9,
            1e7,
            0,
            1e-30,
            1e-42,
            5e-324,
        ];
        var random = new Random(seed);
        double Odd() => oddities[random.Next(oddities.Length)];
        for (int at = random.Next(60); at < samples.Length; at += random.Next(120))
        {
            (double odd, int kind, int channel) = (Odd(), random.Next(4), random.Next(samples[0].Length));
            for (int end = Math.Min(at + (random.Next(2) == 0 ? 1 : random.Next(100)), samples.Length); at < end; at++)
            {
                double[] before = samples[Math.Max(at - 1, 0)];
                samples[at] =
                    kind == 0 ? [.. before]
                    : kind == 1 ? Array.ConvertAll(before, _ => odd)
                    : samples[at];
                samples[at][channel] =
                    kind < 2 ? samples[at][channel]
                    : kind == 2 ? odd
                    : Odd();
            }
        }

        return samples;
    }

    public static Answer[] OnDotNet(Model model, IEnumerable<double[]> samples)
    {
        (Estimator estimator, int channels) = (model.CreateEstimator(), model.Info.ChannelCount);
        return
        [
            .. samples.Select(sample => Answer.Of(estimator.Update(sample[..channels], sample[channels..]), estimator)),
        ];
    }

    public static void AssertSame(IEnumerable<Answer> expected, IEnumerable<Answer> actual) =>
        Assert.Equal(expected.Select(Numbers), actual.Select(Numbers));

    /// <summary>The share of samples that lie beyond the tolerance which hil states.</summary>
    public static double ShareApart(IEnumerable<Answer> inDoubles, IEnumerable<Answer> inFloats) =>
        inDoubles
            .Zip(inFloats, (exact, rounded) =>
                exact.Outcome == rounded.Outcome
                && exact
                    .Results.Index()
                    .All(result =>
                        FloatTolerance.Admits(
                            rounded.Results[result.Index],
                            result.Item,
                            exact.Results[result.Index & ~1],
                            exact.Results[result.Index | 1]
                        )
                    )
            )
            .Average(agrees => agrees ? 0.0 : 1);

    private static string Numbers(Answer answer) =>
        $"{answer.Outcome}: {string.Join(' ', answer.Results.Select(result => result == 0 ? 0 : result))}";
}
