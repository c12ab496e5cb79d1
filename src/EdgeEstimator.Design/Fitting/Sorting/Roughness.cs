using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>What readings show of a sensor before any model is fitted. None of them may be NaN.</summary>
internal static class Roughness
{
    /// <summary>The median size of the changes between readings; NaN if they never change.</summary>
    public static double UsualStep(IEnumerable<double> steps) =>
        ArrayStatistics.MedianInplace([.. steps.Where(step => step != 0).Select(Math.Abs)]);

    public static double[] Steps(double[] readings)
    {
        double[] steps = new double[Math.Max(readings.Length - 1, 0)];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = readings[i + 1] - readings[i];
        }

        return steps;
    }

    /// <summary>The step in which a sensor counts. One that counts very finely, or not at all, gets a tiny one.</summary>
    public static double Resolution(double[] readings)
    {
        double[] gaps = [.. Steps([.. readings.Distinct().Order()]).Order()],
            changes = [.. Steps(readings).Where(step => step != 0).Select(Math.Abs)];

        // A few values that lie unevenly are a level and what it leaps to, and show no step.
        return gaps is [double least, double next, ..] && gaps.Length < 6 && next > 1.5 * least && next < 8 * least
                ? least / 16
            : changes.Length < 0.9 * readings.Length
                ? Math.Min(ArrayStatistics.QuantileInplace(changes, 0.02), gaps[gaps.Length / 2])
            : Math.Max(gaps[0], 1e-3 * ArrayStatistics.QuantileInplace(changes, 0.02));
    }

    /// <summary>
    /// For how many readings the signal usually stays within one step. Flicker back to the step before is no change.
    /// </summary>
    public static int Dwell(double[] readings)
    {
        const int LeastSteps = 5;
        var changes = new List<int>();
        double last = double.NaN,
            before = double.NaN;
        foreach ((int row, double reading) in readings.Index().Where(pair => pair.Item != last && pair.Item != before))
        {
            changes.Add(row);
            (last, before) = (reading, last);
        }

        // At rest, noise finds a third value now and then, and the readings get nowhere.
        bool travels =
            changes.Count > LeastSteps
            && readings.Distinct().Count() > Math.Min(0.25 * changes.Count, 30)
            && readings.Distinct().Count() > LeastSteps;
        return travels ? (int)changes.Zip(changes.Skip(1), (first, end) => (double)(end - first)).Median() : 1;
    }

    /// <summary>
    /// Whether a sensor is read more often than it measures: it often repeats itself, yet its changes span many steps.
    /// A steady level among spikes does that too, but keeps coming back to the very value that it left.
    /// </summary>
    private static bool Holds(double[] readings)
    {
        double[] fresh = WithoutRepeats(readings);
        return fresh.Length < 0.8 * readings.Length
            && fresh.Length > 4
            && fresh.Skip(2).Where((reading, i) => reading == fresh[i]).Count() < 0.15 * fresh.Length
            && OfDifferences(fresh, 3) > 2 * Resolution(readings);
    }

    /// <summary>
    /// A first guess at the noise, from the smaller differences of an order, which outliers and motion disturb least.
    /// </summary>
    public static double Noise(double[] readings, int order) =>
        OfDifferences(Holds(readings) ? WithoutRepeats(readings) : readings, order);

    private static double[] WithoutRepeats(double[] readings) =>
        [.. readings.Where((reading, row) => row == 0 || reading != readings[row - 1])];

    private static double OfDifferences(double[] readings, int order)
    {
        // Three tenths of a Gaussian's values lie within 0.385 deviations, and differencing multiplies the variance.
        double[] bends =
        [
            .. Enumerable.Range(0, order).Aggregate(readings, (values, _) => Steps(values)).Select(Math.Abs),
        ];
        return bends.Length == 0
            ? 0
            : ArrayStatistics.QuantileInplace(bends, 0.3)
                / (0.385 * Math.Sqrt(SpecialFunctions.Binomial(2 * order, order)));
    }
}
