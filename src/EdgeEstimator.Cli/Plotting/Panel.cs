using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace EdgeEstimator.Cli.Plotting;

/// <summary>
/// One set of axes in a figure, with its legend above it. A series without a label or without points
/// stays out of the legend.
/// </summary>
internal sealed class Panel
{
    private const int LabelSize = 16;
    private const int SmallSize = 14;

    public Panel(string yLabel, int height)
    {
        Height = height;
        Plot.YLabel(Messages.Printable(yLabel), LabelSize);
        Plot.Axes.Left.TickLabelStyle.FontSize = Plot.Axes.Bottom.TickLabelStyle.FontSize = SmallSize;
        Plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = Plainly };
        Plot.Axes.FrameColor(Color.FromHex("#9AA0A6"));
        Plot.Grid.MajorLineColor = Color.FromHex("#EEF0F2");
        Plot.Legend.FontSize = SmallSize;
        Plot.Legend.Orientation = Orientation.Horizontal;
        Plot.Legend.TightHorizontalWrapping = true;
        Plot.Legend.InterItemPadding = new PixelPadding(12, 12, 0, 0);
        Plot.Legend.OutlineColor = Plot.Legend.ShadowColor = Plot.Legend.BackgroundColor = Colors.Transparent;
        Plot.ShowLegend(Edge.Top).Padding = new PixelPadding(0);
    }

    /// <summary>
    /// Okabe and Ito's colours, which readers with any common colour blindness can tell apart: blue, vermilion, green,
    /// orange, purple, sky, black.
    /// </summary>
    public static IReadOnlyList<Color> Palette { get; } =
        Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000"]);

    /// <summary>For axis limits, bars and whatever else the methods here do not cover.</summary>
    public Plot Plot { get; } = new();

    public int Height { get; }

    public string XLabel
    {
        get => Plot.Axes.Bottom.Label.Text;
        set => Plot.XLabel(Messages.Printable(value), LabelSize);
    }

    /// <summary>Marks a stretch of the horizontal axis, visibly however short it is.</summary>
    public void Highlight(string label, double start, double end)
    {
        HorizontalSpan span = Plot.Add.HorizontalSpan(start, end, Palette[4].WithAlpha(0.2));
        span.LineColor = Palette[4];
        span.LineWidth = 1;
        span.LegendText = label;
    }

    /// <summary>Draws a line, broken where a value is NaN.</summary>
    public Scatter Line(string label, double[] xs, double[] ys, Color color, float width = 1.6f)
    {
        Scatter line = Add(label, xs, ys, color);
        line.MarkerSize = 0;
        line.LineWidth = width;
        return line;
    }

    public Scatter Marks(
        string label,
        double[] xs,
        double[] ys,
        Color color,
        MarkerShape shape = MarkerShape.FilledCircle,
        float size = 4
    )
    {
        Scatter marks = Add(label, xs, ys, color);
        marks.LineWidth = 0;
        marks.MarkerShape = shape;
        marks.MarkerSize = size;
        marks.MarkerLineWidth = 1.5f;
        return marks;
    }

    /// <summary>Shades the area between two curves of finite values.</summary>
    public void Band(string label, IEnumerable<Coordinates> lower, IEnumerable<Coordinates> upper, Color color)
    {
        Coordinates[] outline = [.. lower, .. upper.Reverse()];
        if (outline.Length > 2)
        {
            Polygon band = Plot.Add.Polygon(outline);
            band.FillColor = color.WithAlpha(0.22);
            band.LineWidth = 0;
            band.LegendText = Messages.Printable(label);
        }
    }

    /// <summary>An exponent is used only where the digits would not fit beside the axis.</summary>
    private static string Plainly(double value) =>
        Math.Abs(value) < 1e-14
            ? "0"
            : value.ToString(
                Math.Abs(value) is >= 1e-6 and < 1e9 ? "#,0.#########" : "G4",
                CultureInfo.InvariantCulture
            );

    private Scatter Add(string label, double[] xs, double[] ys, Color color)
    {
        Scatter series = Plot.Add.Scatter(xs, ys, color);
        series.LegendText = Messages.Printable(label);
        series.IsVisible = xs.Length > 0;
        return series;
    }
}
