using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using ScottPlot;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>A place's track from above and to scale, with its readings, its anchors and a few error ellipses.</summary>
internal sealed class MapPanel(Model model)
{
    private const int MostRows = 20_000;
    private const int Ellipses = 12;
    private const double MetresInADegree = 111_200;

    private readonly List<ReplayRow> _rows = [];
    private readonly bool _isOnGlobe = model.Info.Name(0) == "latitude";
    private long _seen,
        _every = 1;

    public void Add(ReplayRow row)
    {
        if (row.HasEstimate && _seen++ % _every == 0)
        {
            _rows.Add(row.Copy());
            int at = 0;
            _every *= _rows.Count == MostRows && _rows.RemoveAll(_ => at++ % 2 == 1) > 0 ? 2 : 1;
        }
    }

    public void Draw(Figure figure)
    {
        string unit = model.Unit is null ? "" : $" ({model.Unit})";
        Panel panel = figure.AddPanel(_isOnGlobe ? "north (m)" : $"y{unit}", 760);
        if (_rows is [])
        {
            return;
        }

        ReplayRow middle = _rows[_rows.Count / 2];
        panel.XLabel = _isOnGlobe ? $"east (m), from {middle.State(0):F5}°, {middle.State(1):F5}°" : $"x{unit}";
        Coordinates Step(double first, double second) =>
            _isOnGlobe
                ? new(
                    MetresInADegree * Math.IEEERemainder(second, 360) * double.CosPi(middle.State(0) / 180),
                    MetresInADegree * first
                )
                : new(first, second);
        Coordinates At(double first, double second) =>
            _isOnGlobe ? Step(first - middle.State(0), second - middle.State(1)) : new(first, second);
        void Mark(string label, IEnumerable<Coordinates> places, Color color, MarkerShape shape, float size) =>
            panel.Marks(
                label,
                [.. places.Select(place => place.X)],
                [.. places.Select(place => place.Y)],
                color,
                shape,
                size
            );
        void Line(string label, Coordinates[] places, Color color, float width) =>
            panel.Line(label, [.. places.Select(place => place.X)], [.. places.Select(place => place.Y)], color, width);
        IEnumerable<Coordinates> Fixes(bool rejected) =>
            _rows
                .Where(row =>
                    model.Anchors is []
                    && row.Status != SampleStatus.Missing
                    && row.Status == SampleStatus.Rejected == rejected
                )
                .Select(row => At(row.Channel(0).Reading, row.Channel(1).Reading));

        Mark("readings", Fixes(rejected: false), Colors.Gray.WithAlpha(0.6), MarkerShape.FilledCircle, 4);
        foreach ((int at, Anchor anchor) in model.Anchors.Index())
        {
            double range = _rows
                    .Skip(_rows.Count / 2)
                    .Select(row => row.Channel(at).Reading)
                    .FirstOrDefault(double.IsFinite, double.NaN),
                distance = (range - anchor.Offset) / anchor.Scale;
            Line(
                at == 0 ? "the ranges at half time" : "",
                Outline(new(anchor.X, anchor.Y), new(distance, distance), 0),
                Colors.Gray.WithAlpha(0.4),
                1
            );
            ScottPlot.Plottables.Text name = panel.Plot.Add.Text(Messages.Printable(anchor.Name), anchor.X, anchor.Y);
            (name.LabelFontSize, name.OffsetX, name.OffsetY) = (15, 8, 4);
        }

        // A false first fix may lie on another continent, until the next few outvote it.
        Coordinates[] track =
            [.. _rows.Skip(Math.Min(_rows.Count / 20, 6)).Select(row => At(row.State(0), row.State(1)))],
            anchors = [.. model.Anchors.Select(anchor => new Coordinates(anchor.X, anchor.Y))];
        Line("estimate", track, Panel.Palette[0], 1.6f);
        foreach ((int at, ReplayRow[] rows) in _rows.Chunk(1 + (_rows.Count / Ellipses)).Index())
        {
            ReplayRow row = rows[rows.Length / 2];
            double correlation = row.PlaceCovariance / (row.Deviation(0) * row.Deviation(1));
            Line(
                at == 0 ? "two standard deviations" : "",
                Outline(At(row.State(0), row.State(1)), Step(2 * row.Deviation(0), 2 * row.Deviation(1)), correlation),
                Panel.Palette[3],
                2
            );
        }

        Mark("rejected", Fixes(rejected: true), Panel.Palette[1], MarkerShape.Eks, 8);
        Mark("start", track[..1], Panel.Palette[2], MarkerShape.FilledCircle, 11);
        Mark("anchors", anchors, Colors.Black, MarkerShape.FilledTriangleUp, 13);
        Coordinates[] shown = [.. track, .. anchors];
        (double left, double right, double bottom, double top) = (
            shown.Min(place => place.X),
            shown.Max(place => place.X),
            shown.Min(place => place.Y),
            shown.Max(place => place.Y)
        );
        double aspect = (double)Figure.DataWidth / panel.Height,
            half =
                (0.56 * Math.Max(top - bottom, (right - left) / aspect))
                + Step(2 * middle.Deviation(0), 2 * middle.Deviation(1)).Y;
        panel.Plot.Axes.SetLimits(
            ((left + right) / 2) - (aspect * half),
            ((left + right) / 2) + (aspect * half),
            ((bottom + top) / 2) - half,
            ((bottom + top) / 2) + half
        );
    }

    private static Coordinates[] Outline(Coordinates centre, Coordinates reach, double correlation) =>
        [
            .. Enumerable
                .Range(0, 181)
                .Select(step => new Coordinates(
                    centre.X + (reach.X * double.CosPi(step / 90.0)),
                    centre.Y + (reach.Y * double.CosPi((step / 90.0) - double.AcosPi(Math.Clamp(correlation, -1, 1))))
                )),
        ];
}
