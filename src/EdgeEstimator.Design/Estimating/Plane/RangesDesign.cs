using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Logs;
using EdgeEstimator.Plane;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Plane;

/// <summary>Designs <c>ranges</c>, whose equations follow from where the anchors stand.</summary>
internal sealed class RangesDesign(ModelDefinition definition) : PlaneDesign(definition)
{
    private readonly Layout _layout = definition.Layout!;
    private readonly RangeSettings _settings = (RangeSettings)definition.Details!;

    public static EstimatorEntry Entry =>
        new(definition => new RangesDesign(definition))
        {
            Keys = ["anchors.names", "anchors.places", "anchors.offsets", "anchors.factor", "anchors.height"],
            ReadSettings = SettingsReader.WithGate,
            Read = Read,
            UsualPlant = PlantKind.ConstantVelocity,
        };

    public override IEnumerable<string> Warnings =>
        _layout.IsLine ? [Layout.Mirror]
        : _layout.LacksHeight ? [Layout.NoHeight]
        : [];

    /// <summary>What each range should be, as the model of any other observer would say it.</summary>
    public string[] Equations =>
        [
            .. _layout.Anchors.Select(anchor =>
                FormattableString
                    .Invariant(
                        $"{_settings.Scale} * sqrt((x - {anchor.X})^2 + (y - {anchor.Y})^2 + ({(_layout.Axes == 3 ? "z" : _settings.Height)} - {anchor.Z ?? 0})^2) + {anchor.Offset}"
                    )
                    .Replace("- -", "+ ", StringComparison.Ordinal)
                    .Replace("+ -", "- ", StringComparison.Ordinal)
            ),
        ];

    public override RangeObserver Create() => new(Info, _layout.Places.ToRowMajorArray(), _layout.Offsets, _settings);

    public override LogOptions Match(LogOptions options) =>
        options is { Anchors: [], Position: [] }
            ? options with
            {
                Anchors = _layout.Anchors,
            }
            : throw new InputException(
                "The model has its own anchors. Leave out --anchors and --position, or leave out --model."
            );

    public override void Describe(DesignReport report)
    {
        report.Add("gains", "Gains", "online");
        report.Add("channels", "Channels, in order", [.. _layout.Anchors.Select(anchor => anchor.Name)]);
        foreach ((int at, string equation) in Equations.Index())
        {
            report.Add($"h{at + 1}", $"Range {at + 1}", equation);
        }

        report.Add("plant_noise", "Plant's noise", _settings.PlantNoise);
        report.Add("sensor_noise", "A range's noise", _settings.SensorNoise);
    }

    public override void EmitClass(CodeWriter code, string className) =>
        Emit(
            code,
            className,
            nameof(RangeObserver),
            Initialiser.Of(_settings),
            CodeWriter.Literal(_layout.Places.ToRowMajorArray()),
            CodeWriter.Literal(_layout.Offsets)
        );

    private static ModelDefinition Read(
        ModelDocument document,
        PlantKind kind,
        double period,
        string? unit,
        EstimatorSettings settings
    )
    {
        string[] names = document.Texts("anchors.names")
            ?? throw document.Missing("anchors.names", "[\"A\", \"B\", \"C\"]");
        Matrix<double> places = document.Matrix("anchors.places", new Shape(names.Length, null, "a row for each name"))
            ?? throw document.Missing("anchors.places", "[[0, 0], [5, 0], [0, 4]]");
        if (places.ColumnCount is not (2 or 3))
        {
            throw document.Error("anchors.places", "must give x and y, or x, y and z, for each anchor.");
        }

        double? Size(string key, double? value) =>
            value is null or (>= 1e-9 and <= 1e9) ? value : throw document.Error(key, "must be from 1e-9 to 1e9.");
        Vector<double>? offsets = document.Vector("anchors.offsets", names.Length, "anchor");
        double scale = Size("anchors.factor", document.Number("anchors.factor")) ?? 1;
        var layout = new Layout([
            .. names.Select(
                (name, at) =>
                    new Anchor(name, places[at, 0], places[at, 1], places.ColumnCount == 3 ? places[at, 2] : null)
                    {
                        Scale = scale,
                        Offset = offsets?[at] ?? 0,
                    }
            ),
        ]);
        var tag = new RangeSettings
        {
            Scale = scale,
            Height = layout.Axes == 2 ? document.Quantity("anchors.height", unit) ?? layout.Middle[2] : 0,
            PlantNoise = Size("plant.noise", document.Quantity("plant.noise", unit, 1, 2)) ?? layout.Size / 4,
            SensorNoise = Size("sensor.noise", SensorReader.ReadNoise(document, unit))!.Value,
            SlowDrift = Size("sensor.slow_drift", document.Quantity("sensor.slow_drift", unit)) ?? 0,
            Gate = Math.Min(settings.Gate, 1e9),
        };
        Plant plant = PlantOf(document, Flat[..layout.Axes], tag.PlantNoise);
        Sensor sensor = SensorReader.Read(
            document,
            plant,
            unit,
            CreateMatrix.Dense<double>(1, plant.StateCount),
            CreateMatrix.Dense(1, 1, 1.0)
        ) with
        {
            C = CreateMatrix.Dense<double>(names.Length, plant.StateCount),
            R = CreateMatrix.DenseDiagonal(names.Length, tag.SensorNoise * tag.SensorNoise),
        };
        return new ModelDefinition(period, plant, sensor, settings) { Layout = layout, Details = tag };
    }
}
