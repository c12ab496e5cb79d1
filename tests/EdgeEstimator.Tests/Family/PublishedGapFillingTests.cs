using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.Gaps;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Family;

/// <summary>Khan, Fekri and Gu's algorithm as they print it.</summary>
public sealed class PublishedGapFillingTests
{
    [Theory]
    [InlineData(64, 9, -1)]
    [InlineData(100, 40, -0.5)]
    [InlineData(300, 20, 0.3)]
    public void It_is_a_plain_filter_fed_with_the_solution_of_the_normal_equations(
        int window,
        int largestOrder,
        double correlation
    )
    {
        Model plain = Examples.Load("vibration", "mlpc => coast");
        Estimator published = new PublishedGapFiller(plain.CreateEstimator(), window, largestOrder, correlation),
            fed = plain.CreateEstimator();
        var random = new Random(1);
        List<double> history = [];
        for (int k = 0; k < 260; k++)
        {
            bool isLost = k is (>= 150 and < 165) or 200 or 202;
            double reading = isLost
                ? Predict([.. history.TakeLast(window)], largestOrder, correlation)
                : 30 + (50 * Math.Sin(0.3 * k)) + (20 * random.NextDouble());
            history.Add(reading);
            fed.Update(reading);
            Assert.Equal(
                isLost ? SampleStatus.Missing : SampleStatus.Ok,
                published.Update(isLost ? double.NaN : reading)
            );
            Examples.AssertClose(fed.Results(), published.Results(), 1e-6);
        }
    }

    [Fact]
    public void It_spares_the_measured_cart_its_jump_by_being_sure_of_a_wrong_place_and_jolts_its_speed()
    {
        Model model = Examples.Load("two-carts", "1 ms => 10 ms", "window = 4000 => window = 400");
        IReadOnlyList<EstimatorScore> scores = new EstimatorComparison(
            model,
            2000,
            new SimulationOptions { Faults = "none" },
            outage: (1000, 500)
        ).Run(20);
        (EstimatorScore Coasting, EstimatorScore Published) Of(string state) =>
            (
                scores.Single(score => (score.Estimator, score.State) == ("kalman", state)),
                scores.Single(score => (score.Estimator, score.State) == ("kalman-mlpc-published", state))
            );
        (EstimatorScore coasting, EstimatorScore published) = Of("x2");
        Assert.InRange(published.ReturnMeanSquare, 0, coasting.ReturnMeanSquare);
        Assert.InRange(coasting.GapMeanSquare, 0, published.GapMeanSquare / 2);
        Assert.InRange(published.Coverage, 0, 0.75);
        Assert.InRange(Of("v2").Coasting.ReturnMeanSquare, 0, Of("v2").Published.ReturnMeanSquare / 10);
    }

    [SkippableFact]
    public void On_nanoCLR_it_gives_the_hosts_bits()
    {
        NanoClr.SkipUnlessInstalled();
        Model plain = Examples.Load("vibration", "mlpc => coast");
        (double[] Readings, double[] Inputs)[] samples = Examples.Samples(plain, 90);
        Array.ForEach(samples[60..75], sample => sample.Readings[0] = double.NaN);
        string SourceOf(string name) =>
            File.ReadAllText(Repository.PathOf($"src/EdgeEstimator.Design/Estimating/Gaps/{name}.cs"));
        NanoComparison.AssertSameBits(
            new PublishedGapFiller(plain.CreateEstimator(), 48, 12, -0.8),
            $"new EdgeEstimator.Design.Estimating.Gaps.PublishedGapFiller(new {SourceFile.Namespace}.TestFilter(), 48, 12, -0.8)",
            samples,
            SourceFile.Emit(plain, "TestFilter"),
            SourceOf(nameof(PublishedGapFiller)),
            SourceOf(nameof(NormalEquations))
        );
    }

    private static double Predict(double[] window, int largestOrder, double correlation)
    {
        double mean = window.Average();
        double[] covariances =
        [
            .. Enumerable
                .Range(0, largestOrder + 1)
                .Select(lag => window.Zip(window[lag..], (early, late) => (early - mean) * (late - mean)).Average()),
        ];
        int firstWeak = Array.FindIndex(covariances, value => value < correlation * covariances[0]);
        int order = firstWeak < 0 ? largestOrder : Math.Min(largestOrder, (2 * firstWeak) + 1);
        Vector<double> weights = CreateMatrix
            .Dense(order, order, (i, j) => covariances[Math.Abs(i - j)])
            .Solve(CreateVector.Dense(covariances[1..(order + 1)]));
        return weights.Select((weight, lag) => weight * window[^(lag + 1)]).Sum();
    }
}
