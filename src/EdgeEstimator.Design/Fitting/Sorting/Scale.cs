namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>The sizes by which a log is measured.</summary>
internal sealed record Scale
{
    /// <summary>A value's width is judged by the gaps to so many others on each side.</summary>
    private const int Neighbours = 3;

    private readonly Dictionary<double, double> _widths = [];

    /// <param name="readings">Readings of which none is missing, and some differ.</param>
    public Scale(double[] readings)
    {
        double[] values = [.. readings.Distinct().Order()],
            gaps = Roughness.Steps(values);
        Step = Roughness.Resolution(readings);
        Noise = Math.Max(Math.Min(Roughness.Noise(readings, 1), Roughness.Noise(readings, 3)), LeastNoise);
        Commonest = readings.CountBy(reading => reading).MaxBy(value => value.Value).Key;
        double others = Roughness.Noise([.. readings.Where(reading => reading != Commonest)], 3);
        DirtyNoise = Math.Max(others > LeastNoise ? Math.Min(0.25 * Noise, others) : 0.25 * Noise, LeastNoise);
        Range = values[^1] - values[0] + Step;

        // Only values that come again and again lie on a grid, and a value that stands alone shows none.
        bool isGrid = values.Length > 4 * Neighbours && 2 * values.Length < readings.Length;
        foreach ((int at, double value) in values.Index())
        {
            // The widest gap may lead to a failure value, and the narrow ones may come from printing.
            double[] near = gaps[Math.Max(at - Neighbours, 0)..Math.Min(at + Neighbours, gaps.Length)];
            Array.Sort(near);
            double nearest = Math.Min(gaps[Math.Max(at - 1, 0)], gaps[Math.Min(at, gaps.Length - 1)]);
            _widths[value] = isGrid && nearest <= near[^2] && near[^2] < 100 * Noise ? near[^2] : Step;
        }
    }

    /// <summary>The step in which the sensor counts.</summary>
    public double Step { get; }

    public double LeastNoise => Step / Math.Sqrt(12);

    /// <summary>A first guess at the deviation of a good reading.</summary>
    public double Noise { get; init; }

    /// <summary>The same if many readings are false, and perhaps every other one is the commonest.</summary>
    public double DirtyNoise { get; }

    public double Commonest { get; }

    /// <summary>From the least reading to the greatest.</summary>
    public double Range { get; }

    /// <summary>The span after which readings wrap, or 0.</summary>
    public double Turn { get; init; }

    /// <summary>The density of a leap to anywhere. A few wild values do not make a modest leap less likely.</summary>
    public double DensityOfLeap(double distance) => 1 / Math.Min(20 * (Math.Abs(distance) + (20 * Noise)), Range);

    /// <summary>How much a value stands for, which turns a density into a chance. Steps need not be even.</summary>
    public double WidthOf(double reading) => _widths[reading];
}
