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

        double Size(string key, params int[] perSecond) => document.SizeOf(key, document.Quantity(key, unit, perSecond));
        bool learnsNoise = !document.Has("sensor.noise") && !document.Has("sensor.R");
        double noise = learnsNoise ? 1 : document.SizeOf(document.Has("sensor.R") ? "sensor.R" : "sensor.noise", SensorReader.ReadNoise(document, unit));
        var motions = new Motions(Size("plant.rest_noise", 0, 1), Size("plant.noise", 1, 2), Size("plant.sudden_noise", 1, 2), document.SizeOf("plant.rest_time", document.Seconds("plant.rest_time", "\"2 s\"")));
        Plant plant = Presets.Integrator(kind, motions.Steady > 0 ? motions.Steady : Presets.MiddlingNoise(kind, noise, period), period);
        Sensor sensor = SensorReader.Read(document, plant, unit, r: CreateMatrix.Dense(1, 1, noise * noise)) with { LearnsNoise = learnsNoise };
        document.SizeOf("sensor.wrap", sensor.Turn == 0 ? null : sensor.Turn);
        return new ModelDefinition(period, plant, DriftReader.AddTo(sensor, document, hasBursts: true), settings) { Motions = motions };
    }
}
