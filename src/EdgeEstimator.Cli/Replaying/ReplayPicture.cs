using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>
/// The picture of a replay: a panel for each channel, then the states that no channel reads, such as the velocity, and
/// under a long log its worst stretch close up.
/// </summary>
internal sealed class ReplayPicture
{
    private const int MostStatePanels = 3;

    /// <summary>With more rows than the panel has pixels, single readings can no longer be told apart.</summary>
    private const int FewestRowsForCloseUp = 1500;

    private readonly Track[] _tracks;
    private readonly Track _closeUp;
    private readonly WorstStretch _worst = new();
    private readonly Zoom _zoom;
    private readonly MapPanel? _map;
    private double _logStart = double.NaN;
    private double _time;
    private (double First, double Last) _shown = (double.NaN, double.NaN);

    public ReplayPicture(Model model, IReadOnlyList<LogColumn> columns, Zoom zoom)
    {
        _zoom = zoom;
        _map = IsPlace(model) ? new MapPanel(model) : null;
        _tracks = TracksOf(model, columns);
        _closeUp = TracksOf(model, columns)[0];
    }

    /// <summary>The date of second 0, if the log tells it.</summary>
    public DateTime? Origin { get; init; }

    public void Add(ReplayRow row)
    {
        // The sum of the intervals never runs backwards, as the log's own clock may.
        _time = double.IsNaN(_logStart) ? _logStart = row.Time : _time + row.Interval;
        if (_time < _zoom.From || _time > _zoom.To)
        {
            return;
        }

        _shown = (double.IsNaN(_shown.First) ? _time : _shown.First, _time);
        foreach (Track track in _tracks)
        {
            track.Add(_time, row);
        }

        _map?.Add(row);

        // An IMU's readings say nothing of the states by themselves, so none of its stretches is the worst.
        if (_map is null && row.HasEstimate && !double.IsNaN(row.Channel(0).Value))
        {
            _worst.Add(_time, row);
        }
    }

    public void Save(string path, string title, bool smoothed)
    {
        if (double.IsNaN(_shown.First))
        {
            throw new InputException(
                $"No row lies between --from and --to, so nothing was drawn. The log runs from {_logStart:G6} s to {_time:G6} s."
            );
        }

        string estimate = smoothed ? "smoothed estimate" : "estimate";
        var axis = new TimeAxis(_shown.First, _shown.Last, Origin);
        using var figure = new Figure(title);
        _map?.Draw(figure);
        Panel[] panels = [.. _tracks.Select(track => track.Draw(figure, axis, estimate))];
        panels[^1].XLabel = axis.Label;
        if (_worst.Seen >= FewestRowsForCloseUp)
        {
            Array.ForEach(_worst.Rows, kept => _closeUp.Add(kept.Time, kept.Row));
            (double start, double end) = (_worst.Rows[0].Time, _worst.Rows[^1].Time);
            var near = new TimeAxis(start, end, Origin);
            panels[0].Highlight("shown close up below", axis.PlaceOf(start), axis.PlaceOf(end));
            _closeUp.Draw(figure, near, estimate).XLabel = $"the worst stretch, close up: {near.Label}";
        }

        figure.Save(path);
    }

    private static bool IsPlace(Model model) => model.EstimatorKind is EstimatorKind.Fixes or EstimatorKind.Ranges;

    private static Track[] TracksOf(Model model, IReadOnlyList<LogColumn> columns)
    {
        AxisName rate = RateOf(columns[0], model.Unit ?? columns[0].Unit);
        if (model.EstimatorKind == EstimatorKind.Fusion)
        {
            return FusedTracks(model.Channels, columns, rate);
        }

        if (IsPlace(model))
        {
            int speed = (model.Info.StateCount - 1) / 2 * 2;
            return
            [
                new Track(
                    new AxisName("speed", model.Info.Name(0) == "x" ? model.Unit : "m", IsRate: true),
                    null,
                    speed
                ),
            ];
        }

        if (model.EstimatorKind == EstimatorKind.Tilt)
        {
            return
            [
                TiltTrack("roll", 0, (_, y, z) => Math.Atan2(y, z)),
                TiltTrack("pitch", 1, (x, y, z) => Math.Atan2(-x, double.Hypot(y, z))),
            ];
        }

        bool isPreset = model.PlantKind <= PlantKind.Oscillator;
        IEnumerable<int> unread = Enumerable
            .Range(0, model.Info.StateCount)
            .Where(state => model.Channels.All(channel => channel.State != state));
        Track OfChannel(LogColumn column, int channel)
        {
            string name = column.Quantity
                ?? (model.Channels[channel].State is { } state ? model.Info.Name(state) : $"channel {channel + 1}");
            return new Track(new AxisName(name, model.Unit ?? column.Unit), channel);
        }

        Track OfState(int state) => new(isPreset ? rate : new AxisName(model.Info.Name(state), null), null, state);
        return [.. columns.Select(OfChannel), .. unread.Take(isPreset ? 1 : MostStatePanels).Select(OfState)];
    }

    /// <summary>An angle, with what the accelerometer alone would make of it as its readings.</summary>
    private static Track TiltTrack(string name, int state, Func<double, double, double, double> radians) =>
        new(new AxisName(name, "deg"), channel: 0)
        {
            Height = 300,
            ReadingsName = "accelerometer alone",
            See = row =>
                new()
                {
                    Value = row.State(state),
                    Deviation = row.Deviation(state),
                    Reading = double.RadiansToDegrees(
                        radians(row.Channel(0).Reading, row.Channel(1).Reading, row.Channel(2).Reading)
                    ),
                    Truth = double.NaN,
                },
        };

    /// <summary>A weight or a temperature has no velocity.</summary>
    private static AxisName RateOf(LogColumn column, string? unit)
    {
        bool isPlace = unit is null
            ? column.Quantity is null or "position"
            : unit is "nm" or "um" or "µm" or "mm" or "cm" or "m" or "km" or "in" or "ft" or "deg" or "rad" or "counts";
        return new AxisName(isPlace ? "velocity" : "change", unit, IsRate: true);
    }

    /// <summary>
    /// A panel for each position sensor, with its own statuses, and one for the velocity, with the rate's
    /// readings if there are any.
    /// </summary>
    private static Track[] FusedTracks(
        IReadOnlyList<ModelChannel> channels,
        IReadOnlyList<LogColumn> columns,
        AxisName rate
    )
    {
        Track TrackOf(ModelChannel channel, int index)
        {
            bool isPosition = channel.Measure == Measure.Position;
            AxisName quantity = isPosition ? new AxisName("position", rate.Unit) : rate;
            string name = columns[index].Quantity ?? $"{quantity.Name}, by {columns[index].Title.Trim('"')}";
            return new Track(quantity with { Name = name }, index)
            {
                MarksMissing = !channel.IsSlow,
                Height = isPosition ? 300 : 190,
            };
        }

        Track[] tracks = [.. channels.Where(channel => channel.Measure != Measure.Acceleration).Select(TrackOf)];
        return channels.Any(channel => channel.Measure == Measure.Rate)
            ? tracks
            : [.. tracks, new Track(rate, null, state: 1)];
    }
}
