namespace EdgeEstimator.Design.Estimating.Verdicts;

/// <summary>
/// Tests whether a model's noises fit one channel. If they do, the fused readings miss their predictions by as much as
/// the filter expects, and one miss says nothing about the next.
/// </summary>
internal sealed class InnovationCheck
{
    /// <summary>
    /// Innovations count for at most this many deviations, so that a few jumps do not decide the verdict.
    /// </summary>
    private const double Largest = 10;

    /// <summary>Departures smaller than these cost only a few percent of accuracy, however sure they are.</summary>
    private const double SizeTolerance = 0.25;
    private const double CorrelationTolerance = 0.2;

    private long _pairs;
    private double _squares;
    private double _products;
    private double _last = double.NaN;

    public long Count { get; private set; }

    /// <summary>
    /// The root mean square of the innovations, in the deviations that the filter expects: ideally 1.
    /// </summary>
    public double Size => Math.Sqrt(_squares / Count);

    /// <summary>The correlation of each innovation with the one before: ideally 0.</summary>
    public double Correlation =>
        _pairs == 0 || _squares == 0 ? 0 : Math.Clamp(_products / _pairs / (_squares / Count), -1, 1);

    public string Figures =>
        $"innovations are {Size:0.00} times the expected size, and their correlation from one to the next is {Math.Round(Correlation, 2) + 0.0:0.00} (ideally 1 and 0)";

    /// <summary>Notes a fused reading's innovation, in its own deviations.</summary>
    public void Add(double scaled)
    {
        scaled = Math.Clamp(scaled, -Largest, Largest);
        Count++;
        _squares += scaled * scaled;
        if (!double.IsNaN(_last))
        {
            _pairs++;
            _products += scaled * _last;
        }

        _last = scaled;
    }

    /// <summary>Notes that the filter has started afresh.</summary>
    public void Break() => _last = double.NaN;

    /// <summary>What is wrong with the noises, and which way to change them; null if they fit.</summary>
    /// <param name="plant">The key of the plant's noise.</param>
    /// <param name="sensor">The key of the sensor's noise.</param>
    public string? Advice(string plant, string sensor)
    {
        double chance = 3 / Math.Sqrt(Count);
        int size =
            Math.Abs(Math.Log(Size)) < Math.Max(SizeTolerance, chance) ? 0
            : Size > 1 ? 1
            : -1;
        int correlation = Math.Abs(Correlation) < Math.Max(CorrelationTolerance, chance) ? 0 : Math.Sign(Correlation);
        return (size, correlation) switch
        {
            (0, 0) => null,
            (-1, 1) => $"The estimate lags, and the sensor is better than the model says: lower {sensor}.",
            (_, 1) => $"The estimate lags behind the readings: raise {plant}.",
            (1, -1) => $"The estimate chases noise, and the sensor is worse than the model says: raise {sensor}.",
            (_, -1) => $"The estimate chases noise: lower {plant}.",
            (1, _) => $"The deviations are too small: raise {sensor} and {plant} together.",
            _ => $"The deviations are too large: lower {sensor} and {plant} together.",
        };
    }
}
