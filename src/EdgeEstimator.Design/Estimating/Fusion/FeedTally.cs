using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Design.Estimating.Fusion;

/// <summary>Counts what became of each fused sensor's readings, and keeps its last bias.</summary>
internal sealed class FeedTally(ModelDefinition definition, ModelInfo info) : Review
{
    private static readonly SampleStatus[] Statuses = Enum.GetValues<SampleStatus>();

    private readonly long[,] _counts = new long[info.ChannelCount, Statuses.Length];
    private readonly ReplayRow _last = new(info);

    public override void Add(ReplayRow row)
    {
        for (int channel = 0; channel < row.Readings.Length; channel++)
        {
            _counts[channel, (int)row.StatusOf(channel)]++;
        }

        row.CopyTo(_last);
    }

    public override IEnumerable<string> Say(IReadOnlyList<ChannelFacts> channels) =>
        [.. Summary(channel => channels[channel].Name), .. Warnings(channel => channels[channel].Name)];

    private IEnumerable<string> Summary(Func<int, string> nameOf) =>
        definition.Feeds.Select(
            (feed, channel) =>
                $"  {nameOf(channel)}: {(feed.IsUsed ? string.Join(", ", Statuses.Select(status => $"{_counts[channel, (int)status]} {Words.Of(status)}")) + Bias(feed, channel) : "not used")}."
        );

    /// <summary>An aid is rejected only for its own signs.</summary>
    private IEnumerable<string> Warnings(Func<int, string> nameOf) =>
        definition
            .Feeds.Index()
            .Where(feed =>
                feed.Item.Measure != Measure.Position
                && _counts[feed.Index, (int)SampleStatus.Rejected] > 0.1 * _counts[feed.Index, (int)SampleStatus.Ok]
            )
            .Select(feed =>
                $"warning: {nameOf(feed.Index)} often freezes, clips or leaps while the target does not. Check its wiring and its range."
            );

    private string Bias(Feed feed, int channel)
    {
        string unit = definition.Sensor.Unit is { } position
            ? " " + Quantities.WithRate(position, (int)feed.Measure)
            : "";
        return channel == 0
            ? ""
            : $"; its bias ends at {_last.States[channel + 1]:G4}{unit}, give or take {_last.Deviations[channel + 1]:G2}";
    }
}
