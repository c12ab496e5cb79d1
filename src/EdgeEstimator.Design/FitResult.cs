using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Design;

/// <summary>A model that was fitted to readings, and how well it serves them.</summary>
public sealed class FitResult
{
    private FitResult(LogFit fit, IReadOnlyList<string> names, int truths)
    {
        // Replaying with the file as printed proves that it loads, and tells how well it fits.
        Model = fit.ToModel();
        var pass = new ReplayPass(Model, smooths: false, sinks: [], truths) { Names = names };
        fit.ReplayInto(pass);
        Remarks = [.. fit.Notes, .. pass.Summary()];
    }

    /// <summary>The model. Its <see cref="Model.Text"/> explains each number.</summary>
    public Model Model { get; }

    /// <summary>Sentences for a person: what was found, and whether the model fits.</summary>
    public IReadOnlyList<string> Remarks { get; }

    internal static FitResult Of(
        IEnumerable<double[]> samples,
        IReadOnlyList<Measure> measures,
        TimeSpan period,
        FitOptions options
    ) => new(new LogFit(samples, measures, period, options), [], 0);

    internal static FitResult Of(LogReader log, FitOptions options) =>
        new(
            new LogFit(log, options, learnsFromTruth: log.Truths.Length > 0),
            [.. log.Columns.Select(column => column.Title)],
            log.Truths.Length
        );
}
