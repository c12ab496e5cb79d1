using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>What readings show of a sensor before any model is fitted. None of them may be NaN.</summary>
internal static class Roughness
{
    /// <summary>As in the core, a sensor is taken to resolve its reading far more finely than this share.</summary>
    private const double LeapShare = 1.0 / 16;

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

    /// <summary>
    /// The step in which a sensor counts. One that never repeats a value shows none, and gets a tiny one unless it
    /// counts in whole numbers.
    /// </summary>
    public static double Resolution(double[] readings)
    {
        double[] steps = Steps(readings),
            changes = [.. steps.Where(step => step != 0).Select(Math.Abs)];
        double finest = ArrayStatistics.QuantileInplace(changes, 0.02);
        if (changes.Length >= 0.9 * steps.Length)
        {
            return readings.All(double.IsInteger) ? 1 : 1e-3 * finest;
        }

        // A level that is left only in leaps shows no step either.
        double level = ArrayStatistics.MedianInplace([.. readings]);
        bool onlyLeaps =
            level != 0
            && finest > LeapShare * Math.Abs(level)
            && 2 * readings.Count(reading => reading == level) > readings.Length;
        return !onlyLeaps ? finest
            : readings.All(double.IsInteger) ? 1
            : 1e-3 * Math.Abs(level);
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
    public static bool Holds(double[] readings)
    {
        double[] fresh = WithoutRepeats(readings);
        return fresh.Length < 0.8 * readings.Length
            && fresh.Length > 4
            && fresh.Skip(2).Where((reading, i) => reading == fresh[i]).Count() < 0.15 * fresh.Length
            && OfDifferences(fresh, 3) > 2 * Resolution(readings);
    }

    /// <summary>The median size of a step from one sample to the next, and at least the sensor's own.</summary>
    public static double MiddlingStep(double[] readings) =>
        Math.Max(
            ArrayStatistics.MedianInplace([
                .. Steps(Holds(readings) ? WithoutRepeats(readings) : readings).Select(Math.Abs),
            ]),
            Resolution(readings)
        );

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
