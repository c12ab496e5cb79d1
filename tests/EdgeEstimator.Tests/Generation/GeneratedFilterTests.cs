using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Generation;

public sealed class GeneratedFilterTests
{
    [Fact]
    public void Generated_and_general_filters_agree_on_random_models_and_faults() =>
        Gen.Int[0, 1_000_000].Check(60, seed => AssertAgreement(RandomModels.Draw(seed), seed));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void They_agree_at_the_size_limit(int seed) =>
        AssertAgreement(RandomModels.Draw(seed, states: 12, channels: 6), seed);

    [Theory]
    [InlineData("class", "int")]
    [InlineData("x", "X")]
    [InlineData("a_b", "aB")]
    [InlineData("Update", "TestFilter")]
    public void Awkward_state_names_compile_for_both_runtimes(string first, string second)
    {
        Model model = TwoStates(first, second);
        Assert.Equal(second, GeneratedCode.Create(model).Info.Name(1));
        Assert.NotEmpty(NanoClr.Compile([SourceFile.Emit(model, "TestFilter")]));
    }

    [Theory]
    [InlineData("a b")]
    [InlineData("x\\\"); evil(\\\"")]
    [InlineData("x\\n")]
    [InlineData("*/")]
    [InlineData("=1+1")]
    [InlineData("θ")]
    [InlineData("")]
    [InlineData("time")]
    [InlineData("x_sd")]
    public void Other_state_names_are_refused(string name) =>
        Assert.Contains(
            "plant.states",
            Assert.Throws<InputException>(() => TwoStates("x", name)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("out/my-arm.g.cs", "MyArmFilter")]
    [InlineData("DemoFilter.cs", "DemoFilter")]
    [InlineData("2d.cs", "Model2dFilter")]
    [InlineData("Estimator.cs", "EstimatorFilter")]
    [InlineData("θ.cs", "ModelFilter")]
    public void The_class_is_named_after_its_file(string path, string expected) =>
        Assert.Equal(expected, SourceFile.ClassNameFor(path));

    [Fact]
    public void Zeros_and_ones_are_folded_away_and_no_loop_is_left()
    {
        string source = SourceFile.Emit(TwoStates("position", "velocity"), "TestFilter");
        Assert.Contains("double p0 = _x0 + 0.5 * _x1;", source, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"[ (][01]\.0 \*|\* [01]\.0\b|\bfor \(|\bwhile \(", source);
    }

    private static Model TwoStates(string first, string second) =>
        Model.Parse(
            $$"""
            period = "1 s"
            plant = { kind = "discrete", states = ["{{first}}", "{{second}}"], A = [[1, 0.5], [0, 1]], Q = [[0, 0], [0, 2]] }
            sensor = { C = [[1, 0]], R = [[3]] }
            """
        );

    private static void AssertAgreement(Model model, int seed)
    {
        Estimator general = model.CreateEstimator(),
            generated = GeneratedCode.Create(model);
        Assert.Equal(general.Info.Fingerprint, generated.Info.Fingerprint);
        foreach ((int step, (double[] readings, double[] inputs)) in RandomModels.Samples(model, seed, 800).Index())
        {
            if (step == 650)
            {
                general.Reset();
                generated.Reset();
            }

            Assert.Equal(
                (step, general.Update(readings, inputs), general.IsStale),
                (step, generated.Update(readings, inputs), generated.IsStale)
            );
            for (int i = 0; i < model.Info.StateCount; i++)
            {
                // Equal outright, which is more than the 1e-12 that users are promised.
                Assert.True(double.IsFinite(general.State(i) + general.Deviation(i)), $"Step {step} is not finite.");
                Assert.Equal(
                    (step, general.State(i), general.Deviation(i)),
                    (step, generated.State(i), generated.Deviation(i))
                );
            }
        }
    }
}
