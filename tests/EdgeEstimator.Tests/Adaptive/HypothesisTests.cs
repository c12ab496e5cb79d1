using EdgeEstimator.Adaptive;
using EdgeEstimator.Tests.Family;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Adaptive;

/// <summary>The straight-line arithmetic against the textbook's matrices.</summary>
public sealed class HypothesisTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void A_step_is_that_of_the_Kalman_filter_with_a_drifting_sensor()
    {
        const double Time = 1.7,
            Agility = 0.3,
            Kept = 0.8,
            Drift = 2,
            Noise = 0.5,
            Reading = 4;
        Hypothesis hypothesis = Draw();
        Matrix<double> a = CreateMatrix.DenseOfRowArrays([1, Time, 0], [0, 1, 0], [0.0, 0, Kept]);
        Matrix<double> q = CreateMatrix.DenseOfRowArrays(
            [Agility * Math.Pow(Time, 3) / 3, Agility * Time * Time / 2, 0],
            [Agility * Time * Time / 2, Agility * Time, 0],
            [0, 0, Drift * (1 - (Kept * Kept))]
        );
        Vector<double> c = CreateVector.Dense([1.0, 0, 1]),
            x = a * Mean(hypothesis);
        Matrix<double> p = (a * Covariance(hypothesis) * a.Transpose()) + q;
        double variance = (c * p * c) + Noise,
            innovation = Reading - (c * x);
        Vector<double> gain = p * c / variance;

        hypothesis.Move(Time, Agility);
        hypothesis.Fade(Kept, Drift);
        Assert.Equal(innovation * innovation / variance, hypothesis.Compare(Reading, Noise), 1e-12);
        hypothesis.Fuse(Noise, 0);
        AssertIs(x + (gain * innovation), p - (gain.OuterProduct(gain) * variance), hypothesis);
    }

    [Fact]
    public void Absorbing_others_keeps_the_mean_and_covariance_of_the_whole()
    {
        (Hypothesis Part, double Weight)[] parts = [(Draw(), 0.2), (Draw(), 0.5), (Draw(), 0.3)];
        Vector<double> mean = parts.Select(pair => pair.Weight * Mean(pair.Part)).Aggregate((sum, term) => sum + term);
        Matrix<double> covariance = parts
            .Select(pair =>
                pair.Weight * (Covariance(pair.Part) + (Mean(pair.Part) - mean).OuterProduct(Mean(pair.Part) - mean))
            )
            .Aggregate((sum, term) => sum + term);

        var whole = new Hypothesis();
        whole.Copy(parts[0].Part, parts[0].Weight);
        Array.ForEach(parts[1..], pair => whole.Absorb(pair.Part, pair.Weight));
        AssertIs(mean, covariance, whole);
    }

    private static Vector<double> Mean(Hypothesis h) => CreateVector.Dense([h.Position, h.Velocity, h.Drift]);

    private static Matrix<double> Covariance(Hypothesis h) =>
        CreateMatrix.DenseOfRowArrays([h.Ppp, h.Ppv, h.Ppd], [h.Ppv, h.Pvv, h.Pvd], [h.Ppd, h.Pvd, h.Pdd]);

    private static void AssertIs(Vector<double> mean, Matrix<double> covariance, Hypothesis hypothesis) =>
        Examples.AssertClose(
            [.. mean, .. covariance.Enumerate()],
            [.. Mean(hypothesis), .. Covariance(hypothesis).Enumerate()],
            1e-12
        );

    private Hypothesis Draw()
    {
        Matrix<double> root = CreateMatrix.Dense(3, 3, (_, _) => _random.NextDouble() - 0.5),
            p = root.TransposeAndMultiply(root);
        return new Hypothesis
        {
            Position = _random.NextDouble(),
            Velocity = _random.NextDouble(),
            Drift = _random.NextDouble(),
            Ppp = p[0, 0],
            Ppv = p[0, 1],
            Pvv = p[1, 1],
            Ppd = p[0, 2],
            Pvd = p[1, 2],
            Pdd = p[2, 2],
        };
    }
}
