using System.Globalization;
using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using ScottPlot.TickGenerators;

namespace EdgeEstimator.Cli.Simulating;

/// <summary>Draws one run of a comparison, and how each estimator's errors are spread over all runs.</summary>
internal static class ComparisonPlot
{
    /// <summary>Smaller errors than this share of them would only stretch the axis.</summary>
    private const double SmallestShare = 0.02;

    /// <summary>Anything larger would overflow on its way to a pixel.</summary>
    private const double Largest = 1e30;

    public static void Save(
        string path,
        string title,
        EstimatorComparison comparison,
        IEnumerable<EstimatorScore> all,
        double period,
        int runs
    )
    {
        (string state, double[] truth, double[][] errors) = comparison.Trace();
        IGrouping<string, EstimatorScore>[] scores = [.. all.GroupBy(score => score.Estimator)];
        double[] times = [.. truth.Select((_, sample) => sample * period)];
        using var figure = new Figure(title);
        Panel run = figure.AddPanel($"true {state}", 160),
            error = figure.AddPanel($"error in {state}", 300),
            spread = figure.AddPanel("% of errors no larger", 260);
        spread.XLabel = $"size of the error in {state}, over all runs";
        run.Line("one run, against time in seconds", times, Drawable(truth), Panel.Palette[^1]);
        foreach ((int index, IGrouping<string, EstimatorScore> score) in scores.Index().Reverse())
        {
            error.Line("", times, Drawable(errors[index]), Panel.Palette[index], 1.3f);
        }

        foreach ((int index, IGrouping<string, EstimatorScore> score) in scores.Index())
        {
            (double Size, double Share)[] points =
            [
                .. score
                    .Where(quantity => quantity.State == state)
                    .SelectMany(quantity => quantity.Spread())
                    .Where(point => point.Share >= SmallestShare && point.Size > 0 && point.Size < Largest),
            ];
            error.Plot.Legend.ManualItems.Add(
                new()
                {
                    LabelText = score.Key,
                    LineColor = Panel.Palette[index],
                    LineWidth = 2,
                }
            );
            spread.Line(
                score.Key,
                [.. points.Select(point => Math.Log10(point.Size))],
                [.. points.Select(point => 100 * point.Share)],
                Panel.Palette[index],
                2
            );
        }

        // One estimator's wild errors must not flatten the others, so the view follows the model's own.
        double reach = 1.3 * Drawable(errors[0]).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        error.Plot.Axes.SetLimitsY(reach > 0 ? -reach : -1, reach > 0 ? reach : 1);
        Array.ForEach([run, error], panel => panel.Plot.Axes.SetLimitsX(0, times[^1] + period));
        spread.Plot.Axes.SetLimitsY(0, 102);
        spread.Plot.Axes.Bottom.TickGenerator = new NumericAutomatic
        {
            IntegerTicksOnly = true,
            MinorTickGenerator = new LogMinorTickGenerator(),
            LabelFormatter = power => Math.Pow(10, power).ToString("G6", CultureInfo.InvariantCulture),
        };
        StepPanels.AddTo(figure, comparison.ByStep(runs));
        figure.Save(path);
    }

    public static double[] Drawable(IEnumerable<double> values) =>
        [.. values.Select(value => Math.Abs(value) < Largest ? value : double.NaN)];
}
