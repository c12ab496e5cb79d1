using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Fitting;

/// <summary>Fits a model to the start of a log, and keeps those rows, since a pipe cannot be read twice.</summary>
internal sealed class LogFit
{
    /// <summary>More rows would change a fit by a fraction of a percent.</summary>
    private const int MostRows = 200_000;

    /// <param name="log">The log.</param>
    /// <param name="request">What is asked for.</param>
    /// <param name="learnsFromTruth">Whether the log's true values may shape the model.</param>
    public LogFit(LogReader log, FitRequest request, bool learnsFromTruth = false)
    {
        if (log.Readings.Length > 1 || log.Inputs.Length > 0)
        {
            throw new InputException("A model can be fitted to one --value, without --input. For more, write a model file and give it to replay with --model.");
        }

        // Compiling the model reader and loading its units takes as long as a fit, so another core does it meanwhile.
        _ = Task.Run(() => Model.Parse(ExampleModels.Find(ExampleModels.Demo)!));
        string stage = "Reading";
        using (new ProgressLine(() => $"Fitting a model to {log.Rows:N0} rows. {stage}"))
        {
            Rows = Read(log);
            Recording recording = RecordingOf(log, Rows) with { Truths = learnsFromTruth ? [.. Rows.Select(row => row.Truth)] : null };
            Fitted = ModelFitter.Fit(recording, request with { Progress = next => stage = next });
            Toml = Fitted.ToToml(Path.GetFileName(log.Source), log.FirstValue.Unit);
        }

        if (Rows.Count == MostRows)
        {
            Messages.Say($"The model is fitted to the first {MostRows} rows.");
        }
    }

    public List<Row> Rows { get; }

    public FittedModel Fitted { get; }

    /// <summary>The model file.</summary>
    public string Toml { get; }

    /// <summary>Reads a log of the same sensor at rest, with the same columns; null if there is none.</summary>
    public static Recording? ReadStill(string? path, LogOptions options, LogReader moving)
    {
        if (path is null)
        {
            return null;
        }

        if (path == LogReader.StandardInput)
        {
            throw new InputException("--still takes a file, not standard input.");
        }

        using LogReader log = LogReader.Open(path, options with { Truths = [], Period = options.Period ?? moving.Period });
        Messages.Say($"At rest: {log.Assumptions}");
        if (log.FirstValue.Unit is { } still && moving.FirstValue.Unit is { } moved && Quantities.Factor(still, moved) is not 1 && still != moved)
        {
            throw new InputException($"{log.Source} has readings in {still}, and {moving.Source} in {moved}. Record both in one unit.");
        }

        Recording recording = RecordingOf(log, Read(log));
        foreach (string remark in log.Remarks)
        {
            Messages.Say($"At rest: {remark}");
        }

        return recording;
    }

    private static Recording RecordingOf(LogReader log, List<Row> rows) => new(log.Source, [.. rows.Select(row => row.Interval)], [.. rows.Select(row => row.Reading)]);

    private static List<Row> Read(LogReader log)
    {
        var rows = new List<Row>();
        while (rows.Count < MostRows && log.Read())
        {
            rows.Add(new Row(log.Time, log.Interval, log.Readings[0], log.Truths is [double truth] ? truth : double.NaN));
        }

        return rows;
    }

    internal readonly record struct Row(double Time, double Interval, double Reading, double Truth);
}
