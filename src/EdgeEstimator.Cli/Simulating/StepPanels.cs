using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using ScottPlot;

namespace EdgeEstimator.Cli.Simulating;

/// <summary>
/// Draws the nonlinear paper's figures: each observer's variance against the step, between its
/// bounds, and its real error.
/// </summary>
internal static class StepPanels
{
    public static void AddTo(Figure figure, IReadOnlyList<StepCurves> curves)
    {
        if (curves.Count == 0 || curves[0].Variance.Count < 2)
        {
            return;
        }

        double[] steps = [.. curves[0].Variance.Select((_, step) => (double)step)];
        Panel variance = figure.AddPanel("reported variance", 280),
            square = figure.AddPanel("mean square error", 240);
        square.XLabel = "step, as a mean over all runs";
        foreach ((int index, StepCurves one) in curves.Index())
        {
            // Observers often agree, so each line is thinner than the one that it may cover.
            float width = 4.5f - index;
            variance.Line(one.Estimator, steps, ComparisonPlot.Drawable(one.Variance), Panel.Palette[index], width);
            square.Line(one.Estimator, steps, ComparisonPlot.Drawable(one.MeanSquare), Panel.Palette[index], 2);
        }

        IReadOnlyList<double>[] bounds =
        [
            .. curves
                .SelectMany(one => new[] { one.LowerBound, one.UpperBound })
                .DistinctBy(bound => (bound[0], bound[^1])),
        ];
        foreach ((int index, IReadOnlyList<double> bound) in bounds.Index())
        {
            variance
                .Line(index == 0 ? "bounds" : "", steps, ComparisonPlot.Drawable(bound), Colors.Black, 1.2f)
                .LinePattern = LinePattern.Dashed;
        }

        // Neither a wide P0 nor an observer that diverges may flatten the rest, so the views follow the model's own.
        double ownSquare = Highest(curves[0].MeanSquare),
            reach = bounds.Append(curves[0].Variance).Max(Highest);
        Show(variance, reach);
        Show(square, Math.Clamp(reach, ownSquare, 10 * ownSquare));

        void Show(Panel panel, double top) => panel.Plot.Axes.SetLimits(0, steps[^1], 0, top > 0 ? 1.1 * top : 1);
    }

    private static double Highest(IReadOnlyList<double> curve) =>
        ComparisonPlot.Drawable(curve).Skip(1).Where(double.IsFinite).DefaultIfEmpty().Max();
}
