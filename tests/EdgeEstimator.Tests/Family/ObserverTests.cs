using System.Text.Json.Nodes;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Models.Expressions;
using EdgeEstimator.Maths;
using EdgeEstimator.Nonlinear;

namespace EdgeEstimator.Tests.Family;

public sealed class ObserverTests
{
    private const string Published = "\"coo\" => \"coo\"\nlinearize = \"predicted\"";

    private static readonly Dictionary<string, (Func<double, double> Ours, Func<double, double> Theirs)> Functions =
        new()
        {
            ["sin"] = (PortableMath.Sin, Math.Sin),
            ["cos"] = (PortableMath.Cos, Math.Cos),
            ["tan"] = (PortableMath.Tan, Math.Tan),
            ["asin"] = (PortableMath.Asin, Math.Asin),
            ["acos"] = (PortableMath.Acos, Math.Acos),
            ["atan"] = (PortableMath.Atan, Math.Atan),
            ["atan2"] = (y => PortableMath.Atan2(y, -0.7), y => Math.Atan2(y, -0.7)),
            ["sinh"] = (PortableMath.Sinh, Math.Sinh),
            ["cosh"] = (PortableMath.Cosh, Math.Cosh),
            ["tanh"] = (PortableMath.Tanh, Math.Tanh),
            ["exp"] = (PortableMath.Exp, Math.Exp),
            ["log"] = (PortableMath.Log, Math.Log),
            ["floor"] = (PortableMath.Floor, Math.Floor),
            ["root"] = (x => PortableMath.Pow(x, 0.3), x => Math.Pow(x, 0.3)),
            ["inverse"] = (x => PortableMath.Pow(x, -1), x => 1 / x),
        };

