using EdgeEstimator.Design.Fitting.Fusing;
using EdgeEstimator.Design.Fitting.Inertial;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Fitting.Plane;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Design.Fitting;

/// <summary>Fits a model to the start of a log, and keeps those rows, since a pipe cannot be read twice.</summary>
internal sealed class LogFit
{
    /// <summary>More rows would change a fit by a fraction of a percent.</summary>
    private const int MostRows = 200_000;

    private readonly string _toml;

    /// <param name="log">The log.</param>
    /// <param name="options">What is asked for.</param>
    /// <param name="learnsFromTruth">Whether the log's true values may shape the model.</param>
    public LogFit(LogReader log, FitOptions options, bool learnsFromTruth)
    {
        Check(options, learnsFromTruth);
        Check(log, options);

        // Compiling the model reader and loading its units takes as long as a fit, so another core does it meanwhile.
        _ = Task.Run(() => Model.Example(ExampleModels.Demo));
        LogMatch.RequireUnread(log);
        LogOptions columnsAtRest = log.Options with { Truths = [], Sheet = null, ModelPeriod = log.Period };
        Recording[]? still = StillOf(options, columnsAtRest, log.Source, log.Columns);
        options.Progress?.Invoke("Reading");
        Rows = Read(log);
        double[]? TruthsOf(int at) =>
            learnsFromTruth && at < log.Truths.Length ? [.. Rows.Select(row => row.Truths[at])] : null;
        Recording[] columns =
        [
            .. RecordingsOf(log, Rows)
                .Select((column, at) => column with { Truths = TruthsOf(log.Truths.Length == 1 ? 0 : at) }),
        ];
        Measure?[] given =
        [
            log.Options.Rate is null ? null : Measure.Rate,
            log.Options.Acceleration is null ? null : Measure.Acceleration,
        ];
        Measure[] aids = [.. given.OfType<Measure>()],
            measures = [.. Enumerable.Repeat(Measure.Position, columns.Length - aids.Length), .. aids];
        FeedLog Feed(Recording column, int at) => new(log.Columns[at].Title, measures[at], column, still?[at]);
        Fitted =
            log.Options.Gyro is not [] ? new ImuFit(log, options, [.. Rows.Select(row => (row.Interval, row.Readings))])
            : log.Options.Anchors is not []
                ? new RangesFit(new Models.Layout(log.Options.Anchors), columns, options.Progress)
            : log.Options.Position is not [] ? new FixesFit(log.Columns, columns, still, options.Progress)
            : columns is [Recording only] ? FitOne(only, options, still?[0])
            : FusionFitter.Fit([.. columns.Select(Feed)], options.Progress);
        _toml = Fitted.ToToml(Path.GetFileName(log.Source), log.Columns[0].Unit ?? options.Unit);
        Notes.AddRange(Rows.Count == MostRows ? [$"The model is fitted to the first {MostRows} rows."] : []);
    }

    public LogFit(IEnumerable<double[]> samples, IReadOnlyList<Measure> measures, TimeSpan period, FitOptions options)
    {
        const string Source = "The array";
        ArgumentOutOfRangeException.ThrowIfLessThan(period, TimeSpan.FromMicroseconds(1));
        Check(options, learnsFromTruth: false);
        CheckFusing(measures.Count > 1, options);
        if (
            measures is not [Measure.Position, ..] or { Count: > ModelInfo.MaximumChannels }
            || measures.Zip(measures.Skip(1)).Any(pair => pair.Second <= pair.First && pair.First != Measure.Position)
        )
        {
            throw new InputException(
                "A sample has up to 6 readings: positions first, and then a rate, an acceleration or both."
            );
        }

        double seconds = period.TotalSeconds;
        Row RowOf(double[] sample, int row)
        {
            LogMatch.RequireLength(sample, row, measures.Count);
            return new(
                row * seconds,
                row == 0 ? 0 : seconds,
                Array.ConvertAll(sample, reading => double.IsFinite(reading) ? reading : double.NaN),
                []
            );
        }

        Rows = [.. samples.Take(MostRows).Select(RowOf)];
        Recording Column(int at) => Evenly(Source, Rows.Select(row => row.Readings[at]), seconds);
        Recording[]? still = StillOf(
            options,
            new LogOptions { ModelPeriod = seconds, Channels = measures.Count },
            Source,
            []
        );
        Fitted =
            measures.Count == 1
                ? FitOne(Column(0), options, still?[0])
                : FusionFitter.Fit(
                    [
                        .. measures.Select(
                            (measure, at) => new FeedLog($"Channel {at + 1}", measure, Column(at), still?[at])
                        ),
                    ],
                    options.Progress
                );
        _toml = Fitted.ToToml(Source, options.Unit);
    }

    public List<Row> Rows { get; }

    public Fit Fitted { get; }

    /// <summary>What the user should know of the logs that were read.</summary>
    public List<string> Notes { get; } = [];

    public Model ToModel() => Model.Parse(_toml, "the fitted model");

    public void ReplayInto(ReplayPass pass)
    {
        (pass.Findings, pass.Remarks) = (Fitted.Findings, Fitted.Remarks);
        Rows.ForEach(row => pass.Take(row.Time, row.Interval, row.Readings, null, row.Truths));
    }

