using EdgeEstimator.Design.Fitting.Sorting;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>Tells rest from motion in readings of which none is missing.</summary>
internal static class Stillness
{
    /// <summary>Over this many readings at rest, the ratio's standard deviation is an eighth.</summary>
    private const int RestRows = 72;
    private const double AtRest = 1.25;

    /// <summary>
    /// Readings that stay within this many times their noise may do so through the sensor's slow drift alone.
    /// </summary>
    private const double InMotion = 2.5;

    /// <summary>
    /// Whether some stretch is at rest by von Neumann's ratio: the variance of its readings over half their mean square
    /// step. That is 1 for white noise about a level, and grows with any motion.
    /// </summary>
    public static bool EverRests(Series series) =>
        Enumerable
            .Range(0, Math.Max(series.Count - RestRows, 0) / 8)
            .Select(i => series.Readings[(8 * i)..((8 * i) + RestRows)])
            .Any(readings =>
                2 * ArrayStatistics.Variance(readings)
                <= AtRest * Roughness.Steps(readings).Average(step => step * step)
            );

    /// <summary>Whether the target does anything but rest and jump.</summary>
    /// <param name="series">The readings.</param>
    /// <param name="noise">The deviation of their whole error.</param>
    public static bool EverMoves(Series series, double noise)
    {
        int[] starts = [0, .. Enumerable.Range(1, series.Count - 1).Where(row => series.Breaks[row]), series.Count];
        double squares = starts
            .Zip(starts.Skip(1), (first, end) =>
                (end - first) * ArrayStatistics.PopulationVariance(series.Readings[first..end])
            )
            .Sum();
        return Math.Sqrt(squares / series.Count) > InMotion * noise;
    }
}
