using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Design.Estimating.Fusion;

/// <summary>Counts what became of each fused sensor's readings, and keeps its last bias.</summary>
internal sealed class FeedTally(Model model) : IRowSink
{
    private static readonly SampleStatus[] Statuses = Enum.GetValues<SampleStatus>();

    private readonly long[,] _counts = new long[model.Info.ChannelCount, Statuses.Length];
    private readonly ReplayRow _last = new(model.Info);

    public void Add(ReplayRow row)
    {
        for (int channel = 0; channel < row.Readings.Length; channel++)
        {
            _counts[channel, (int)row.StatusOf(channel)]++;
        }

        row.CopyTo(_last);
    }

    public IEnumerable<string> Summary(Func<int, string> nameOf) =>
        model.Definition.Feeds.Select(
            (feed, channel) =>
                $"  {nameOf(channel)}: {(feed.IsUsed ? string.Join(", ", Statuses.Select(status => $"{_counts[channel, (int)status]} {Words.Of(status)}")) + Bias(feed, channel) : "not used")}."
        );

    /// <summary>An aid is rejected only for its own signs.</summary>
    public IEnumerable<string> Warnings(Func<int, string> nameOf) =>
        model
            .Definition.Feeds.Index()
            .Where(feed =>
                feed.Item.Measure != Measure.Position
                && _counts[feed.Index, (int)SampleStatus.Rejected] > 0.1 * _counts[feed.Index, (int)SampleStatus.Ok]
            )
            .Select(feed =>
                $"warning: {nameOf(feed.Index)} often freezes, clips or leaps while the target does not. Check its wiring and its range."
            );

    private string Bias(Feed feed, int channel)
    {
        string unit = model.Definition.Sensor.Unit is { } position
            ? " " + Quantities.WithRate(position, (int)feed.Measure)
            : "";
        return channel == 0
            ? ""
            : $"; its bias ends at {_last.States[channel + 1]:G4}{unit}, give or take {_last.Deviations[channel + 1]:G2}";
    }
}
