using EdgeEstimator.Tests.Support;
using EdgeEstimator.Translation.Reading;
using EdgeEstimator.Translation.Specialising;
using EdgeEstimator.Translation.Tree;
using EdgeEstimator.Translation.Writing;

namespace EdgeEstimator.Tests.Translation;

/// <summary>Constructs of C# one by one, in an estimator that is written for the purpose.</summary>
public sealed class ConstructTests
{
    [SkippableFact]
    public void Side_effects_within_an_expression_keep_the_order_of_CSharp()
    {
        Trials.SkipWithoutGcc();
        string source = Class(
            """
            double y = readings[0];
            _sum += Bump(y);
            _sum = Mix(_sum, Bump(1)) + Mix(Bump(2), _sum) / (_sum += 3);
            _ring[_at = (_at + 1) & 3] = _at + _ring[_at];
            y = (y *= 2) - (y += _ring[0]) * y;
            _sum = y < 0 && Mix(y, y = _sum) < y ? _sum * 0.5 : Unused(Bump(y), _sum) * 1e-3;
            """
        );
        double[][] samples = [.. Enumerable.Range(0, 30).Select(at => new[] { Math.Sin(at) })];
        Estimator estimator = new Source(source).Construct("N.Subject");
        using var program = new CProgram(Header(source), Machine.Host);
        Trials.AssertSame(
            samples.Select(sample => Answer.Of(estimator.Update(sample, null), estimator)),
            program.Steps(samples, 1)
        );
    }

    [Theory]
    [InlineData("_sum = (new double[2])[0];", "(9): this ArrayCreation has no form in C: new double[2]")]
    [InlineData("_sum = System.Math.Sqrt(_sum);", "Invocation has no form in C: System.Math.Sqrt(_sum)")]
    [InlineData("try { _sum = 1; } finally { }", "Try has no form")]
    [InlineData("_sum %= readings[0];", "_sum %= readings[0]")]
    [InlineData("_sum = (float)readings[0];", "(float)readings[0]")]
    [InlineData("_sum = _shared += readings[0];", "static field N.Subject._shared changes")]
    [InlineData("if (readings[0] < _sum--) { }", "_sum--")]
    [InlineData("if (readings[0] < (_sum += 1)) { Update(readings, inputs); }", "Subject.Update calls itself")]
    public void What_has_no_form_in_C_is_named(string statement, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<UntranslatableException>(() => Header(Class(statement))).Message,
            StringComparison.Ordinal
        );

    private static string Header(string source) =>
        new HeaderWriter(new Translated(source, "N.Subject", inFloats: false), CProgram.Name).Write([]);

    private static string Class(string statements) =>
        $$"""
            using EdgeEstimator;
            namespace N;
            public sealed class Subject() : Estimator(new ModelInfo(["x"], 1, 0, 1000, 1, new ReadingScreen(), 0))
            {
                private static double _shared;
                private double _sum; private int _at; private readonly double[] _ring = new double[4];
                public override SampleStatus Update(double[] readings, double[] inputs)
                {
                    {{statements}}
                    return SampleStatus.Ok;
                }
                private double Bump(double by) => _sum = (0.5 * _sum) + by;
                private static double Mix(double first, double second) => first - (2 * second);
                private static double Unused(double first, double second) => second;
                public override bool IsStale => false;
                public override double State(int index) => _sum;
                public override double Deviation(int index) => _ring[1];
                public override void Reset() => _sum = 0;
            }
            """;
}
