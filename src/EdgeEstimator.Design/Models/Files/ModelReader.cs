namespace EdgeEstimator.Design.Models.Files;

/// <summary>Turns a model file into a definition, or says what is wrong with it.</summary>
internal static class ModelReader
{
    private const int Version = 1;
    private const double ShortestPeriod = 1e-6;
    private const double LongestPeriod = 1e9;

    public static ModelDefinition Read(ModelDocument document)
    {
        if (document.Number("version") is { } version and not Version)
        {
            throw document.Error(
                "version",
                $"is {version}, and this release reads version {Version}. Update edge-estimator."
            );
        }

        if (
            document.Has("sensor.period")
            && !SettingsReader.NeedsFusion(document)
            && document.Choice<EstimatorKind>("estimator.kind") != EstimatorKind.Fusion
        )
        {
            throw document.Error(
                "sensor.period",
                "is only for one of several sensors. Did you mean period? That stands above the first section."
            );
        }

        double period = document.Seconds("period", "\"20 ms\"") ?? throw document.Missing("period", "\"20 ms\"");
        if (period is < ShortestPeriod or > LongestPeriod)
        {
            throw document.Error("period", "must be between 1 microsecond and 30 years.");
        }

        PlantKind? stated = document.Choice<PlantKind>("plant.kind");
        EstimatorSettings settings = SettingsReader.Read(
            document,
            nonlinear: stated == PlantKind.Nonlinear || document.Has("sensor.h")
        );
        PlantKind kind = stated
            ?? Estimators.Of(settings.Kind).UsualPlant
            ?? throw document.Missing("plant.kind", "\"constant-velocity\"");
        string? unit = SensorReader.ReadUnit(document);
        ModelDefinition definition = Estimators.Of(settings.Kind).Read(document, kind, period, unit, settings);
        document.RefuseUnused($"a {kind.Word()} plant with the {settings.Kind.Word()} estimator");
        return definition with { Fingerprint = document.Fingerprint() };
    }

    public static ModelDefinition ReadLinear(
        ModelDocument document,
        PlantKind kind,
        double period,
        string? unit,
        EstimatorSettings settings
    )
    {
        Plant plant = PlantReader.Read(document, kind, period, unit);
        Sensor sensor = SensorReader.Read(document, plant, unit);
        bool mayDrift = Presets.Includes(kind) && settings.IsLinearFilter;
        return new ModelDefinition(
            period,
            plant,
            mayDrift ? DriftReader.AddTo(sensor, document, hasBursts: false) : sensor,
            settings
        );
    }
}