    private static void Check(FitOptions options, bool learnsFromTruth)
    {
        string? problem = options switch
        {
            { Unit: { } unit } when unit.Any(char.IsControl) =>
                "A unit cannot hold a line end or another control character.",
            { StillLog: not null, StillReadings: not null } =>
                "Give the readings at rest as a log or as a list, not as both.",
            { StillLog: not null } or { StillReadings: not null } when learnsFromTruth =>
                "--still and --truth each teach the sensor's errors. Give one of them; --truth shows more.",
            { StillLog: LogReader.StandardInput } => "--still takes a file, not standard input.",
            { Plant: { } plant } when !Models.Presets.Includes(plant) =>
                $"A {plant.Word()} plant cannot be fitted. Choose a preset.",
            { Estimator: not (null or EstimatorKind.Adaptive or <= EstimatorKind.Scoo) } =>
                $"{options.Estimator.Value.Word()} cannot be fitted. Choose adaptive, robust, kalman or scoo.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private static void Check(LogReader log, FitOptions options)
    {
        if (log.Inputs.Length > 0)
        {
            throw new InputException(
                "A model with known inputs cannot be fitted. If the column is a gyro, a wheel or an accelerometer, give it as --rate or --acceleration. Otherwise write a model file and give it with --model."
            );
        }

        LogMatch.RequireTruths(log);
        bool isPlace = log.Options.Position.Count + log.Options.Anchors.Count > 0;
        if (
            isPlace
            && (
                options.Plant is not null
                || options.Estimator is not null
                || (options.StillLog is not null && log.Options.Anchors is not [])
            )
        )
        {
            throw new InputException(
                "A place has an estimator of its own. Leave out --plant and --estimator, and for ranges --still."
            );
        }

        if (!isPlace && log.Truths.Length > 1)
        {
            throw new InputException(
                $"--truth is given {log.Truths.Length} times, but a fitted model has 1 position. Give it once."
            );
        }

        CheckFusing(log.Readings.Length > 1 && log.Options.Gyro is [], options);
        log.RequireOneQuantity();
        if (log.Columns.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1).Key is { } twice)
        {
            throw new InputException($"{twice.Title} is given twice. Name each column once.");
        }
    }

    private static void CheckFusing(bool fuses, FitOptions options)
    {
        if (fuses && (options.Plant is not null || options.Estimator is not null || options.StillReadings is not null))
        {
            throw new InputException(
                options.StillReadings is null
                    ? "Several sensors are always joined by the fusion estimator. Leave out --plant and --estimator."
                    : "Several sensors need their readings at rest as a log."
            );
        }
    }

    private static FittedModel FitOne(Recording log, FitOptions options, Recording? still) =>
        ModelFitter.Fit(
            log,
            new FitRequest(options.Plant, options.Estimator) { Still = still, Progress = options.Progress }
        );

    private static Recording Evenly(string source, IEnumerable<double> readings, double seconds)
    {
        double[] values =
        [
            .. readings.Take(MostRows).Select(reading => double.IsFinite(reading) ? reading : double.NaN),
        ];
        return new Recording(source, [.. values.Select((_, row) => row == 0 ? 0 : seconds)], values);
    }

    private static Recording[] RecordingsOf(LogReader log, List<Row> rows)
    {
        double[] intervals = [.. rows.Select(row => row.Interval)];
        string SourceOf(LogColumn column) => log.Columns.Count == 1 ? log.Source : $"{column.Title} of {log.Source}";
        double[] ReadingsOf(int channel) => [.. rows.Select(row => row.Readings[channel])];
        return [.. log.Columns.Select((column, at) => new Recording(SourceOf(column), intervals, ReadingsOf(at)))];
    }

    private static List<Row> Read(LogReader log)
    {
        var rows = new List<Row>();
        while (rows.Count < MostRows && log.Read())
        {
            rows.Add(new Row(log.Time, log.Interval, [.. log.Readings], [.. log.Truths]));
        }

        return rows;
    }

    private Recording[]? StillOf(
        FitOptions options,
        LogOptions columns,
        string movingSource,
        IReadOnlyList<LogColumn> moving
    )
    {
        if (options.StillLog is null)
        {
            return options.StillReadings is { } readings
                ? [Evenly("the readings at rest", readings, columns.ModelPeriod!.Value)]
                : null;
        }

        using LogReader log = LogReader.Open(options.StillLog, columns);
        foreach ((string? still, string? moved) in log.Columns.Zip(moving, (one, other) => (one.Unit, other.Unit)))
        {
            if (still is not null && moved is not null && Quantities.Factor(still, moved) is not 1)
            {
                throw new InputException(
                    $"{log.Source} has readings in {still}, and {movingSource} in {moved}. Record both in one unit."
                );
            }
        }

        Recording[] recordings = RecordingsOf(log, Read(log));
        Notes.AddRange(log.Remarks.Prepend(log.Assumptions).Select(remark => $"At rest: {remark}"));
        Notes.AddRange(log.Warning is { } warning ? [$"warning: at rest, {warning}"] : []);
        return recordings;
    }

    internal readonly record struct Row(double Time, double Interval, double[] Readings, double[] Truths);
}
