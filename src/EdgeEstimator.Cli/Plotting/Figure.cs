using System.Text;
using ScottPlot;
using SkiaSharp;

namespace EdgeEstimator.Cli.Plotting;

/// <summary>A picture of panels, one above another, saved as PNG or SVG.</summary>
internal sealed class Figure : IDisposable
{
    public const int DataWidth = Width - LeftMargin - RightMargin;

    private const int Width = 1400;
    private const int LeftMargin = 112;
    private const int RightMargin = 44;
    private const int TitleHeight = 44;
    private const int AxisHeight = 58;
    private const int LegendHeight = 34;
    private const int TickHeight = 42;

    private readonly string _title;
    private readonly List<Panel> _panels = [];

    public Figure(string title)
    {
        try
        {
            BuiltInFont.Install();
        }
        catch (Exception error) when (error is DllNotFoundException or TypeInitializationException)
        {
            throw new IOException(
                "Cannot draw: libSkiaSharp did not load. Keep it and libHarfBuzzSharp in the same folder as edge-estimator."
            );
        }

        _title = Messages.Printable(title);
    }

    /// <summary>Refuses a path that cannot be drawn to. Call it before the work whose result is drawn.</summary>
    public static void CheckPath(string option, string? path, params string?[] inputs)
    {
        Files.CheckOutput(option, path, inputs);
        if (path is not null && !HasExtension(path, ".png") && !HasExtension(path, ".svg"))
        {
            throw new InputException($"{option} {path}: the name must end in .png or .svg.");
        }
    }

    /// <summary>Adds a panel below the others. The height is that of its data area, in pixels.</summary>
    public Panel AddPanel(string yLabel, int height = 420)
    {
        _panels.Add(new Panel(yLabel, height));
        return _panels[^1];
    }

    public void Save(string path)
    {
        int height = TitleHeight + _panels.Sum(panel => LegendHeight + panel.Height + RoomBelow(panel));
        Files.Replace(path, HasExtension(path, ".svg") ? ToSvg(height) : ToPng(height));
    }

    public void Dispose() => _panels.ForEach(panel => panel.Plot.Dispose());

    private static int RoomBelow(Panel panel) => panel.XLabel.Length > 0 ? AxisHeight : TickHeight;

    private static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private byte[] ToPng(int height)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Width, height));
        Draw(surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode();
        return png.ToArray();
    }

    private byte[] ToSvg(int height)
    {
        using var svg = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, height), svg))
        {
            Draw(canvas);
        }

        // The viewer draws an SVG's text, and may not have this font.
        return Encoding.UTF8.GetBytes(
            Encoding
                .UTF8.GetString(svg.ToArray())
                .Replace(
                    $"font-family=\"{BuiltInFont.Name}",
                    $"font-family=\"{BuiltInFont.Name}, sans-serif",
                    StringComparison.Ordinal
                )
        );
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        using (var font = new SKFont(Fonts.GetTypeface(BuiltInFont.Name, bold: false, italic: false), 20))
        using (var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true })
        {
            canvas.DrawText(_title, LeftMargin, TitleHeight - 12, font, ink);
        }

        float top = TitleHeight;
        foreach (Panel panel in _panels)
        {
            int below = RoomBelow(panel);
            float bottom = top + LegendHeight + panel.Height + below;
            panel.Plot.Layout.Fixed(new PixelPadding(LeftMargin, RightMargin, below, LegendHeight));
            panel.Plot.RenderManager.ClearCanvasBeforeEachRender = false;
            canvas.Save();
            canvas.Translate(0, top);
            panel.Plot.Render(canvas, new PixelRect(0, Width, bottom - top, 0));
            canvas.Restore();
            top = bottom;
        }
    }
}
