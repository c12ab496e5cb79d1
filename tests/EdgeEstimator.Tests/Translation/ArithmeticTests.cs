using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Hil;
using EdgeEstimator.Tests.Support;
using EdgeEstimator.Translation;
using Xunit.Abstractions;

namespace EdgeEstimator.Tests.Translation;

/// <summary>Every estimator, compiled for this machine under the sanitizers.</summary>
public sealed class ArithmeticTests(ITestOutputHelper output)
{
    [SkippableTheory]
    [MemberData(nameof(Trials.EveryModel), MemberType = typeof(Trials))]
    public void Doubles_give_the_same_bits_as_dotnet_whatever_comes_in(string name)
    {
        Trials.SkipWithoutChips();
        Model model = Trials.ModelOf(name);
        double[][] samples = [.. Trials.Samples(model, 500), .. Trials.Spoilt(Trials.Samples(model, 2500, seed: 2), 1)];
        using var program = new CProgram(
            Trials.Header(model, inDoubles: true),
            Machine.Sanitized,
            "steps.c",
            "-O2",
            "-march=native",
            "-ffp-contract=fast"
        );
        Trials.AssertSame(Trials.OnDotNet(model, samples), program.Steps(samples, model.Info.StateCount));
    }

    [SkippableTheory]
    [MemberData(nameof(Trials.EveryModel), MemberType = typeof(Trials))]
    public void Floats_follow_doubles_unless_design_warns_and_no_reading_breaks_them(string name)
    {
        Trials.SkipWithoutChips();
        Model model = Trials.ModelOf(name);
        var header = new CHeader(model, CProgram.Name);
        using var program = new CProgram(header.Text, Machine.Sanitized);
        double apart = Enumerable
            .Range(1, 5)
            .Select(seed => Trials.AsFloats(Trials.Samples(model, 1000, seed)))
            .Average(samples =>
                Trials.ShareApart(Trials.OnDotNet(model, samples), program.Steps(samples, model.Info.StateCount))
            );
        output.WriteLine($"{name}: {apart:P2} apart, {header.Warnings.Count} warnings");
        Assert.Equal(header.Warnings.Count > 0, apart > FloatTolerance.OfSamples);

        Gen.Int.Check(10, seed =>
            AssertSound(
                model,
                program.Steps(Trials.Spoilt(Trials.Samples(model, 1000, seed), seed), model.Info.StateCount)
            )
        );
    }

    [SkippableFact]
    public void Random_linear_models_give_the_same_bits_in_doubles_and_no_NaN_in_floats()
    {
        Trials.SkipWithoutChips();
        Gen.Int[0, 1 << 20]
            .Check(25, seed =>
            {
                Model model = RandomModels.Draw(seed);
                double[][] samples =
                [
                    .. RandomModels
                        .Samples(model, seed, 600)
                        .Select(sample => (double[])[.. sample.Readings, .. sample.Inputs]),
                ];
                using CProgram doubles = new(Trials.Header(model, inDoubles: true), Machine.Host),
                    floats = new(Trials.Header(model, inDoubles: false), Machine.Sanitized);
                Trials.AssertSame(Trials.OnDotNet(model, samples), doubles.Steps(samples, model.Info.StateCount));
                AssertSound(model, floats.Steps(samples, model.Info.StateCount));
            });
    }

    [SkippableTheory]
    [InlineData("demo")]
    [InlineData("as5600")]
    [InlineData("hand")]
    [InlineData("untuned")]
    [InlineData("imu")]
    [InlineData("mpu6050")]
    [InlineData("two-rangers")]
    [InlineData("gps")]
    [InlineData("uwb")]
    public void Floats_still_follow_doubles_after_hours(string name)
    {
        Trials.SkipWithoutChips();
        Model model = Model.Example(name);
        double[][] samples = Trials.AsFloats(Trials.Samples(model, Soak.IsFull ? 10_000_000 : 1_000_000));
        using var program = new CProgram(Trials.Header(model, inDoubles: false), Machine.Sanitized);
        (Answer[] exact, Answer[] rounded) = (
            Trials.OnDotNet(model, samples),
            program.Steps(samples, model.Info.StateCount)
        );
        AssertSound(model, rounded);
        output.WriteLine($"{name}: {Trials.ShareApart(exact, rounded):P3} apart");
        Assert.InRange(Trials.ShareApart(exact[^100_000..], rounded[^100_000..]), 0, FloatTolerance.OfSamples);
    }

    /// <summary>Some estimators say NaN by design: coo while it is flagged, joint of what it cannot know, and cauchy of its deviations.</summary>
    private static void AssertSound(Model model, Answer[] answers)
    {
        bool MayBeNaN(Answer answer, int at) =>
            model.EstimatorKind switch
            {
                EstimatorKind.Coo => (answer.Outcome & HilFrame.Fault) != 0,
                EstimatorKind.Joint => true,
                EstimatorKind.Cauchy => at % 2 == 1,
                _ => false,
            };
        int first = Array.FindIndex(answers, answer =>
            answer
                .Results.Index()
                .Any(result =>
                    !double.IsFinite(result.Item) && !(double.IsNaN(result.Item) && MayBeNaN(answer, result.Index))
                )
        );
        Assert.True(first < 0, $"Sample {first} gave {string.Join(' ', answers[Math.Max(first, 0)].Results)}.");
    }
}
