using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Nano;

public sealed class NanoResultTests
{
    /// <summary>The samples of every model include NaN, infinities, 1e308 and a subnormal number.</summary>
    [SkippableFact]
    public void General_and_generated_filters_give_the_bits_of_dotnet()
    {
        NanoClr.SkipUnlessInstalled();
        for (int seed = 1; seed <= (Soak.IsFull ? 100 : 6); seed++)
        {
            AssertSameBits(RandomModels.Draw(seed), seed, 400);
        }
    }

    [SkippableTheory]
    [InlineData("kalman", "0", "0")]
    [InlineData("scoo", "1", "0")]
    [InlineData("robust", "0", "1")]
    public void Zero_variances_divide_nothing_by_zero(string kind, string q, string r)
    {
        NanoClr.SkipUnlessInstalled();
        Model model = Model.Parse(
            $$"""
            period = "1 s"
            plant = { kind = "discrete", A = [[1, 1], [0, 1]], Q = [[0, 0], [0, {{q}}]], x0 = [0, 0], P0 = [[0, 0], [0, 0]] }
            sensor = { C = [[1, 0], [1, 0]], R = [[{{r}}, 0], [0, {{r}}]] }
            estimator.kind = "{{kind}}"
            """
        );
        AssertSameBits(model, 2, 200);
    }

    [SkippableFact]
    public void A_dense_model_of_eight_states_fits_and_a_larger_one_is_warned_of()
    {
        Model model = RandomModels.Draw(1, states: 8, channels: 6);
        Assert.False(SourceFile.MayOverflowNanoFramework(SourceFile.Emit(model, "TestFilter")));
        Assert.True(
            SourceFile.MayOverflowNanoFramework(
                SourceFile.Emit(RandomModels.Draw(1, states: 10, channels: 6), "TestFilter")
            )
        );
        NanoClr.SkipUnlessInstalled();
        AssertSameBits(model, 2, 40);
    }

    private static void AssertSameBits(Model model, int seed, int count)
    {
        (double[], double[])[] samples = [.. RandomModels.Samples(model, seed, count)];
        NanoComparison.AssertSameBits(
            model.CreateEstimator(),
            GeneralFilterSource.Of(model),
            samples,
            GeneralFilterSource.Files
        );
        NanoComparison.AssertSameBits(
            GeneratedCode.Create(model),
            $"new {SourceFile.Namespace}.TestFilter()",
            samples,
            SourceFile.Emit(model, "TestFilter")
        );
    }
}
