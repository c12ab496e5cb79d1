using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Adaptive;

/// <summary>Reads a model for the adaptive estimator, in which every key but the period may be left out.</summary>
internal static class AdaptiveReader
{
    public static ModelDefinition Read(
        ModelDocument document,
        PlantKind kind,
        double period,
        string? unit,
        EstimatorSettings settings
    )
    {
        if (kind != PlantKind.ConstantVelocity)
        {
            throw document.Error(
                "plant.kind",
                $"is {kind.Word()}, and {settings.Kind.Word()} has its own ways of moving. Remove the key, or use kind = \"robust\" under [estimator]."
            );
        }

        double Size(string key, params int[] perSecond) =>
            document.SizeOf(key, document.Quantity(key, unit, perSecond));
        double noise = ReadNoise(document, unit) ?? 1;
        var motions = new Motions(
            Size("plant.rest_noise", 0, 1),
            Size("plant.noise", 1, 2),
            Size("plant.sudden_noise", 1, 2),
            document.SizeOf("plant.rest_time", document.Seconds("plant.rest_time", "\"2 s\""))
        );
        Plant plant = Presets.Integrator(
            kind,
            motions.Steady > 0 ? motions.Steady : Presets.MiddlingNoise(kind, noise, period),
            period
        );
        return new ModelDefinition(period, plant, ReadSensor(document, plant, unit), settings) { Motions = motions };
    }

    public static EstimatorSettings ReadSettings(ModelDocument document, EstimatorSettings settings) =>
        settings with
        {
            Gate = SettingsReader.Within(
                document,
                "estimator.gate",
                2,
                AdaptiveSettings.WidestGate,
                $"must be from 2 to a million deviations. The default is {settings.Gate}."
            ) ?? settings.Gate,
            JumpReadings = document.WholeNumber("estimator.jump_readings", 1, SettingsReader.LongestWindow)
                ?? settings.JumpReadings,
        };

    public static Sensor ReadSensor(ModelDocument document, Plant plant, string? unit)
    {
        double? noise = ReadNoise(document, unit);
        Sensor sensor = SensorReader.Read(document, plant, unit, r: CreateMatrix.Dense(1, 1, (noise * noise) ?? 1)) with
        {
            LearnsNoise = noise is null,
        };
        document.SizeOf("sensor.wrap", sensor.Turn == 0 ? null : sensor.Turn);
        return DriftReader.AddTo(sensor, document, hasBursts: true);
    }

    private static double? ReadNoise(ModelDocument document, string? unit) =>
        document.Has("sensor.R") ? document.SizeOf("sensor.R", SensorReader.ReadNoise(document, unit))
        : document.Has("sensor.noise") ? document.SizeOf("sensor.noise", SensorReader.ReadNoise(document, unit))
        : null;
}
