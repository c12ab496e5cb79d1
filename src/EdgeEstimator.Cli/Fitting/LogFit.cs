using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Fitting;

/// <summary>Fits a model to the start of a log, and keeps those rows, since a pipe cannot be read twice.</summary>
internal sealed class LogFit
{
    /// <summary>More rows would change a fit by a fraction of a percent.</summary>
    private const int MostRows = 200_000;

    public LogFit(LogReader log, PlantKind? plant, EstimatorKind? estimator)
    {
        if (log.Readings.Length > 1 || log.Inputs.Length > 0)
        {
            throw new InputException("A model can be fitted to one --value, without --input. For more, write a model file and give it to replay with --model.");
        }

        // Compiling the model reader and loading its units takes as long as a fit, so another core does it meanwhile.
        _ = Task.Run(() => Model.Parse(ExampleModels.Find(ExampleModels.Demo)!));
        using (new ProgressLine(() => $"Fitting a model to {log.Rows:N0} rows"))
        {
            while (Rows.Count < MostRows && log.Read())
            {
                Rows.Add((log.Time, log.Interval, log.Readings[0], log.Truths is [double truth] ? truth : double.NaN));
            }

            FittedModel fitted = ModelFitter.Fit([.. Rows.Select(row => row.Interval)], [.. Rows.Select(row => row.Reading)], plant, estimator, log.Source);
            Toml = fitted.ToToml(Path.GetFileName(log.Source), log.FirstValue.Unit);
            Caveat = fitted.Caveat;
        }

        if (Rows.Count == MostRows)
        {
            Messages.Say($"The model is fitted to the first {MostRows} rows.");
        }
    }

    public List<(double Time, double Interval, double Reading, double Truth)> Rows { get; } = [];

    /// <summary>The model file.</summary>
    public string Toml { get; }

    /// <inheritdoc cref="FittedModel.Caveat"/>
    public string Caveat { get; }
}