    public static TheoryData<string> FunctionNames => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(FunctionNames))]
    public void Portable_functions_agree_with_the_runtimes(string name)
    {
        (Func<double, double> ours, Func<double, double> theirs) = Functions[name];
        var random = new Random(1);
        foreach (
            double x in Enumerable
                .Range(0, 20_000)
                .Select(i => (i % 2 == 0 ? 1 : -1) * Math.Pow(10, (12 * random.NextDouble()) - 6))
                .Concat([0, 1, -1, double.NaN])
        )
        {
            double expected = theirs(x);
            Assert.Equal(expected, ours(x), double.IsFinite(expected) ? (4e-15 * Math.Abs(expected)) + 1e-320 : 0);
        }
    }

    [Theory]
    [InlineData("-x^2 + 2^3^2 - 2**-1", 511.01)]
    [InlineData("1 - 2 - x / 2 / 7 * 1e1", -1.5)]
    [InlineData("if(0 <= x < 0.5 or x > 0.6 and x != 1, 3, 4) + sign(-x) + (x == 0.7) + (x >= 1)", 3)]
    [InlineData("if(x > 0, x, 1 / (x - x) + sqrt(-x))", 0.7)]
    [InlineData("max(x, 2) + min(x, 2) + mod(-x, 1) + log10(100) + ln(e) + cos(pi)", 5)]
    public void Expressions_follow_the_usual_precedence(string text, double expected) =>
        Assert.Equal(expected, Function(text).At(0.7).Values[0], 1e-12);

    [Theory]
    [InlineData("sin(x) * cos(2 * x) / tan(x + 0.1)")]
    [InlineData("asin(x) - 2 * acos(x^2) + atan(3 * x) + atan2(x, 1 - x^3)")]
    [InlineData("sinh(x) * cosh(x) + tanh(x^-2) + exp(-x) * log(x)")]
    [InlineData("x^x + pow(2, x) + sqrt(x) + abs(0.2 - x) + floor(5 * x) + hypot(x, 2) + (x - 2)^20 / 1000")]
    [InlineData("if(x < 1, x^3, x) + min(x, 2 * x) - max(x, 0.1) / 3")]
    public void Derivatives_agree_with_differences(string text)
    {
        VectorFunction function = Function(text);
        Assert.Equal(
            (function.At(0.700001).Values[0] - function.At(0.699999).Values[0]) / 2e-6,
            function.At(0.7).Jacobian[0],
            1e-7
        );
    }

    [Theory]
    [InlineData("current")]
    [InlineData("predicted")]
    public void On_a_linear_plant_it_is_the_Kalman_filter(string reported)
    {
        string[] edits = ["window = 4000 => ", $"gaps = \"mlpc\" => gains = \"online\"\noutput = \"{reported}\""];
        Model linear = Examples.Load("two-carts", edits);
        Estimator kalman = linear.CreateEstimator(),
            observer = Examples.Load("two-carts", [.. edits, "kalman => coo"]).CreateEstimator();
        foreach ((double[] readings, double[] inputs) in Examples.Samples(linear, 300, loss: 0.2))
        {
            Assert.Equal(kalman.Update(readings, inputs), observer.Update(readings, inputs));
            Examples.AssertClose(kalman.Results(), observer.Results(), 1e-10);
        }
    }

    [Fact]
    public void A_plant_written_in_CSharp_gives_what_its_expressions_give()
    {
        Model model = Examples.Load("quadratic-map");
        Estimator parsed = model.CreateEstimator(),
            written = new CurrentOutputObserver(model.Info, new QuadraticMap(), [0], [0.1], [0.3], [1]);
        foreach ((double[] readings, _) in Examples.Samples(model, 50, loss: 0.1))
        {
            Assert.Equal(parsed.Update(readings, null), written.Update(readings, null));
            Assert.Equal(parsed.Results(), written.Results());
        }
    }

    [Fact]
    public void Divergence_is_flagged_and_hidden_and_the_observer_starts_again()
    {
        Model model = Examples.Load("quadratic-map", Published);
        Estimator estimator = model.CreateEstimator();
        var seen = new HashSet<(SampleStatus, bool)>();
        foreach ((double[] readings, _) in Examples.Samples(model, 2000))
        {
            seen.Add((estimator.Update(readings, null), estimator.HasFault));
            Assert.All(estimator.Results(), value => Assert.Equal(estimator.HasFault, double.IsNaN(value)));
            Assert.False(Math.Abs(estimator.State(0)) > 50);
        }

        Assert.Superset(
            new HashSet<(SampleStatus, bool)> { (SampleStatus.Ok, false), (SampleStatus.Reset, true) },
            seen
        );
    }

    [Fact]
    public void With_a_gate_a_spike_is_a_missing_sample()
    {
        Model model = Examples.Load("pendulum", "# gate => gate");
        Estimator struck = model.CreateEstimator(),
            spared = model.CreateEstimator();
        foreach ((int k, (double[] readings, _)) in Examples.Samples(model, 200).Index())
        {
            bool spike = k % 20 is 18 or 19;
            Assert.Equal(spike ? SampleStatus.Rejected : SampleStatus.Ok, struck.Update(spike ? k : readings[0]));
            spared.Update(spike ? double.NaN : readings[0]);
            Assert.Equal(spared.Results(), struck.Results());
        }
    }

    [Theory]
    [InlineData("tent-map", "x0 => x0", "II", 2.24, 2.24, 0.691)]
    [InlineData("tent-map", "0.9 * => 1 *", "II", 3, 3, 0.75)]
    [InlineData("skew-tent-map", "domain = [0.0, 1.0] => ", "II", 1.778, 5.25, 0.84)]
    [InlineData("tent-map", "0.9 * => 0.5 *", "III", 0, 0, 0)]
    [InlineData("tent-map", "0.9 * => 0.4 *", "I", 0, 0, 0)]
    public void The_design_gives_the_type_and_the_bounds(
        string example,
        string edit,
        string type,
        double least,
        double most,
        double mostCurrent
    )
    {
        JsonNode report = JsonNode.Parse(DesignReport.Of(Examples.Load(example, edit)).ToJson())!;
        Assert.Equal(type, (string?)report["type"]);
        Examples.AssertClose(
            [least, most, mostCurrent],
            [
                (double)report["predicted_variance_bounds"]![0]!,
                (double)report["predicted_variance_bounds"]![1]!,
                (double)report["variance_bounds"]![1]!,
            ],
            1e-3
        );
    }

    private static VectorFunction Function(string text)
    {
        var graph = new ExpressionGraph();
        return new VectorFunction(
            graph,
            [ExpressionParser.Parse(graph, text, new Dictionary<string, int> { ["x"] = graph.Variable(0) })],
            1
        );
    }

    private sealed class QuadraticMap : NonlinearPlant
    {
        public override void Advance(double[] state, double[] inputs, double[] nextState, double[] jacobian) =>
            (nextState[0], jacobian[0]) = ((state[0] * state[0]) - 2, 2 * state[0]);

        public override void Measure(double[] state, double[] readings, double[] jacobian) =>
            (readings[0], jacobian[0]) = (state[0], 1);
    }
}
