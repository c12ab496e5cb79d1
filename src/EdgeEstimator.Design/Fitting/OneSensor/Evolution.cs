using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Minimises by an evolution strategy: it tries points around a centre, and moves and narrows toward the best of them.
/// A filter with a gate has a cost full of small cliffs, on which a simplex gets stuck. The draws are always the same.
/// </summary>
internal static class Evolution
{
    private const int Pairs = 6;

    /// <summary>
    /// The share of its old spread that each direction keeps, so that one lucky generation does not end the search.
    /// </summary>
    private const double Inertia = 0.7;

    private static readonly double[] Weights = [0.45, 0.28, 0.17, 0.1];

    /// <param name="cost">The function. Several threads call it at once.</param>
    /// <param name="starts">Points to try first. The search goes on from the best.</param>
    /// <param name="spreads">How far to look in each direction at first.</param>
    /// <param name="generations">How many times to move.</param>
    public static (double[] Point, double Cost) Minimise(
        Func<double[], double> cost,
        IEnumerable<double[]> starts,
        double[] spreads,
        int generations
    )
    {
        (double[] Point, double Cost)[] Rank(IEnumerable<double[]> points)
        {
            (double[] Point, double Cost)[] trials = [.. points.Select(point => (point, 0.0))];
            Parallel.For(0, trials.Length, at => trials[at].Cost = cost(trials[at].Point));
            return [.. trials.OrderBy(trial => double.IsNaN(trial.Cost) ? double.PositiveInfinity : trial.Cost)];
        }

        var random = new Random(1);
        (double[] Point, double Cost) best = Rank(starts)[0];
        double[] centre = best.Point;
        for (int generation = 0; generation < generations; generation++)
        {
            double[] Step(int pair) => [.. spreads.Select(spread => spread * Normal.Sample(random, 0, 1))];
            double[][] steps = [.. Enumerable.Range(0, Pairs).Select(Step)];
            (double[] Point, double Cost)[] ranked = Rank(
                steps.SelectMany(
                    _ => (int[])[1, -1],
                    (step, sign) => centre.Zip(step, (at, by) => at + (sign * by)).ToArray()
                )
            );
            double Mean(Func<double[], double> of) =>
                Weights.Zip(ranked, (weight, trial) => weight * of(trial.Point)).Sum();
            double Spread(double old, int i) =>
                Math.Sqrt(double.Lerp(Mean(point => Math.Pow(point[i] - centre[i], 2)), old * old, Inertia));
            spreads = [.. spreads.Select(Spread)];
            centre = [.. centre.Select((_, i) => Mean(point => point[i]))];
            best = ranked[0].Cost < best.Cost ? ranked[0] : best;
        }

        return Rank([best.Point, centre])[0];
    }
}
