using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Replaying;

/// <summary>
/// Tests whether a model fits one channel. If it does, the fused readings miss their predictions by as much as the
/// filter expects, and one miss says nothing about the next.
/// </summary>
internal sealed class InnovationCheck(Estimator estimator, int channel)
{
    private const int LeastCount = 20;

    /// <summary>Innovations count for at most this many deviations, so that a few jumps do not decide the verdict.</summary>
    private const double Largest = 10;

    /// <summary>Departures smaller than these cost only a few percent of accuracy, however sure they are.</summary>
    private const double SizeTolerance = 0.25;
    private const double CorrelationTolerance = 0.2;

    private long _count;
    private long _pairs;
    private double _squares;
    private double _products;
    private double _last = double.NaN;

    /// <summary>The root mean square of the innovations, in the deviations that the filter expects: ideally 1.</summary>
    public double Size => Math.Sqrt(_squares / _count);

    /// <summary>The correlation of each innovation with the one before: ideally 0.</summary>
    public double Correlation => _pairs == 0 || _squares == 0 ? 0 : Math.Clamp(_products / _pairs / (_squares / _count), -1, 1);

    /// <summary>Notes the step that the filter has just made.</summary>
    public void Add(SampleStatus status)
    {
        if (status == SampleStatus.Reset)
        {
            _last = double.NaN;
        }
        else if (Scaled(status) is var scaled && double.IsFinite(scaled))
        {
            scaled = Math.Clamp(scaled, -Largest, Largest);
            _count++;
            _squares += scaled * scaled;
            if (!double.IsNaN(_last))
            {
                _pairs++;
                _products += scaled * _last;
            }

            _last = scaled;
        }
    }

    /// <summary>Says whether the model fits, and which way to change it.</summary>
    /// <param name="definition">The model.</param>
    /// <param name="caveat">What to say in place of advice, for a model that was fitted to this very log.</param>
    public string Verdict(ModelDefinition definition, string? caveat)
    {
        if (_count < LeastCount)
        {
            return $"Only {_count} readings were fused: too few to tell whether the model fits.";
        }

        (string plant, string sensor) = Presets.Includes(definition.Plant.Kind) ? ("plant.noise", "sensor.noise") : ("plant.Q", "sensor.R");
        double chance = 3 / Math.Sqrt(_count);
        int size = Math.Abs(Math.Log(Size)) < Math.Max(SizeTolerance, chance) ? 0 : Size > 1 ? 1 : -1;
        int correlation = Math.Abs(Correlation) < Math.Max(CorrelationTolerance, chance) ? 0 : Math.Sign(Correlation);
        string figures = $"innovations are {Size:0.00} times the expected size, and their correlation from one to the next is {Math.Round(Correlation, 2) + 0.0:0.00}";
        string? advice = (size, correlation) switch
        {
            (0, 0) => null,
            (-1, 1) => $"The estimate lags, and the sensor is better than the model says: lower {sensor}.",
            (_, 1) => $"The estimate lags behind the readings: raise {plant}.",
            (1, -1) => $"The estimate chases noise, and the sensor is worse than the model says: raise {sensor}.",
            (_, -1) => $"The estimate chases noise: lower {plant}.",
            (1, _) => $"The deviations are too small: raise {sensor} and {plant} together.",
            _ => $"The deviations are too large: lower {sensor} and {plant} together.",
        };
        advice = advice is not null && definition.Settings.Kind == EstimatorKind.Adaptive ? "`edge-estimator fit` finds the numbers that suit this log." : advice;
        return advice is null ? $"The model fits: {figures} (ideally 1 and 0)."
            : caveat is null ? $"The model does not fit: {figures} (ideally 1 and 0). {advice}"
            : $"The model fits only roughly: {figures} (ideally 1 and 0). {caveat}";
    }

    /// <summary>The innovation in its own deviations; NaN if no reading was fused.</summary>
    private double Scaled(SampleStatus status) => estimator switch
    {
        LinearFilter filter when filter.WasFused(channel) => filter.Innovation(channel) / Math.Sqrt(filter.InnovationVariance(channel)),
        AdaptiveEstimator { IsTracking: true } adaptive when status == SampleStatus.Ok =>
            adaptive.Innovation / Math.Sqrt(adaptive.InnovationVariance),
        _ => double.NaN,
    };
}
