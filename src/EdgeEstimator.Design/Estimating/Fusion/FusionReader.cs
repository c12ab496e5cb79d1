using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Fusion;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Fusion;

/// <summary>
/// Reads a model of several sensors, each in a section of its own. The [plant] section is the adaptive estimator's.
/// </summary>
internal static class FusionReader
{
    public static ModelDefinition Read(
        ModelDocument document,
        PlantKind kind,
        double period,
        string? unit,
        EstimatorSettings settings
    )
    {
        ModelDefinition first = AdaptiveReader.Read(document, kind, period, unit, settings);
        var feeds = new List<Feed>();
        foreach (
            string section in ModelKeys.FusedSections.Where(section =>
                section == "sensor" || document.HasSection(section)
            )
        )
        {
            ModelDocument view = document.WithSensorAt(section);
            Measure measure = section switch
            {
                "rate" => Measure.Rate,
                "acceleration" => Measure.Acceleration,
                _ => Measure.Position,
            };
            if (measure == Measure.Position && section != Feed.SectionOf(feeds.Count))
            {
                throw new InputException(
                    $"{document.Source}: there is a [{section}] but no [{Feed.SectionOf(feeds.Count)}]. Number the sensors without gaps."
                );
            }

            Feed feed =
                measure == Measure.Position
                    ? ReadPosition(view, section, first, unit)
                    : ReadAid(view, section, measure, first, unit);
            feeds.Add(ReadCommon(view, feed, period, unit));
        }

        if (feeds.Count > ModelInfo.MaximumChannels)
        {
            throw new InputException(
                $"{document.Source} has {feeds.Count} sensors, and the limit is {ModelInfo.MaximumChannels}. Remove the weakest."
            );
        }

        return feeds.Any(feed => feed is { Measure: Measure.Position, IsUsed: true })
            ? first.Fusing(feeds)
            : throw document.Error(
                "sensor.use",
                "is false, and no other sensor of the position is used. Use at least one."
            );
    }

    private static Feed ReadPosition(ModelDocument view, string section, ModelDefinition first, string? unit)
    {
        Sensor sensor = AdaptiveReader.ReadSensor(view, first.Plant, unit) with { Turn = first.Sensor.Turn };
        return new Feed(section, Measure.Position, sensor)
        {
            JumpReadings = view.WholeNumber("sensor.jump_readings", 1, SettingsReader.LongestWindow),
            IsBackup = view.Flag("sensor.backup") ?? false,
        };
    }

    private static Feed ReadAid(
        ModelDocument view,
        string section,
        Measure measure,
        ModelDefinition first,
        string? unit
    )
    {
        int order = (int)measure;
        double Size(string key) => view.SizeOf(key, view.Quantity(key, unit, order));
        double noise = Size("sensor.noise");
        Sensor sensor = SensorReader.Read(
            view,
            first.Plant,
            unit,
            r: CreateMatrix.Dense(1, 1, noise == 0 ? 1 : noise * noise),
            perSecond: order
        ) with
        {
            LearnsNoise = noise == 0,
        };
        return new Feed(section, measure, sensor)
        {
            BiasError = Size("sensor.bias_error"),
            BiasDrift = Size("sensor.bias_drift"),
        };
    }

    private static Feed ReadCommon(ModelDocument view, Feed feed, double period, string? unit)
    {
        double factor = view.Number("sensor.factor") ?? 1;
        double delay =
            view.Take("sensor.delay") is string text && Quantities.Split(text)?.Value == 0
                ? 0
                : view.Seconds("sensor.delay", "\"200 ms\"") ?? 0;
        if (delay > Reckoner.LongestDelay * period)
        {
            throw view.Error(
                "sensor.delay",
                $"can be at most {Reckoner.LongestDelay} periods, which is {Reckoner.LongestDelay * period:G4} s. Lengthen the model's period."
            );
        }

        return feed with
        {
            Factor =
                factor != 0
                    ? factor
                    : throw view.Error("sensor.factor", "cannot be zero. To pass a sensor over, write use = false."),
            Bias = view.Quantity("sensor.bias", unit, (int)feed.Measure),
            Delay = delay,
            Period = view.Seconds("sensor.period", "\"100 ms\""),
            IsUsed = view.Flag("sensor.use") ?? true,
        };
    }
}
