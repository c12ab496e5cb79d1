namespace EdgeEstimator.Design.Fitting;

/// <summary>Tells whether a sensor fails to zero. If it does, the readings leap there and soon come back to the track that they left.</summary>
internal static class Zeros
{
    /// <summary>As in the core: readings within this many deviations of zero could be noise alone, and so many in a row are believed.</summary>
    private const double Band = 4.5;
    private const int LongestFailure = 64;

    /// <summary>A track that has come back is off by less than the noise of two readings and twice its usual travel in that time.</summary>
    private const double NoiseReach = 6;

    /// <param name="readings">The readings, without those that are missing.</param>
    /// <param name="noise">The deviation of a good reading.</param>
    public static bool AreFailures(double[] readings, double noise)
    {
        bool IsZero(double reading) => Math.Abs(reading) <= Band * noise;
        double[] signal = [.. readings.Where(reading => !IsZero(reading))];
        var travels = new Dictionary<int, double>();
        int failures = 0, failedRows = 0, visits = 0;
        for (int first = 1, end; first < readings.Length; first = end + 1)
        {
            for (end = first; end < readings.Length && IsZero(readings[end]);)
            {
                end++;
            }

            if (end == first || end == readings.Length || IsZero(readings[first - 1]))
            {
                continue;
            }

            int steps = Math.Min(end - first, LongestFailure + 1) + 1;
            double before = readings[first - 1], stride = travels[1] = travels.TryGetValue(1, out double one) ? one : Travel(signal, 1);
            double travel = travels[steps] = travels.TryGetValue(steps, out double known) ? known : Travel(signal, steps);
            if (Math.Abs(before) > (2 * Band * noise) + (4 * stride) && before * readings[end] > 0)
            {
                bool failed = end - first <= LongestFailure && Math.Abs(readings[end] - before) < (NoiseReach * noise) + (4 * travel);
                (failures, failedRows, visits) = failed ? (failures + 1, failedRows + end - first, visits) : (failures, failedRows, visits + 1);
            }
        }

        // Spikes land on zero by chance, about as often as they land just beside it.
        bool IsBeside(int row) => !IsZero(readings[row]) && IsZero(readings[row] / 3) && !IsZero(readings[row - 1] / 6);
        return failedRows > 1 + Enumerable.Range(1, readings.Length - 1).Count(IsBeside) && failures > visits;
    }

    /// <summary>How far the signal usually goes in a number of readings.</summary>
    private static double Travel(double[] signal, int steps) =>
        signal.Length <= steps ? 0 : MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace([.. signal.Skip(steps).Zip(signal, (later, earlier) => Math.Abs(later - earlier))]);
}
