using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Models;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.ModelFiles;

/// <summary>Reads a model for the adaptive estimator, in which every key but the period may be left out.</summary>
internal static class AdaptiveReader
{
    public static ModelDefinition Read(ModelDocument document, PlantKind kind, double period, string? unit, EstimatorSettings settings)
    {
        if (kind != PlantKind.ConstantVelocity)
        {
            throw document.Error("plant.kind", $"is {kind.Word()}, and adaptive has its own ways of moving. Remove the key, or use kind = \"robust\" under [estimator].");
        }

        double Size(string key, params int[] perSecond) => InRange(document, key, document.Quantity(key, unit, perSecond));
        bool learnsNoise = !document.Has("sensor.noise") && !document.Has("sensor.R");
        double noise = learnsNoise ? 1 : InRange(document, document.Has("sensor.R") ? "sensor.R" : "sensor.noise", SensorReader.ReadNoise(document, unit));
        var motions = new Motions(Size("plant.rest_noise", 0, 1), Size("plant.noise", 1, 2), Size("plant.sudden_noise", 1, 2), Time(document, "plant.rest_time"));
        Plant plant = Presets.Integrator(kind, motions.Steady > 0 ? motions.Steady : Presets.MiddlingNoise(kind, noise, period), period);
        Sensor sensor = SensorReader.Read(document, plant, unit, r: CreateMatrix.Dense(1, 1, noise * noise)) with { LearnsNoise = learnsNoise };
        InRange(document, "sensor.wrap", sensor.Turn == 0 ? null : sensor.Turn);

        (double drift, double burst) = (Size("sensor.drift"), Size("sensor.burst_drift"));
        if (drift + burst > 0 || document.Has("sensor.drift_time"))
        {
            string? lacking = learnsNoise ? "sensor.noise" : drift + burst == 0 ? "sensor.drift" : document.Has("sensor.drift_time") ? null : "sensor.drift_time";
            sensor = lacking is null
                ? sensor with { Drift = new Drift(drift, Time(document, "sensor.drift_time")) { Burst = burst } }
                : throw document.Error(lacking, "is missing. A drifting sensor needs noise, drift and drift_time, as in 3, 5 and \"0.5 s\".");
        }

        return new ModelDefinition(period, plant, sensor, settings) { Motions = motions };
    }

    private static double Time(ModelDocument document, string key) => InRange(document, key, document.Seconds(key, "\"2 s\""));

    /// <summary>The value, or 0 if the key is absent.</summary>
    private static double InRange(ModelDocument document, string key, double? value) => value switch
    {
        null => 0,
        >= AdaptiveSettings.Smallest and <= ReadingScreen.Limit => value.Value,
        _ => throw document.Error(key, "must be above zero, from 1e-30 to 1e30. Remove the key to leave it to the estimator."),
    };
}
