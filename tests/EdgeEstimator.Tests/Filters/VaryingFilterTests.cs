using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Tests.Family;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Filters;

/// <summary>Filters whose matrices change between samples.</summary>
public sealed class VaryingFilterTests
{
    private const string Plant = """
        period = "20 ms"
        [plant]
        kind = "discrete"
        A = [[0.8, 0.3], [-0.2, 0.7]]
        B = [[0], [1]]
        Q = [[0.02, 0.005], [0.005, 0.04]]
        x0 = [1, -1]
        P0 = [[0.3, 0.1], [0.1, 0.2]]
        [sensor]
        C = [[1, 0], [0.5, 1]]
        R = [[0.05, 0.01], [0.01, 0.03]]
        """;

    /// <summary>Gives a filter other matrices before each sample, by arithmetic that nanoCLR has too.</summary>
    private const string ChangingSource = """
        public sealed class Changing : EdgeEstimator.Estimator
        {
            private readonly EdgeEstimator.Design.VaryingFilter _filter;
            private readonly bool _mayFail;
            private readonly double[] _a = { 0.8, 0.3, -0.2, 0.7 }, _c = { 1, 0, 0.5, 1 }, _r = { 0.05, 0.01, 0.01, 0.03 }, _success = { 0.9, 0.9 };
            private int _step;

            public Changing(EdgeEstimator.Design.VaryingFilter filter, bool mayFail) : base(filter.Info) { _filter = filter; _mayFail = mayFail; }

            public override bool IsStale => _filter.IsStale;
            public override double State(int index) => _filter.State(index);
            public override double Deviation(int index) => _filter.Deviation(index);
            public override void Reset() => _filter.Reset();

            public override EdgeEstimator.SampleStatus Update(double[] readings, double[]? inputs)
            {
                _step++;
                _a[1] = 0.05 * (_step % 7);
                _c[2] = 0.4 + (0.05 * (_step % 5));
                _r[0] = 0.04 + (0.01 * (_step % 3));
                _success[1] = 0.6 + (0.1 * (_step % 4));
                _filter.SetPlant(_a, null, null);
                _filter.SetSensor(_c, _r);
                if (_mayFail) _filter.SetSuccess(_success);
                return _filter.Update(readings, inputs);
            }
        }
        """;

    private static readonly string[] NanoSources =
    [
        "global using System;\n" + ChangingSource,
        File.ReadAllText(Repository.PathOf("src/EdgeEstimator.Design/VaryingFilter.cs")),
        File.ReadAllText(Repository.PathOf("src/EdgeEstimator.Design/Estimating/Linear/RandomSensor.cs")),
        File.ReadAllText(Repository.PathOf("src/EdgeEstimator.Design/Estimating/Linear/RestartGuide.cs")),
        .. GeneralFilterSource.Files,
    ];

    /// <summary>
    /// The answer is Hounkpevi and Yaz's recursion in plain matrices, which is Kalman's when no reading fails.
    /// </summary>
    [Theory]
    [InlineData("kalman", 0)]
    [InlineData("robust", 0)]
    [InlineData("scoo", 1)]
    [InlineData("scoo", 2)]
    public void It_is_the_best_linear_estimate_under_matrices_that_change_at_every_step(string kind, int chances)
    {
        Model model = ModelOf(kind);
        (_, Design.Models.Plant plant, Design.Models.Sensor sensor, _) = model.Definition;
        VaryingFilter filter = model.CreateVaryingFilter();
        var random = new Random(1);
        (Vector<double> x, Matrix<double> p) = (plant.X0!, plant.P0!);
        (Vector<double> mean, Matrix<double> spread) = (x, p);
        for (int k = 0; k < 200; k++)
        {
            Matrix<double> c = sensor.C + (0.3 * Math.Cos(k)),
                r = sensor.R * (1 + (k % 3));
            double[] success = [.. Enumerable.Range(0, chances).Select(_ => 0.5 + (0.5 * random.NextDouble()))];
            double Chance(int channel) => chances == 0 ? 1 : success[channel % chances];
            filter.SetSensor(c.ToRowMajorArray(), r.ToRowMajorArray());
            if (chances > 0)
            {
                filter.SetSuccess(success);
            }

            Matrix<double> signal = c * (spread + mean.OuterProduct(mean)) * c.Transpose();
            Matrix<double> failures = signal.MapIndexed(
                (i, j, value) => i == j || chances == 1 ? Chance(i) * (1 - Chance(i)) * value : 0
            );
            Matrix<double> view = c.MapIndexed((i, _, value) => Chance(i) * value);
            Vector<double> readings = (view * x).Map(value => value + Normal.Sample(random, 0, 0.2), Zeros.Include);
            double[] input = [random.NextDouble() - 0.5];
            bool isLost = k % 11 == 5;
            Assert.Equal(
                isLost ? SampleStatus.Missing : SampleStatus.Ok,
                filter.Update(isLost ? [double.NaN, double.NaN] : [.. readings], input)
            );
            if (!isLost)
            {
                Matrix<double> gain = p * view.Transpose() * ((view * p * view.Transpose()) + failures + r).Inverse();
                (x, p) = (x + (gain * (readings - (view * x))), p - (gain * view * p));
            }

            Examples.AssertClose([.. x, .. p.Diagonal().PointwiseSqrt()], filter.Results(), 1e-9);

            Matrix<double> a = plant.Step.A * (1 + (0.2 * Math.Sin(k))),
                b = plant.Step.B * (k % 4),
                q = plant.Step.Q * (1 + (k % 2));
            filter.SetPlant(a.ToRowMajorArray(), b.ToRowMajorArray(), q.ToRowMajorArray());
            Vector<double> push = b * CreateVector.Dense(input);
            (x, p) = ((a * x) + push, (a * p * a.Transpose()) + q);
            (mean, spread) = ((a * mean) + push, (a * spread * a.Transpose()) + q);
        }
    }

