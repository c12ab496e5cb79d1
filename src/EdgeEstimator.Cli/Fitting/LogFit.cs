using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.Fitting.Fusing;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Fitting;

/// <summary>Fits a model to the start of a log, and keeps those rows, since a pipe cannot be read twice.</summary>
internal sealed class LogFit
{
    /// <summary>More rows would change a fit by a fraction of a percent.</summary>
    private const int MostRows = 200_000;

    /// <param name="log">The log.</param>
    /// <param name="options">How it was opened.</param>
    /// <param name="stillPath">A log of the same sensors at rest, or null.</param>
    /// <param name="request">What is asked for.</param>
    /// <param name="learnsFromTruth">Whether the log's true values may shape the model.</param>
    public LogFit(LogReader log, LogOptions options, string? stillPath, FitRequest request, bool learnsFromTruth = false)
    {
        if (log.Inputs.Length > 0)
        {
            throw new InputException("A model with known inputs cannot be fitted. If the column is a gyro, a wheel or an accelerometer, give it as --rate or --acceleration. Otherwise write a model file and give it with --model.");
        }

        if (log.Readings.Length > 1 && (request.Plant is not null || request.Estimator is not null))
        {
            throw new InputException("Several sensors are always joined by the fusion estimator. Leave out --plant and --estimator.");
        }

        if (log.Values.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1).Key is { } twice)
        {
            throw new InputException($"{twice.Title} is given twice. Name each column once.");
        }

        // Compiling the model reader and loading its units takes as long as a fit, so another core does it meanwhile.
        _ = Task.Run(() => Model.Parse(ExampleModels.Find(ExampleModels.Demo)!));
        Recording[]? still = stillPath is null ? null : ReadStill(stillPath, options, log);
        string stage = "Reading";
        using (new ProgressLine(() => $"Fitting a model to {log.Rows:N0} rows. {stage}"))
        {
            Rows = Read(log);
            double[]? truths = learnsFromTruth ? [.. Rows.Select(row => row.Truth)] : null;
            Recording[] columns = [.. RecordingsOf(log, Rows).Select(column => column with { Truths = truths })];
            Measure MeasureOf(int channel) =>
                options.Acceleration is not null && channel == columns.Length - 1 ? Measure.Acceleration : channel >= columns.Length - options.Aids.Count ? Measure.Rate : Measure.Position;
            Fitted = columns is [Recording only]
                ? ModelFitter.Fit(only, request with { Still = still?[0], Progress = next => stage = next })
                : FusionFitter.Fit([.. columns.Select((column, channel) => new FeedLog(log.Values[channel].Title, MeasureOf(channel), column, still?[channel]))], next => stage = next);
            Toml = Fitted.ToToml(Path.GetFileName(log.Source), log.Values[0].Unit);
        }

        if (Rows.Count == MostRows)
        {
            Messages.Say($"The model is fitted to the first {MostRows} rows.");
        }
    }

    public List<Row> Rows { get; }

    public Fit Fitted { get; }

    /// <summary>The model file.</summary>
    public string Toml { get; }

    private static Recording[] ReadStill(string path, LogOptions options, LogReader moving)
    {
        if (path == LogReader.StandardInput)
        {
            throw new InputException("--still takes a file, not standard input.");
        }

        using LogReader log = LogReader.Open(path, options with { Truths = [], ModelPeriod = moving.Period });
        Messages.Say($"At rest: {log.Assumptions}");
        foreach ((string? still, string? moved) in log.Values.Zip(moving.Values, (atRest, inMotion) => (atRest.Unit, inMotion.Unit)))
        {
            if (still is not null && moved is not null && Quantities.Factor(still, moved) is not 1)
            {
                throw new InputException($"{log.Source} has readings in {still}, and {moving.Source} in {moved}. Record both in one unit.");
            }
        }

        Recording[] recordings = RecordingsOf(log, Read(log));
        foreach (string remark in log.Remarks)
        {
            Messages.Say($"At rest: {remark}");
        }

        Messages.Alarm(log.Tally.Warning is { } warning ? $"At rest: {warning}" : null);
        return recordings;
    }

    private static Recording[] RecordingsOf(LogReader log, List<Row> rows)
    {
        double[] intervals = [.. rows.Select(row => row.Interval)];
        string SourceOf(int channel) => log.Values.Count == 1 ? log.Source : $"{log.Values[channel].Title} of {log.Source}";
        return [.. log.Values.Select((_, channel) => new Recording(SourceOf(channel), intervals, [.. rows.Select(row => row.Readings[channel])]))];
    }

    private static List<Row> Read(LogReader log)
    {
        var rows = new List<Row>();
        while (rows.Count < MostRows && log.Read())
        {
            rows.Add(new Row(log.Time, log.Interval, [.. log.Readings], log.Truths is [double truth] ? truth : double.NaN));
        }

        return rows;
    }

    internal readonly record struct Row(double Time, double Interval, double[] Readings, double Truth);
}
