using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Support;
using Xunit.Abstractions;

namespace EdgeEstimator.Tests.Family;

/// <summary>What every estimator beyond the linear filters must do alike.</summary>
public sealed class CitizenTests(ITestOutputHelper output)
{
    private const string EveryFunction = """
        period = "20 ms"
        [plant]
        kind = "nonlinear"
        states = ["a", "b", "c"]
        inputs = ["u"]
        f = ["0.5 * tanh(a) + 0.1 * b / (2 + cos(c)) + u", "a", "if(0 < c <= 1 or b == 2, exp(-c), 0.3 * atan2(c, 1 + a^2)) + 0.1 * min(b, 1) - 0.01 * (1 + b^2)^0.7"]
        Q = [[0.01, 0, 0.002], [0, 0, 0], [0.002, 0, 0.02]]
        x0 = [0.1, 0.2, 0.3]
        P0 = [[0.1, 0.02, 0], [0.02, 0.1, 0], [0, 0, 0.1]]
        [sensor]
        h = ["hypot(a + 3, b)", "log(4 + c) + sinh(0.1 * a) + asin(0.5 * sin(b))", "c - tan(0.1 * b)"]
        R = [[0.01, 0.004, 0.001], [0.004, 0.02, -0.003], [0.001, -0.003, 0.01]]
        [estimator]
        """;

    private const string EveryAdaptiveKey = """
        period = "20 ms"
        plant = { noise = 100, sudden_noise = 900, rest_noise = 0.1, rest_time = "2 s" }
        sensor = { noise = 2, drift = 1, burst_drift = 9, drift_time = "0.1 s", wrap = 360, range = [-180, 180], fails_to_zero = false, detect_stuck = false }
        estimator = { kind = "adaptive", gate = 6, jump_readings = 3 }
        """;

