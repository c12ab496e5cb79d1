using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using MathNet.Numerics.Statistics;
using ScottPlot;
using Panel = EdgeEstimator.Cli.Plotting.Panel;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>
/// One panel of a replay's picture: an estimate with its band and, for a channel, what the sensor gave.
/// </summary>
/// <param name="name">What its axis shows.</param>
/// <param name="channel">The channel; null for a panel of a state.</param>
/// <param name="state">That state.</param>
internal sealed class Track(AxisName name, int? channel, int state = 0)
{
    public int Height { get; init; } = channel is null ? 190 : 400;

    /// <summary>False for a sensor that is slower than the rows, and so misses most of them.</summary>
    public bool MarksMissing { get; init; } = true;

    public string ReadingsName { get; init; } = "readings";

    /// <summary>What it shows of a row.</summary>
    public Func<ReplayRow, ChannelEstimate> See { get; init; } =
        row =>
            channel is { } own
                ? row.Channel(own)
                : new() { Value = row.State(state), Deviation = row.Deviation(state) };

    private static readonly Color Grey = Color.FromHex("#7D858C");

    private readonly Trace _estimates = new();
    private readonly Trace _lower = new();
    private readonly Trace _upper = new();
    private readonly Trace _truths = new();
    private readonly Trace _fused = new();
    private readonly Trace _rejected = new();
    private readonly Trace _resets = new();
    private readonly Trace _missing = new();

    /// <summary>The estimates that a reading has just confirmed, which set the scale.</summary>
    private readonly Trace _confirmed = new();

    /// <summary>
    /// The range of the rates that are clearly not zero. A target that mostly rests has few of them, and
    /// they are what matters.
    /// </summary>
    private (double Low, double High) _clearRates = (double.PositiveInfinity, double.NegativeInfinity);

    public void Add(double time, ReplayRow row)
    {
        ChannelEstimate seen = See(row);
        (double value, double deviation) = row.HasEstimate ? (seen.Value, seen.Deviation) : (double.NaN, double.NaN);
        _estimates.Add(time, value);
        _lower.Add(time, value - (2 * deviation));
        _upper.Add(time, value + (2 * deviation));
        _confirmed.Add(time, row.Status == SampleStatus.Ok ? value : double.NaN);
        if (
            channel is null
            && row.Status == SampleStatus.Ok
            && Math.Abs(value) > 5 * deviation
            && Math.Abs(value) < 1e30
        )
        {
            _clearRates = (Math.Min(_clearRates.Low, value), Math.Max(_clearRates.High, value));
        }

        if (channel is { } index)
        {
            bool usable = !double.IsNaN(seen.Reading);
            Trace marks = !usable
                ? _missing
                : row.StatusOf(index) switch
                {
                    SampleStatus.Rejected => _rejected,
                    SampleStatus.Reset => _resets,
                    _ => _fused,
                };
            if (usable || MarksMissing)
            {
                marks.Add(time, usable ? seen.Reading : 0);
            }

            _truths.Add(time, seen.Truth);
        }
    }

