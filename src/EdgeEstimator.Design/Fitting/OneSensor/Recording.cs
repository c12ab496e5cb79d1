using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>One column of a log, as it was read.</summary>
/// <param name="Source">What messages call the log.</param>
/// <param name="Intervals">The seconds before each row.</param>
/// <param name="Readings">The reading of each row, or NaN.</param>
internal sealed record Recording(string Source, double[] Intervals, double[] Readings)
{
    /// <summary>The true value of each row, or NaN; null if there are none.</summary>
    public double[]? Truths { get; init; }

    public Recording Times(double factor) => this with { Readings = [.. Readings.Select(reading => reading * factor)] };

    /// <summary>Only the rows that have a reading, if the sensor is slower than the rows.</summary>
    public Recording AtOwnRate(double rowPeriod)
    {
        Series own = new Series(Intervals, Readings, rowPeriod).Compact();
        if (own.Count < 2 || SortedLog.PeriodOf(own.Intervals) < 1.5 * rowPeriod)
        {
            return this;
        }

        own.Intervals[0] = Intervals[..(Array.FindIndex(Readings, double.IsFinite) + 1)].Sum();
        return new Recording(Source, own.Intervals, own.Readings)
        {
            Truths = Truths?.Where((_, row) => !double.IsNaN(Readings[row])).ToArray(),
        };
    }
}
