using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// The Gaussian likelihood of a series that has no missing readings, from the innovations of the Kalman filter. The
/// common scale of the noises has a closed-form optimum, so a search needs to find only their ratio.
/// </summary>
/// <param name="series">The readings.</param>
/// <param name="leastNoise">The least sensor noise that is believed.</param>
/// <param name="leastMemory">The least weight that the past is given, in samples of a random walk.</param>
internal sealed class Likelihood(Series series, double leastNoise, double leastMemory)
{
    /// <summary>
    /// The first readings only find the state. Presets are compared on those that even the largest can predict.
    /// </summary>
    public const int MostStates = 3;

    private const double GridStep = 0.7;

    public Series Series => series;

    public double LeastNoise => leastNoise;

    public Likelihood On(Series other) => new(other, leastNoise, leastMemory);

    /// <summary>The likeliest noises for a random walk, or constant velocity or acceleration.</summary>
    public Candidate Maximise(PlantKind kind)
    {
        (double least, double most) = LogMemoryRange(kind);
        int points = (int)((most - least) / GridStep) + 2;
        Trial best = Enumerable
            .Range(0, points)
            .Select(i => Try(new Candidate(kind, 1, 1), double.Lerp(least, most, i / (points - 1.0))))
            .MaxBy(trial => trial.Value)!;
        return Climb(best, GridStep / 2);
    }

    /// <summary>Improves the ratio of the noises, starting near the optimum.</summary>
    public Candidate Refine(Candidate start) => Climb(Try(start, Math.Log(start.Memory(series.Period))), GridStep / 4);

    /// <summary>The log-likelihood, and the candidate at the scale that gives it.</summary>
    public (double Value, Candidate Scaled) Evaluate(Candidate candidate)
    {
        Sums own = default,
            shared = default;
        int sinceBreak = 0,
            states = candidate.StateCount;
        candidate.Run<LinearFilter>(series, EstimatorKind.Kalman, (filter, row, _) =>
        {
            sinceBreak = series.Breaks[row] ? 1 : sinceBreak + (series.Intervals[row] > 0 || sinceBreak == 0 ? 1 : 0);
            if (sinceBreak > states)
            {
                double innovation = filter.Innovation(0),
                    variance = filter.InnovationVariance(0);
                var term = new Sums(1, innovation * innovation / variance, Math.Log(variance));
                own += term;
                shared += sinceBreak > MostStates ? term : default;
            }
        });

        double scale = Math.Max(own.Squares / Math.Max(own.Count, 1), Math.Pow(leastNoise / candidate.SensorNoise, 2));
        double value = own.LogLikelihood(scale);
        return double.IsFinite(value)
            ? (value, candidate.Scaled(Math.Sqrt(scale)) with { Score = shared.LogLikelihood(scale) })
            : (double.NegativeInfinity, candidate);
    }

    private (double Least, double Most) LogMemoryRange(PlantKind kind) =>
        (Math.Log(leastMemory) / Presets.Order(kind), Math.Log(2.0 * series.Count));

    private Trial Try(Candidate shape, double logMemory)
    {
        (double least, double most) = LogMemoryRange(shape.Kind);
        logMemory = Math.Clamp(logMemory, least, most);
        (double value, Candidate scaled) = Evaluate(shape.Remembering(Math.Exp(logMemory), series.Period));
        return new Trial(logMemory, value, scaled);
    }

    /// <summary>Walks uphill until the top lies between two trials, and then closes in on it by parabolas.</summary>
    private Candidate Climb(Trial best, double step)
    {
        const double Precision = 0.02;
        const int MostRounds = 12;
        for (int round = 0; round < MostRounds && step > Precision; round++)
        {
            Task<Trial> lower = Task.Run(() => Try(best.Candidate, best.LogMemory - step));
            Trial above = Try(best.Candidate, best.LogMemory + step),
                below = lower.Result;
            if (Math.Max(below.Value, above.Value) > best.Value + 1e-6)
            {
                best = below.Value > above.Value ? below : above;
                step *= 1.5;
                continue;
            }

            double bend = below.Value + above.Value - (2 * best.Value);
            if (
                bend < 0
                && double.IsFinite(bend)
                && Try(best.Candidate, best.LogMemory + (0.5 * step * (below.Value - above.Value) / bend)) is var top
                && top.Value > best.Value
            )
            {
                best = top;
            }

            step /= 10;
        }

        return best.Candidate;
    }

    private sealed record Trial(double LogMemory, double Value, Candidate Candidate);

    private readonly record struct Sums(int Count, double Squares, double LogVariances)
    {
        public static Sums operator +(Sums a, Sums b) =>
            new(a.Count + b.Count, a.Squares + b.Squares, a.LogVariances + b.LogVariances);

        /// <summary>With every variance multiplied by the scale, and less a constant.</summary>
        public double LogLikelihood(double scale) =>
            -0.5 * (LogVariances + (Count * Math.Log(scale)) + (Squares / scale));
    }
}