    public Panel Draw(Figure figure, TimeAxis axis, string estimateName)
    {
        (double low, double high) = Limits();
        double span = high - low;
        (string label, double factor) = name.For(Math.Max(Math.Abs(low), Math.Abs(high)), axis.Span);
        Panel panel = figure.AddPanel(label, Height);

        // A mark that is off the scale is drawn at the edge. A line only has to leave the picture, and must not
        // overflow on the way.
        Coordinates[] Marks(Trace trace) =>
            [
                .. trace.Points.Select(point => new Coordinates(
                    point.X,
                    Math.Clamp(point.Y, low + (0.045 * span), high - (0.015 * span))
                )),
            ];
        Coordinates[] Curve(Trace trace) =>
            [
                .. trace.Points.Select(point => new Coordinates(
                    point.X,
                    Math.Clamp(point.Y, low - (2 * span), high + (2 * span))
                )),
            ];
        Coordinates Placed(Coordinates point) => new(axis.PlaceOf(point.X), factor * point.Y);
        double[] Xs(Coordinates[] points) => [.. points.Select(point => Placed(point).X)];
        double[] Ys(Coordinates[] points) => [.. points.Select(point => Placed(point).Y)];
        void Mark(string name, Coordinates[] points, Color color, MarkerShape shape, float size) =>
            panel.Marks(name, Xs(points), Ys(points), color, shape, size);
        void Line(string name, Coordinates[] points, Color color, float width) =>
            panel.Line(name, Xs(points), Ys(points), color, width);

        ILookup<bool, Coordinates> rejected = Marks(_rejected)
            .Zip(_rejected.Points)
            .ToLookup(pair => pair.First == pair.Second, pair => pair.First);
        panel.Band(
            "±2 standard deviations",
            Curve(_lower).Select(Placed),
            Curve(_upper).Select(Placed),
            Panel.Palette[0]
        );
        Mark(
            ReadingsName,
            Marks(_fused),
            Grey.WithAlpha(_fused.Count > 3000 ? 0.45 : 0.9),
            MarkerShape.FilledCircle,
            _fused.Count > 3000 ? 3 : 4.5f
        );
        Line("truth", Curve(_truths), Panel.Palette[6], 1);
        Line(estimateName, Curve(_estimates), Panel.Palette[0], _estimates.Count > 3000 ? 1.2f : 1.8f);
        Mark($"rejected ({_rejected.Count})", [.. rejected[true]], Panel.Palette[1], MarkerShape.Eks, 7);
        Mark(
            rejected[true].Any() ? "of those, off the scale" : $"rejected, off the scale ({_rejected.Count})",
            [.. rejected[false]],
            Panel.Palette[1],
            MarkerShape.FilledDiamond,
            8
        );
        Mark($"reset ({_resets.Count})", Marks(_resets), Panel.Palette[2], MarkerShape.OpenCircle, 10);
        Mark(
            $"missing ({_missing.Count})",
            [.. _missing.Points.Select(point => new Coordinates(point.X, low + (0.015 * span)))],
            Panel.Palette[3],
            MarkerShape.VerticalBar,
            10
        );
        panel.Plot.Axes.SetLimitsY(factor * low, factor * high);
        axis.LayOut(panel);
        return panel;
    }

    /// <summary>The range of the estimates and fused readings, less any few that lie far outside the rest.</summary>
    private (double Low, double High) Limits()
    {
        double[] values =
        [
            .. _confirmed
                .Points.Concat(_fused.Points)
                .Select(point => Math.Clamp(point.Y, -1e30, 1e30))
                .DefaultIfEmpty()
                .Order(),
        ];
        double tail = channel is null ? 0.03 : 0.01,
            first = SortedArrayStatistics.Quantile(values, tail),
            last = SortedArrayStatistics.Quantile(values, 1 - tail);
        double reach = last > first ? last - first : double.PositiveInfinity;
        double low = values.First(value => value >= first - reach),
            high = values.Last(value => value <= last + reach);

        // Even so, one wild rate must not flatten the rest of the picture.
        double farthest = 30 * (high - low);
        (low, high) = (
            Math.Min(low, Math.Max(_clearRates.Low, low - farthest)),
            Math.Max(high, Math.Min(_clearRates.High, high + farthest))
        );
        double band =
            _upper.Count == 0
                ? 0
                : _upper.Points.Zip(_lower.Points, (upper, lower) => Math.Abs(upper.Y - lower.Y)).Median();
        double margin = Math.Max(0.09 * (high - low), Math.Min(0.6 * band, high - low));
        margin = margin > 1e-9 * Math.Abs(high) && margin > 1e-30 ? margin : Math.Max(0.01 * Math.Abs(high), 1);
        return (low - margin, high + margin);
    }
}
