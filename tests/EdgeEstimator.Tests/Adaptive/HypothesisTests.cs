using EdgeEstimator.Adaptive;
using EdgeEstimator.Tests.Family;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Adaptive;

/// <summary>The straight-line arithmetic against the textbook's matrices.</summary>
public sealed class HypothesisTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void A_step_is_that_of_the_Kalman_filter_from_the_blend_of_three(bool moves, bool drifts)
    {
        const double Time = 1.7,
            Agility = 0.3,
            Kept = 0.8,
            Noise = 0.5,
            Reading = 1.4;
        double drift = drifts ? 2 : 0;
        (Hypothesis Part, double Weight)[] parts =
        [
            (Draw(false, drifts), 0.2),
            (Draw(true, drifts), 0.5),
            (Draw(true, drifts), 0.3),
        ];
        Vector<double> mean = parts.Select(pair => pair.Weight * Mean(pair.Part)).Aggregate((sum, term) => sum + term);
        Matrix<double> blend = parts
            .Select(pair =>
                pair.Weight * (Covariance(pair.Part) + (Mean(pair.Part) - mean).OuterProduct(Mean(pair.Part) - mean))
            )
            .Aggregate((sum, term) => sum + term);
        Matrix<double> a = CreateMatrix.DenseOfRowArrays(
            [1, moves ? Time : 0, 0],
            [0, moves ? 1 : 0, 0],
            [0.0, 0, Kept]
        );
        Matrix<double> q = moves
            ? Agility
                * CreateMatrix.DenseOfRowArrays(
                    [Math.Pow(Time, 3) / 3, Time * Time / 2, 0],
                    [Time * Time / 2, Time, 0],
                    [0.0, 0, 0]
                )
            : CreateMatrix.DenseOfDiagonalArray([Agility * Time, 0, 0]);
        q[2, 2] = drift * (1 - (Kept * Kept));
        Vector<double> c = CreateVector.Dense([1.0, 0, 1]),
            x = a * mean;
        Matrix<double> p = (a * blend * a.Transpose()) + q;
        double variance = (c * p * c) + Noise,
            innovation = Reading - (c * x);
        Vector<double> gain = p * c / variance;

        var hypothesis = new Hypothesis(moves, drifts);
        hypothesis.Predict(parts[0].Part, parts[1].Part, parts[2].Part, 0.1, 0.25, 0.15, Time, Agility);
        hypothesis.Fade(Kept, drift);
        AssertIs(x, p, hypothesis);
        hypothesis.Assess(Reading, Noise);
        double density = StudentT.PDF(0, Math.Sqrt(variance), 5, innovation);
        Assert.Equal(0.5 * density, Hypothesis.DensityOfEvidence * hypothesis.Evidence, 1e-4 * density);
        hypothesis.Fuse(Noise, 1);
        AssertIs(x + (gain * innovation), p - (gain.OuterProduct(gain) * variance), hypothesis);
    }

    [Fact]
    public void The_root_that_is_carried_from_step_to_step_stays_right_however_the_variance_changes()
    {
        var hypothesis = new Hypothesis(true, false);
        double noise = 1;
        for (int step = 0; step < 2000; step++)
        {
            hypothesis.Assess(0, noise *= Math.Exp(2 * (_random.NextDouble() - 0.5)));
            Assert.Equal(1, hypothesis.Root / Math.Sqrt(noise), 0.004);
        }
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

    private Hypothesis Draw(bool moves, bool drifts)
    {
        Matrix<double> root = CreateMatrix.Dense(3, 3, (row, _) =>
                row == 0 || (row == 1 ? moves : drifts) ? _random.NextDouble() - 0.5 : 0
            ),
            p = root.TransposeAndMultiply(root);
        return new Hypothesis(moves, drifts)
        {
            Position = _random.NextDouble(),
            Velocity = moves ? _random.NextDouble() : 0,
            Drift = drifts ? _random.NextDouble() : 0,
            Ppp = p[0, 0],
            Ppv = p[0, 1],
            Pvv = p[1, 1],
            Ppd = p[0, 2],
            Pvd = p[1, 2],
            Pdd = p[2, 2],
        };
    }
}
