using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Logs;
using EdgeEstimator.Plane;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Plane;

/// <summary>Designs <c>fixes</c>. Its model is an adaptive one, which holds for each coordinate.</summary>
internal sealed class FixesDesign : PlaneDesign
{
    /// <summary>The metres after which a track on the globe wraps. Floats resolve millimetres within it.</summary>
    private const double Turn = 65536;

    private readonly AdaptiveDesign _eachAxis;
    private readonly AdaptiveSettings _settings;

    private FixesDesign(ModelDefinition definition)
        : base(definition)
    {
        var eachAxis = (ModelDefinition)definition.Details!;
        _eachAxis = new AdaptiveDesign(eachAxis);
        _settings = AdaptiveDesign.SettingsOf(eachAxis);
        _settings.Turn = Info.IsOnGlobe ? Turn : 0;
    }

    public static EstimatorEntry Entry =>
        new(definition => new FixesDesign(definition))
        {
            Keys = ["position.axes"],
            ReadSettings = (document, settings) =>
                AdaptiveReader.ReadSettings(document, settings with { Gate = new AdaptiveSettings().Gate }),
            Read = Read,
            UsualPlant = PlantKind.ConstantVelocity,
        };

    public override FixEstimator Create() => new(Info, _settings);

    public override LogOptions Match(LogOptions options) =>
        options.Anchors is [] && (options.Position is [] || options.Position.Count == Info.ChannelCount)
            ? options with
            {
                Position = options.Position is []
                    ? [.. Enumerable.Range(0, Info.ChannelCount).Select(Info.Name)]
                    : options.Position,
            }
            : throw new InputException(
                $"The model takes fixes of {Info.ChannelCount} coordinates. Give that many to --position, or leave out --model."
            );

    public override void Describe(DesignReport report) => _eachAxis.Describe(report);

    public override void EmitClass(CodeWriter code, string className) =>
        Emit(code, className, nameof(FixEstimator), Initialiser.Of(_settings));

    private static ModelDefinition Read(
        ModelDocument document,
        PlantKind kind,
        double period,
        string? unit,
        EstimatorSettings settings
    )
    {
        string[] axes = document.Texts("position.axes") ?? throw document.Missing("position.axes", "[\"x\", \"y\"]");
        bool isOnGlobe = axes.SequenceEqual(OnGlobe.Take(axes.Length));
        if (axes.Length < 2 || !(isOnGlobe || axes.SequenceEqual(Flat.Take(axes.Length))))
        {
            throw document.Error(
                "position.axes",
                "must be [\"x\", \"y\"] or [\"latitude\", \"longitude\"], with \"z\" or \"altitude\" as a third if there is one."
            );
        }

        // A parked receiver repeats its fix, and so does one coordinate of a target that moves along the other.
        ModelDefinition eachAxis = AdaptiveReader.Read(
            document,
            PlantKind.ConstantVelocity,
            period,
            isOnGlobe ? "m" : unit,
            settings with
            {
                Kind = EstimatorKind.Adaptive,
            }
        );
        eachAxis = eachAxis with
        {
            Sensor = eachAxis.Sensor with { DetectsStuck = document.Flag("sensor.detect_stuck") ?? false },
        };
        Plant plant = PlantOf(document, axes, Math.Sqrt(eachAxis.Plant.Rates!.Q[1, 1]));
        var sensor = new Sensor(
            CreateMatrix.DenseIdentity<double>(axes.Length, plant.StateCount),
            CreateMatrix.DenseDiagonal(axes.Length, axes.Length, axis =>
                eachAxis.Sensor.R[0, 0] / Math.Pow(isOnGlobe && axis < 2 ? Globe.MetresNorth(45) : 1, 2)
            )
        )
        {
            Unit = isOnGlobe ? null : unit,
            Range = eachAxis.Sensor.Range,
            FailureCodes = eachAxis.Sensor.FailureCodes,
            Wiring = eachAxis.Sensor.Wiring,
        };
        return new ModelDefinition(period, plant, sensor, settings) { Details = eachAxis };
    }
}
