using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;

namespace EdgeEstimator.Design.Estimating.Fusion;

/// <summary>Designs <c>fusion</c>, which like <c>adaptive</c> has nothing to work out but its settings.</summary>
internal sealed class FusionDesign : EstimatorDesign
{
    private readonly ModelDefinition _definition;
    private readonly PositionChannel[] _positions;
    private readonly AidChannel? _rate;
    private readonly AidChannel? _acceleration;

    public static EstimatorEntry Entry =>
        new(definition => new FusionDesign(definition))
        {
            ReadSettings = AdaptiveReader.ReadSettings,
            Read = FusionReader.Read,
            UsualPlant = PlantKind.ConstantVelocity,
        };

    public FusionDesign(ModelDefinition definition)
        : base(definition.Describe(definition.Feeds.Skip(1).Select(feed => feed.BiasName)))
    {
        _definition = definition;
        _positions =
        [
            .. FeedsOf(Measure.Position)
                .Select(feed =>
                    Fill(
                        feed,
                        new PositionChannel
                        {
                            Settings = SettingsOf(feed),
                            SlowDriftSeconds = feed.Sensor.SlowDrift?.Seconds ?? 0,
                            IsBackup = feed.IsBackup,
                        }
                    )
                ),
        ];
        _rate = AidOf(Measure.Rate);
        _acceleration = AidOf(Measure.Acceleration);
        try
        {
            Create();
        }
        catch (ArgumentException error)
        {
            throw new ModelException("estimator.kind", $"is fusion, which cannot take these numbers. {error.Message}");
        }
    }

    public override Estimator Create() => new FusionEstimator(Info, _positions, _rate, _acceleration);

    public override FusionRunner Start(ModelDefinition definition) => new(definition, (FusionEstimator)Create());

    public override Feed FeedOf(int channel) => _definition.Feeds[channel];

    public override void Describe(DesignReport report)
    {
        report.Add("gains", "Gains", "online");
        report.Add("channels", "Channels, in order", [.. _definition.Feeds.Select(feed => feed.Section)]);
        report.Add(
            "sensors",
            "Each channel (NaN is learnt from the readings)",
            ["channel", "noise", "bias", "factor", "delay", "period"],
            [
                .. _definition.Feeds.Select(
                    (feed, channel) =>
                        (double[])
                            [
                                channel + 1,
                                feed.Sensor.LearnsNoise ? double.NaN : feed.Noise,
                                feed.Bias ?? (channel == 0 ? 0 : double.NaN),
                                feed.Factor,
                                feed.Delay,
                                feed.Period ?? _definition.Period,
                            ]
                ),
            ]
        );
    }

    public override void EmitClass(CodeWriter code, string className)
    {
        string[] arguments =
        [
            CodeWriter.Literal(Info),
            $"new Fusion.PositionChannel[] {{ {string.Join(", ", _positions.Select(Initialiser.Of))} }}",
            Initialiser.Of(_rate),
            Initialiser.Of(_acceleration),
        ];
        ConstructorClass.Write(code, className, Info, "Fusion.FusionEstimator", arguments, members: () =>
            ConstructorClass.WriteStates(code, Info)
        );
    }

    private static T Fill<T>(Feed feed, T channel)
        where T : FusedChannel
    {
        channel.Screen = feed.IsUsed ? feed.Sensor.Screen : new ReadingScreen(1, 0, []);
        (channel.Factor, channel.Bias, channel.Delay, channel.Period) = (
            feed.Factor,
            feed.Bias ?? double.NaN,
            feed.Delay,
            feed.Period ?? 0
        );
        return channel;
    }

    private EdgeEstimator.Adaptive.AdaptiveSettings SettingsOf(Feed feed)
    {
        EdgeEstimator.Adaptive.AdaptiveSettings settings = AdaptiveDesign.SettingsOf(_definition.Alone(feed));
        settings.TurnStart = settings.Turn == 0 ? 0 : _definition.Sensor.TurnStart;
        return settings;
    }

    private IEnumerable<Feed> FeedsOf(Measure measure) => _definition.Feeds.Where(feed => feed.Measure == measure);

    private AidChannel? AidOf(Measure measure) =>
        FeedsOf(measure)
            .Select(feed =>
                Fill(
                    feed,
                    new AidChannel
                    {
                        Noise = feed.Sensor.LearnsNoise ? 0 : feed.Noise,
                        BiasError = feed.BiasError,
                        BiasDrift = feed.BiasDrift,
                    }
                )
            )
            .FirstOrDefault();
}