    private static readonly Dictionary<string, Func<Model>> Models = new()
    {
        ["adaptive"] = () => Examples.Load("hand", "noise = \"3 mm\" => "),
        ["adaptive with every key"] = () => Model.Parse(EveryAdaptiveKey),
        ["tilt"] = () => Examples.Load("imu"),
        ["tilt with every key"] = () =>
            Model.Parse(
                """
                period = "10 ms"
                sensor.detect_stuck = false
                accelerometer = { unit = "g", counts = 2048, level_error = 1 }
                gyro = { unit = "deg/s", counts = 16.4, axes = ["y", "-x", "z"] }
                """
            ),
        ["fixes on the globe"] = () => Examples.Load("gps"),
        ["fixes with a height"] = () => Model.Parse("period = \"20 ms\"\nposition.axes = [\"x\", \"y\", \"z\"]"),
        ["ranges"] = () => Examples.Load("uwb"),
        ["ranges with a height"] = () =>
            Examples.Load(
                "uwb",
                "[[0, 0], [6, 0], [6, 4], [0, 4]] => [[0, 0, 0], [6, 0, 3], [6, 4, 0], [0, 4, 3]]\noffsets = [0.1, 0.2, 0, -0.1]\nfactor = 1.05"
            ),
        ["coo"] = () => Examples.Load("pendulum"),
        ["coo with every function"] = () => Model.Parse(EveryFunction + "\ngate = 2"),
        ["coo as published"] = () => Model.Parse(EveryFunction + "\nlinearize = \"predicted\"\noutput = \"predicted\""),
        ["coo diverging"] = () => Examples.Load("quadratic-map", "\"coo\" => \"coo\"\nlinearize = \"predicted\""),
        ["mlpc over kalman"] = () => Examples.Load("vibration"),
        ["mlpc over robust"] = () => Examples.Load("vibration", "kalman => robust"),
        ["mlpc over scoo"] = () =>
            Examples.Load("scoo-failing-sensor", "\"scoo\" => \"scoo\"\ngaps = \"mlpc\"\nwindow = 32"),
        ["joint"] = () => Examples.Load("pushed-cart"),
        ["joint without a prior"] = () =>
            Examples.Load("pushed-cart", "d_variance = [25] => ", "[[0], [1], [0]] => [[1], [0], [0]]"),
        ["joint with a slow push"] = () =>
            Examples.Load("pushed-cart", "d_variance = [25] => d_variance = [25]\nd_time = [0.5]"),
        ["cauchy, a moving target"] = () => CauchyMotionTests.Target(0.005, 2),
        ["cauchy, one state"] = () => Examples.Load("cauchy-level"),
        ["cauchy, two states"] = () => Examples.Load("cauchy-cart"),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Emitted_code_gives_the_same_bits_and_a_reset_forgets_everything(string name)
    {
        Model model = Models[name]();
        Estimator general = model.CreateEstimator(),
            emitted = GeneratedCode.Create(model);
        Array.ForEach(Examples.Samples(model, 70, loss: 0.2, seed: 2), sample =>
            general.Update(sample.Readings, sample.Inputs)
        );
        general.Reset();

        Assert.True(general.IsStale);
        foreach ((double[] readings, double[] inputs) in Examples.Samples(model, 400, loss: 0.25))
        {
            Assert.Equal(general.Update(readings, inputs), emitted.Update(readings, inputs));
            Assert.Equal(general.Results(), emitted.Results());
            Assert.Equal((general.HasFault, general.IsStale), (emitted.HasFault, emitted.IsStale));
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void Emitted_code_on_nanoCLR_gives_the_hosts_bits(string name)
    {
        NanoClr.SkipUnlessInstalled();
        Model model = Models[name]();
        (double[] Readings, double[] Inputs)[] samples = Examples.Samples(model, 70, loss: 0.15);
        (samples[50].Readings[0], samples[54].Readings[0], samples[58].Readings[0], samples[59].Readings[0]) = (
            1e29,
            double.PositiveInfinity,
            0,
            0
        );
        NanoComparison.AssertSameBits(
            model.CreateEstimator(),
            $"new {SourceFile.Namespace}.TestFilter()",
            samples,
            SourceFile.Emit(model, "TestFilter")
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_long_outage_is_stale_and_wild_readings_are_got_over(string name)
    {
        Model model = Models[name]();
        Estimator estimator = model.CreateEstimator(),
            spared = model.CreateEstimator();
        double[] wild = [1e29, -1e29, 1e15, 0, double.NaN, double.NegativeInfinity, 1e300, 1e-300];
        foreach ((int k, (double[] readings, double[] inputs)) in Examples.Samples(model, 4000).Index())
        {
            SampleStatus status = estimator.Update(
                [
                    .. readings.Select(reading =>
                        k is >= 100 and < 140 ? wild[k * 5 % wild.Length]
                        : k is >= 200 and < 1200 ? double.NaN
                        : reading
                    ),
                ],
                inputs
            );
            spared.Update(readings, inputs);
            Assert.True(k != 1199 || (estimator.IsStale && status == SampleStatus.Missing));
        }

        Assert.False(estimator.IsStale);
        if (name != "coo diverging")
        {
            Assert.Equal(spared.State(0), estimator.State(0), 2 * spared.Deviation(0));
        }
    }

    [Theory]
    [InlineData("coo", 50_000)]
    [InlineData("mlpc over kalman", 50_000)]
    [InlineData("mlpc over robust", 20_000)]
    [InlineData("joint", 20_000)]
    [InlineData("cauchy, one state", 50_000)]
    [InlineData("cauchy, two states", 10_000)]
    public void A_long_run_stays_finite_honest_and_free_of_allocation(string name, long ticks)
    {
        // Only robust claims to see through false readings.
        Model model = Models[name]();
        Soak soak = Soak.Run(
            model,
            name.EndsWith("robust", StringComparison.Ordinal)
                ? Faults.Mixed
                : new Faults { Loss = 0.1, Outages = 0.05 },
            Soak.IsFull ? 1_000_000 : ticks
        );
        double[] coverage =
        [
            .. Enumerable.Range(0, model.Definition.Plant.StateCount + (name == "joint" ? 1 : 0)).Select(soak.Coverage),
        ];
        output.WriteLine(
            $"{name}: {soak.Counters.Ticks} ticks, {soak.Counters.Count(SampleStatus.Reset)} resets, within two deviations {string.Join(", ", coverage.Select(share => $"{share:P2}"))}"
        );

        Assert.Equal(0, soak.TicksWithoutState);
        Assert.InRange(
            soak.TicksWithoutDeviation,
            0,
            name.StartsWith("cauchy", StringComparison.Ordinal) ? soak.Counters.Count(SampleStatus.Missing) : 0
        );
        Assert.All(coverage, share => Assert.InRange(share, 0.93, 0.97));
    }

    [Theory]
    [InlineData("coo", 50_000)]
    [InlineData("mlpc over kalman", 20_000)]
    [InlineData("joint", 10_000)]
    [InlineData("cauchy, one state", 50_000)]
    [InlineData("cauchy, two states", 10_000)]
    public void A_long_run_of_false_readings_leaves_only_the_documented_blanks(string name, long ticks)
    {
        Soak soak = Soak.Run(Models[name](), Faults.Mixed, Soak.IsFull ? 1_000_000 : ticks);
        output.WriteLine(
            $"{name}, every fault: {soak.Counters.Ticks} ticks, {soak.Counters.Count(SampleStatus.Reset)} resets, {soak.TicksWithoutState} without a state, within two deviations {soak.Coverage(0):P2}"
        );

        // coo hides its estimate while false readings make it look diverged.
        Assert.InRange(soak.TicksWithoutState, 0, name == "coo" ? soak.Counters.Ticks / 5 : 0);
        Assert.InRange(
            soak.TicksWithoutDeviation - soak.TicksWithoutState,
            0,
            name.StartsWith("cauchy", StringComparison.Ordinal) ? soak.Counters.Count(SampleStatus.Missing) : 0
        );
    }
}
