namespace EdgeEstimator.Design.Models;

/// <summary>What a model file says, in numbers. The period is in seconds.</summary>
internal sealed record ModelDefinition(double Period, Plant Plant, Sensor Sensor, EstimatorSettings Settings)
{
    private const double DefaultStaleSeconds = 1;
    private const int LeastDefaultStaleSamples = 10;

    public uint Fingerprint { get; init; }

    /// <summary>For coo; otherwise null.</summary>
    public Equations? Equations { get; init; }

    /// <summary>For joint; otherwise null.</summary>
    public Unknowns? Unknowns { get; init; }

    /// <summary>For cauchy; otherwise null.</summary>
    public CauchyNoise? Cauchy { get; init; }

    /// <summary>For adaptive. Beside these, the plant is the constant-velocity preset of its steady motion.</summary>
    public Motions Motions { get; init; } = new();

    /// <summary>Describes an estimator of this model, which may estimate further quantities after the states.</summary>
    public ModelInfo Describe(params IEnumerable<string> furtherNames)
    {
        double stale = Settings.StaleAfter / Period ?? Math.Max(DefaultStaleSeconds / Period, LeastDefaultStaleSamples);
        (double least, double most) = Sensor.Range ?? (-ReadingScreen.Limit, ReadingScreen.Limit);
        return new ModelInfo(
            [.. Plant.StateNames, .. furtherNames],
            Sensor.ChannelCount,
            Plant.InputCount,
            (long)Math.Round(Period * 1e6),
            (int)Math.Min(Math.Round(stale), 1e9),
            new ReadingScreen(least, most, [.. Sensor.FailureCodes]),
            Fingerprint);
    }
}