    [Theory]
    [InlineData("kalman")]
    [InlineData("robust")]
    [InlineData("scoo")]
    public void New_matrices_allocate_nothing_and_a_reset_brings_back_the_models(string kind)
    {
        Model model = ModelOf(kind);
        VaryingFilter filter = model.CreateVaryingFilter();
        Estimator changing = Changing(filter, kind),
            plain = model.CreateEstimator();
        (double[] Readings, double[] Inputs)[] samples = Examples.Samples(model, 300, loss: 0.1);
        changing.Update(samples[0].Readings, samples[0].Inputs);
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach ((double[] readings, double[] inputs) in samples)
        {
            changing.Update(readings, inputs);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        filter.Reset();
        Assert.All(samples, sample =>
        {
            Assert.Equal(plain.Update(sample.Readings, sample.Inputs), filter.Update(sample.Readings, sample.Inputs));
            Examples.AssertClose(plain.Results(), filter.Results(), 1e-9);
        });
    }

    [Fact]
    public void On_nanoFramework_only_a_refusal_allocates()
    {
        using var inspector = new AllocationInspector(NanoClr.Compile(NanoSources));
        Assert.All(inspector.FindAllocations("Estimator.Update"), finding =>
            Assert.Matches(@"^\S+ \S+::Refuse", finding)
        );
        Assert.Contains(inspector.Reached, method => method.Contains("RandomSensor::Write", StringComparison.Ordinal));
    }

    [SkippableTheory]
    [InlineData("kalman")]
    [InlineData("robust")]
    [InlineData("scoo")]
    public void On_nanoCLR_it_gives_the_hosts_bits(string kind)
    {
        NanoClr.SkipUnlessInstalled();
        Model model = ModelOf(kind);
        string sensor =
            kind == "scoo"
                ? "new EdgeEstimator.Design.Estimating.Linear.RandomSensor(2, new double[] { 1, 0, 0.5, 1 }, new double[0], new double[] { 0.8 }, EdgeEstimator.Maths.PortableMath.Sqrt)"
                : "null";
        NanoComparison.AssertSameBits(
            Changing(model.CreateVaryingFilter(), kind),
            $"new Changing(new EdgeEstimator.Design.VaryingFilter({GeneralFilterSource.SystemOf(model)}, {sensor}), {CodeWriter.Literal(kind == "scoo")})",
            Examples.Samples(model, 70, loss: 0.15),
            NanoSources
        );
    }

    [Fact]
    public void Robust_still_rejects_a_spike_when_the_period_changes()
    {
        VaryingFilter filter = Examples.Load("demo").CreateVaryingFilter();
        var random = new Random(1);
        double position = 300;
        for (int k = 0; k < 200; k++)
        {
            double period = 0.01 + (0.02 * random.NextDouble());
            filter.SetPlant([1, period, 0, 1], null, null);
            position += 100 * period;
            Assert.Equal(
                k == 150 ? SampleStatus.Rejected : SampleStatus.Ok,
                filter.Update(k == 150 ? 1500 : position + random.NextDouble())
            );
        }

        Assert.Equal(100, filter.State(1), 10.0);
    }

    [Theory]
    [InlineData(0.02, 0.01)]
    [InlineData(0.02, -1)]
    [InlineData(0.5, 10)]
    public void Robust_follows_a_jump_as_a_model_written_with_the_new_matrices_does(double period, double gain)
    {
        static Model Written(double period, double gain) =>
            Model.Parse(
                FormattableString.Invariant(
                    $$"""
                    period = "20 ms"
                    plant = { kind = "discrete", A = [[1, {{period}}], [0, 1]], Q = [[0, 0], [0, 1]], x0 = [0, 0], P0 = [[1e9, 0], [0, 100]] }
                    sensor = { C = [[{{gain}}, 0], [0, 1]], R = [[1, 0], [0, 1e6]] }
                    estimator.gains = "online"
                    """
                )
            );
        VaryingFilter filter = Written(0.02, 1).CreateVaryingFilter();
        Estimator plain = Written(period, gain).CreateEstimator();
        filter.SetPlant([1, period, 0, 1], null, null);
        filter.SetSensor([gain, 0, 0, 1], null);
        var random = new Random(1);
        List<SampleStatus> statuses = [];
        for (int k = 0; k < 400; k++)
        {
            double[] readings = [Normal.Sample(random, k < 200 ? 500 : 700 + (5 * k), 1), double.NaN];
            statuses.Add(filter.Update(readings, null));
            Assert.Equal(plain.Update(readings, null), statuses[^1]);
            Examples.AssertClose(plain.Results(), filter.Results(), 1e-7);
        }

        Assert.Contains(SampleStatus.Reset, statuses);
    }

    [Theory]
    [InlineData(1, 1, 1, 1, true)]
    [InlineData(0, 0, 0, 4, true)]
    [InlineData(1e-20, 0.9, 0.9, 1e20, true)]
    [InlineData(1, 5, 5, 1, false)]
    [InlineData(1, 0, 0.9, 1, false)]
    [InlineData(0, 0.1, 0.1, 4, false)]
    public void Only_a_covariance_is_taken_for_one(
        double first,
        double above,
        double below,
        double second,
        bool isOne
    ) =>
        Assert.Equal(
            isOne,
            Record.Exception(() =>
                ModelOf("kalman").CreateVaryingFilter().SetPlant(null, null, [first, above, below, second])
            )
                is not ArgumentException
        );

    [Fact]
    public void A_bad_matrix_is_refused_and_changes_nothing()
    {
        VaryingFilter filter = ModelOf("scoo").CreateVaryingFilter(),
            spared = ModelOf("scoo").CreateVaryingFilter();
        Assert.Contains(
            "q must hold 4",
            Assert.Throws<ArgumentException>(() => filter.SetPlant([0, 0, 0, 0], null, [1])).Message
        );
        Assert.Throws<ArgumentException>(() => filter.SetSensor([0, 0, 0, double.NaN], null));
        Assert.Throws<ArgumentException>(() => filter.SetSensor([0, 0, 0, 0], [1, 0, 0, -1]));
        Assert.Throws<ArgumentException>(() => filter.SetSuccess([0.5, 1.5]));
        Assert.Throws<InvalidOperationException>(() => ModelOf("kalman").CreateVaryingFilter().SetSuccess([0.5]));
        Assert.Throws<InputException>(() => Examples.Load("pendulum").CreateVaryingFilter());
        for (int k = 0; k < 3; k++)
        {
            Assert.Equal(spared.Update([k, 1], null), filter.Update([k, 1], null));
            Assert.Equal(spared.Results(), filter.Results());
        }
    }

    private static Model ModelOf(string kind) =>
        Model.Parse(
            $"{Plant}\n{(kind == "scoo" ? "success = 0.8" : "")}\n[estimator]\nkind = \"{kind}\"\ngains = \"online\""
        );

    private static Estimator Changing(VaryingFilter filter, string kind) =>
        (Estimator)
            Activator.CreateInstance(
                GeneratedCode.Load([ChangingSource], typeof(Model)).GetType("Changing")!,
                filter,
                kind == "scoo"
            )!;
}
