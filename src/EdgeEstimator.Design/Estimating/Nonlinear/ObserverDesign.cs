using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Nonlinear;

namespace EdgeEstimator.Design.Estimating.Nonlinear;

/// <summary>Designs <c>coo</c>.</summary>
internal sealed class ObserverDesign(ModelDefinition definition) : EstimatorDesign(definition.Describe())
{
    private readonly Equations _equations = definition.Equations!;

    public static EstimatorEntry Entry =>
        new(definition => new ObserverDesign(definition))
        {
            Keys = ["plant.f", "plant.inputs", "plant.domain", "sensor.h", "estimator.linearize"],
            ReadSettings = (document, settings) =>
                settings with
                {
                    Linearize = document.Choice<Linearization>("estimator.linearize") ?? Linearization.Corrected,
                    Gate = SettingsReader.ReadGate(document) ?? 0,
                },
            Read = (document, kind, period, unit, settings) =>
                new EquationsReader(document).Read(kind, period, unit, settings),
            CanReportPrediction = true,
        };

    private bool IsAsPublished => definition.Settings.Linearize == Linearization.Predicted;

    public override IEnumerable<string> Warnings =>
        IsAsPublished
            ?
            [
                "linearize = \"predicted\" is the published form, which diverges on strongly curved plants. Remove the key for the safer default.",
            ]
            : [];

    public override Estimator Create()
    {
        (_, Plant plant, Sensor sensor, EstimatorSettings settings) = definition;
        return new CurrentOutputObserver(
            Info,
            new ExpressionPlant(_equations),
            plant.Step.Q.ToRowMajorArray(),
            sensor.R.ToRowMajorArray(),
            plant.X0!.ToArray(),
            plant.P0!.ToRowMajorArray(),
            IsAsPublished,
            settings.Output == Output.Predicted,
            settings.Gate
        );
    }

    public override void EmitClass(CodeWriter code, string className) =>
        new UnrolledObserver(definition, code).Write(className, Info);

    public override void Describe(DesignReport report)
    {
        report.Add("linearize", "Linearised at the estimate", definition.Settings.Linearize.Word());
        if (Info is { StateCount: 1, ChannelCount: 1 })
        {
            ScalarBounds.Describe(report, definition);
        }

        DescribeMatrices(report, definition, "at x0");
    }
}
