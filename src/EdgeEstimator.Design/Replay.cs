using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Design;

/// <summary>Runs a model's estimator over recorded readings, once. The caller goes on owning the log.</summary>
public sealed class Replay
{
    private readonly LogReader? _log;
    private readonly IEnumerable<double[]> _samples = [];
    private readonly LogFit? _fit;
    private Func<double?>? _smoothed;

    /// <summary>Replays a log, which is best opened with <see cref="Model.OpenLog"/>.</summary>
    /// <exception cref="InputException">The log's columns do not suit the model.</exception>
    public Replay(Model model, LogReader log)
    {
        // A log that is open with anchors has its columns in their order, which must be the model's.
        bool hasItsAnchors = log
            .Options.Anchors.Select(anchor => anchor.Name)
            .SequenceEqual(model.Anchors.Select(anchor => anchor.Name));
        LogMatch.OptionsFor(model, hasItsAnchors ? log.Options with { Anchors = [] } : log.Options);
        LogMatch.RequireTruths(log);
        if (model.Definition.Feeds is not [])
        {
            log.RequireOneQuantity();
        }

        if (log.Readings.Length != model.Info.ChannelCount)
        {
            throw new InputException(
                $"{log.Source} is open with {log.Readings.Length} of its columns, and the model has {model.Info.ChannelCount} channels. Open it with Model.OpenLog."
            );
        }

        (Model, _log) = (
            model.Definition.Imu is { } imu ? model.With(ImuMatch.Complete(model.Definition, imu, log)) : model,
            log
        );
        Remarks = [.. LogMatch.Warnings(model, log, model.Start().FollowsRealTime)];
    }

    /// <summary>Replays the readings of one sensor, one period apart, with NaN where there is none.</summary>
    /// <exception cref="InputException">The model has several channels.</exception>
    public Replay(Model model, IEnumerable<double> readings)
    {
        Model =
            model.Info.ChannelCount == 1
                ? model
                : throw new InputException(
                    $"The model has {model.Info.ChannelCount} channels, so give its samples to Replay.OfSamples."
                );
        _samples = readings.Select(reading => new[] { reading });
    }

    private Replay(IEnumerable<double[]> samples, Model model) => (Model, _samples) = (model, samples);

    private Replay(LogFit fit, LogReader log)
        : this(fit.ToModel(), log) => (_fit, Remarks) = (fit, [.. fit.Notes, .. Remarks]);

    /// <summary>The model that was given or fitted.</summary>
    public Model Model { get; }

    /// <summary>
    /// Whether each estimate uses the later readings too. The rows then come only after the last has been read.
    /// </summary>
    public bool Smooths { get; set; }

    /// <summary>What a person should know beforehand, such as that log and model have different units.</summary>
    public IReadOnlyList<string> Remarks { get; } = [];

    /// <summary>How far the smoothing is, from 0 to 1; null until it begins. Any thread may ask.</summary>
    public double? Smoothed => _smoothed?.Invoke();

    /// <summary>After the run: the counts, whether the model fits, and the errors against any true values.</summary>
    public IReadOnlyList<string> Summary { get; private set; } = [];

    /// <summary>Replays samples that are one period apart. Each has a reading for every channel, or NaN.</summary>
    public static Replay OfSamples(Model model, IEnumerable<double[]> samples) => new(samples, model);

    /// <summary>Fits a model to the start of a log, to replay all of it. True values are only scored against.</summary>
    /// <exception cref="InputException">No model can be fitted.</exception>
    public static Replay Fitted(LogReader log, FitOptions? options = null) =>
        new(new LogFit(log, options ?? new FitOptions(), learnsFromTruth: false), log);

    /// <summary>
    /// Gives each row in turn, in bounded memory. The row is used again after the call, so keep a
    /// <see cref="ReplayRow.Copy"/>.
    /// </summary>
    /// <exception cref="InputException">The log is faulty, or the estimator cannot be smoothed.</exception>
    public void Run(Action<ReplayRow> take) => Run([new Observer(take)]);

    /// <summary>Gives all rows at once.</summary>
    public IReadOnlyList<ReplayRow> ToList()
    {
        List<ReplayRow> rows = [];
        Run(row => rows.Add(row.Copy()));
        return rows;
    }

    /// <summary>Writes the CSV of the replay command, and leaves the stream open.</summary>
    /// <param name="stream">Where it goes.</param>
    /// <param name="alsoTake">Is given each row too, as by <see cref="Run(Action{ReplayRow})"/>.</param>
    public void WriteCsv(Stream stream, Action<ReplayRow>? alsoTake = null)
    {
        using var output = new CsvOutput(
            stream,
            Model.Info,
            Model.Definition.Feeds.Count + Model.Anchors.Count,
            Model.Design.NamesFaults
        );
        _log?.Waiting = output.Send;
        Run(alsoTake is null ? [output] : [output, new Observer(alsoTake)]);
    }

    private void Run(IRowSink[] sinks)
    {
        if (_smoothed is not null)
        {
            throw new InvalidOperationException("A replay runs once. Make another one.");
        }

        using var pass = new ReplayPass(Model, Smooths, sinks, _log?.Truths.Length ?? 0)
        {
            Names = [.. _log?.Columns.Select(column => column.Title) ?? []],
        };
        _smoothed = () => pass.Smoothed;
        if (_log is null)
        {
            TakeReadings(pass);
        }
        else
        {
            TakeLog(pass, _log);
        }

        pass.Finish();
        Summary = [.. pass.Summary()];
    }

    private void TakeReadings(ReplayPass pass)
    {
        double period = Model.Definition.Period;
        foreach ((int row, double[] sample) in _samples.Index())
        {
            LogMatch.RequireLength(sample, row, Model.Info.ChannelCount);
            pass.Take(Math.Round(row * period, 9), row == 0 ? 0 : period, sample, null, []);
        }
    }

    private void TakeLog(ReplayPass pass, LogReader log)
    {
        if (_fit is not null)
        {
            _fit.ReplayInto(pass);
        }
        else
        {
            LogMatch.RequireUnread(log);
        }

        double[]? inputs = log.Inputs.Length == 0 ? null : log.Inputs;
        while (log.Read())
        {
            pass.Take(log.Time, log.Interval, log.Readings, inputs, log.Truths);
        }

        if (log.Rows == 0)
        {
            throw new InputException(
                string.Join('\n', log.Remarks.Prepend($"{log.Source} has no whole row with these columns."))
            );
        }
    }

    private sealed class Observer(Action<ReplayRow> take) : IRowSink
    {
        public void Add(ReplayRow row) => take(row);
    }
}
