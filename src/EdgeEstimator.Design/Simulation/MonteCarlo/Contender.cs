using EdgeEstimator.Design.Estimating.Gaps;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;

namespace EdgeEstimator.Design.Simulation.MonteCarlo;

/// <summary>One estimator in a comparison.</summary>
internal sealed record Contender(string Name, Model Model)
{
    public Func<Estimator> Create { get; init; } = Model.CreateEstimator;

    /// <summary>The model's own estimator first, and then every other that can use its plant and sensor.</summary>
    public static Contender[] AllFor(Model model)
    {
        ModelDefinition definition = model.Definition;
        if (definition.Imu is { } imu)
        {
            Estimator TwoLines() => new TwoLineFilter(model.Info, imu.ToSettings(detectsStuck: false));
            return [new Contender("tilt", model), new Contender("two-line", model) { Create = TwoLines }];
        }

        if (definition.Feeds is [Feed first, _, ..] feeds)
        {
            // The first sensor alone shows what the others add.
            return
            [
                new Contender("fusion", model),
                new Contender(
                    "first-sensor",
                    new Model(definition.Fusing([first, .. feeds.Skip(1).Select(feed => feed with { IsUsed = false })]))
                ),
            ];
        }

        IEnumerable<Contender> rivals = Rivals(definition)
            .Where(settings => NameOf(settings) != NameOf(definition.Settings))
            .Select(settings => TryMake(definition with { Settings = settings, Feeds = [] }))
            .OfType<Contender>();
        return [new Contender(NameOf(definition.Settings), model), .. rivals, .. Published(definition)];
    }

    /// <summary>
    /// The paper's gap filler, beside a model that fills gaps. It has only a plain Kalman filter to fill them for.
    /// </summary>
    private static Contender[] Published(ModelDefinition definition) =>
        definition.Settings.Gaps == GapFilling.Mlpc
        && TryMake(
            definition with
            {
                Settings = definition.Settings with { Kind = EstimatorKind.Kalman, Output = Output.Current },
            }
        )
            is { Model.Design: GapFillingDesign design } ours
            ? [ours with { Name = ours.Name + "-published", Create = design.CreatePublished }]
            : [];

    private static IEnumerable<EstimatorSettings> Rivals(ModelDefinition definition)
    {
        (_, Plant plant, Sensor sensor, EstimatorSettings own) = definition;
        if (own.Kind is EstimatorKind.Fixes or EstimatorKind.Ranges)
        {
            return [];
        }

        if (own.Kind == EstimatorKind.Coo)
        {
            return Enum.GetValues<Linearization>()
                .SelectMany(place =>
                    Enum.GetValues<Output>().Select(output => own with { Linearize = place, Output = output })
                );
        }

        EstimatorSettings plain = own.Adapts
            ? new(EstimatorKind.Robust) { StaleAfter = own.StaleAfter }
            : own with
            {
                Gaps = GapFilling.Coast,
                Output = Output.Current,
                Gate = definition.Unknowns is null ? own.Gate : new EstimatorSettings(EstimatorKind.Robust).Gate,
            };
        bool random =
            own.Kind == EstimatorKind.Scoo
            || sensor.Success.Any(chance => chance < 1)
            || plant.ANoise.Count + sensor.CNoise.Count > 0;
        EstimatorSettings scoo = plain with { Kind = EstimatorKind.Scoo };
        return
        [
            plain with
            {
                Kind = EstimatorKind.Robust,
            },
            plain with
            {
                Kind = EstimatorKind.Kalman,
            },
            .. random ? [scoo, scoo with { Output = Output.Predicted }] : Array.Empty<EstimatorSettings>(),
            .. own.IsLinearFilter && sensor.Turn == 0
                ? [plain with { Gaps = GapFilling.Mlpc }]
                : Array.Empty<EstimatorSettings>(),
            .. own.IsLinearFilter
                ? [new EstimatorSettings(EstimatorKind.Adaptive) { StaleAfter = own.StaleAfter }]
                : Array.Empty<EstimatorSettings>(),
        ];
    }

    private static string NameOf(EstimatorSettings settings) =>
        settings.Kind.Word()
        + (settings.Linearize == Linearization.Predicted ? "-published" : "")
        + (settings.Gaps == GapFilling.Mlpc ? "-mlpc" : "")
        + (settings.Output == Output.Predicted ? "-predictor" : "");

    private static Contender? TryMake(ModelDefinition definition)
    {
        try
        {
            return new Contender(NameOf(definition.Settings), new Model(definition));
        }
        catch (ModelException)
        {
            // Such as robust with a noiseless sensor: it does not apply to this model.
            return null;
        }
    }
}
