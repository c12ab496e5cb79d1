using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Replaying;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>The picture of a replay: a panel for each channel, and below them the states that no channel reads, such as the velocity.</summary>
internal sealed class ReplayPicture : IRowSink
{
    private const int MostStatePanels = 3;

    private readonly Track[] _tracks;
    private double _start = double.NaN;
    private double _time;
    private bool _hasEstimate;

    public ReplayPicture(Model model, string? unit, IReadOnlyList<string> names)
    {
        ModelInfo info = model.Info;
        bool isPreset = Presets.Includes(model.Definition.Plant.Kind);
        string Label(string name, int perSecond) => unit is null || (perSecond > 0 && !isPreset) ? name : $"{name} ({Quantities.WithRate(unit, perSecond)})";
        ChannelView[] views = [.. Enumerable.Range(0, info.ChannelCount).Select(channel => new ChannelView(model, channel))];
        IEnumerable<int> unread = Enumerable.Range(0, info.StateCount).Where(state => views.All(view => view.State != state)).Take(isPreset ? 1 : MostStatePanels);
        _tracks = model.Definition.Feeds is [_, ..] feeds ? FusedTracks(feeds, names, Label) :
        [
            .. views.Select((view, channel) => new Track(Label(view.State is { } state ? info.Name(state) : $"channel {channel + 1}", 0), view.Estimate, channel, info.Screen)),
            .. unread.Select(state => new Track(Label(info.Name(state), 1), row => (row.States[state], row.Deviations[state]), null, info.Screen)),
        ];
        _hasEstimate = model.Definition.Plant.X0 is not null;
    }

    public void Add(EstimateRow row)
    {
        // The sum of the intervals never runs backwards, as the log's own clock may.
        _time = double.IsNaN(_start) ? _start = row.Time : _time + row.Interval;
        _hasEstimate |= row.Status is SampleStatus.Ok or SampleStatus.Reset;
        foreach (Track track in _tracks)
        {
            track.Add(_time, row, _hasEstimate);
        }
    }

    public void Save(string path, string title, bool smoothed)
    {
        using var figure = new Figure(title, "time (s)");
        Array.ForEach(_tracks, track => track.Draw(figure, _start, _time, smoothed ? "smoothed estimate" : "estimate"));
        figure.Save(path);
    }

    /// <summary>A panel for each position sensor, with its own statuses, and one for the velocity, with the rate's readings if there are any.</summary>
    private static Track[] FusedTracks(IReadOnlyList<Feed> feeds, IReadOnlyList<string> names, Func<string, int, string> label)
    {
        Track TrackOf(Feed feed, int channel)
        {
            int state = (int)feed.Measure;
            return new Track($"{label(state == 0 ? "position" : "velocity", state)}, by {names[channel].Trim('"')}", row => (row.States[state], row.Deviations[state]), channel, feed.Sensor.Screen)
            {
                Convert = (reading, row) => (reading * feed.Factor) - (channel == 0 ? feed.Bias ?? 0 : row.States[channel + 1]),
                MarksMissing = feed.Period is null,
                Height = state == 0 ? 300 : 190,
            };
        }

        Track[] tracks = [.. feeds.Where(feed => feed.Measure != Measure.Acceleration).Select(TrackOf)];
        return feeds.Any(feed => feed.Measure == Measure.Rate) ? tracks : [.. tracks, new Track(label("velocity", 1), row => (row.States[1], row.Deviations[1]), null, new ReadingScreen())];
    }
}
