using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Replaying;
using EdgeEstimator.Logs.Columns;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>
/// The picture of a replay: a panel for each channel, then the states that no channel reads, such as the velocity, and
/// under a long log its worst stretch close up.
/// </summary>
internal sealed class ReplayPicture : IRowSink
{
    private const int MostStatePanels = 3;

    /// <summary>With more rows than the panel has pixels, single readings can no longer be told apart.</summary>
    private const int FewestRowsForCloseUp = 1500;

    private readonly Track[] _tracks;
    private readonly Track _closeUp;
    private readonly WorstStretch _worst;
    private readonly Zoom _zoom;
    private double _logStart = double.NaN;
    private double _time;
    private (double First, double Last) _shown = (double.NaN, double.NaN);
    private bool _hasEstimate;

    public ReplayPicture(Model model, IReadOnlyList<Column> columns, Zoom zoom)
    {
        _zoom = zoom;
        _tracks = TracksOf(model, columns);
        _closeUp = TracksOf(model, columns)[0];
        _worst = new WorstStretch(model.Info, new TroubleGauge(new ChannelView(model, 0), model.Info.Screen).Of);
        _hasEstimate = model.Definition.Plant.X0 is not null;
    }

    /// <summary>The date of second 0, if the log tells it.</summary>
    public DateTime? Origin { get; init; }

    public void Add(EstimateRow row)
    {
        // The sum of the intervals never runs backwards, as the log's own clock may.
        _time = double.IsNaN(_logStart) ? _logStart = row.Time : _time + row.Interval;
        _hasEstimate |= row.Status is SampleStatus.Ok or SampleStatus.Reset;
        if (_time < _zoom.From || _time > _zoom.To)
        {
            return;
        }

        _shown = (double.IsNaN(_shown.First) ? _time : _shown.First, _time);
        foreach (Track track in _tracks)
        {
            track.Add(_time, row, _hasEstimate);
        }

        if (_hasEstimate)
        {
            _worst.Add(_time, row);
        }
    }

    public void Save(string path, string title, bool smoothed)
    {
        if (double.IsNaN(_shown.First))
        {
            throw new InputException($"No row lies between --from and --to, so nothing was drawn. The log runs from {_logStart:G6} s to {_time:G6} s.");
        }

        string estimate = smoothed ? "smoothed estimate" : "estimate";
        var axis = new TimeAxis(_shown.First, _shown.Last, Origin);
        using var figure = new Figure(title);
        Panel[] panels = [.. _tracks.Select(track => track.Draw(figure, axis, estimate))];
        panels[^1].XLabel = axis.Label;
        if (_worst.Seen >= FewestRowsForCloseUp)
        {
            Array.ForEach(_worst.Rows, kept => _closeUp.Add(kept.Time, kept.Row, hasEstimate: true));
            (double start, double end) = (_worst.Rows[0].Time, _worst.Rows[^1].Time);
            var near = new TimeAxis(start, end, Origin);
            panels[0].Highlight("shown close up below", axis.PlaceOf(start), axis.PlaceOf(end));
            _closeUp.Draw(figure, near, estimate).XLabel = $"the worst stretch, close up: {near.Label}";
        }

        figure.Save(path);
    }

    private static Track[] TracksOf(Model model, IReadOnlyList<Column> columns)
    {
        ModelInfo info = model.Info;
        string? unit = model.Definition.Sensor.Unit ?? columns[0].Unit;
        if (model.Definition.Feeds is [_, ..] feeds)
        {
            return FusedTracks(feeds, columns, unit);
        }

        ChannelView[] views = [.. Enumerable.Range(0, info.ChannelCount).Select(channel => new ChannelView(model, channel))];
        bool isPreset = Presets.Includes(model.Definition.Plant.Kind);
        IEnumerable<int> unread = Enumerable.Range(0, info.StateCount).Where(state => views.All(view => view.State != state)).Take(isPreset ? 1 : MostStatePanels);
        AxisName OfChannel(int channel) =>
            new(NameOf(columns[channel]) ?? (views[channel].State is { } state ? info.Name(state) : $"channel {channel + 1}"), model.Definition.Sensor.Unit ?? columns[channel].Unit);
        return
        [
            .. views.Select((view, channel) => new Track(OfChannel(channel), view.Estimate, channel, info.Screen)),
            .. unread.Select(state => new Track(isPreset ? RateOf(columns[0], unit) : new AxisName(info.Name(state), null), row => (row.States[state], row.Deviations[state]), null, info.Screen)),
        ];
    }

    private static string? NameOf(Column column) => AxisName.InColumn(column.Label, column.Unit) ?? column.Series;

    /// <summary>A weight or a temperature has no velocity.</summary>
    private static AxisName RateOf(Column column, string? unit)
    {
        bool isPlace = unit is null ? NameOf(column) is null or "position" : Quantities.Factor(unit, "m") is not null || Quantities.Factor(unit, "deg") is not null;
        return new AxisName(isPlace ? "velocity" : "change", unit, IsRate: true);
    }

    /// <summary>A panel for each position sensor, with its own statuses, and one for the velocity, with the rate's readings if there are any.</summary>
    private static Track[] FusedTracks(IReadOnlyList<Feed> feeds, IReadOnlyList<Column> columns, string? unit)
    {
        AxisName rate = RateOf(columns[0], unit);
        Track TrackOf(Feed feed, int channel)
        {
            int state = (int)feed.Measure;
            AxisName quantity = state == 0 ? new AxisName("position", unit) : rate;
            string name = NameOf(columns[channel]) ?? $"{quantity.Name}, by {columns[channel].Title.Trim('"')}";
            return new Track(quantity with { Name = name }, row => (row.States[state], row.Deviations[state]), channel, feed.Sensor.Screen)
            {
                Convert = (reading, row) => (reading * feed.Factor) - (channel == 0 ? feed.Bias ?? 0 : row.States[channel + 1]),
                MarksMissing = feed.Period is null,
                Height = state == 0 ? 300 : 190,
            };
        }

        Track[] tracks = [.. feeds.Where(feed => feed.Measure != Measure.Acceleration).Select(TrackOf)];
        return feeds.Any(feed => feed.Measure == Measure.Rate) ? tracks : [.. tracks, new Track(rate, row => (row.States[1], row.Deviations[1]), null, new ReadingScreen())];
    }
}
