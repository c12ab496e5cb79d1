using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Estimating.Fusion;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Fusion;
using EdgeEstimator.Linear;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Design.Running;

/// <summary>
/// Runs a model's estimator over rows and hands the results on: at once, or after the last row if
/// they are to be smoothed.
/// </summary>
internal sealed class ReplayPass : IDisposable
{
    private readonly Model _model;
    private readonly IRowSink[] _sinks;
    private readonly Pacer _pacer;
    private readonly Smoother? _smoother;
    private readonly Verdict[] _verdicts = [];
    private readonly TruthScore[] _scores;
    private readonly FeedTally? _feeds;
    private readonly AidVerdict? _aid;
    private readonly long[] _counts = new long[(int)SampleStatus.Reset + 1];
    private readonly ReplayRow _row;
    private readonly ChannelView[] _views;
    private readonly FaultTally _faults;
    private bool _hasEstimate;

    /// <param name="model">The model.</param>
    /// <param name="smooths">Whether later readings are used too.</param>
    /// <param name="sinks">What takes the results.</param>
    /// <param name="truths">How many channels have true values.</param>
    public ReplayPass(Model model, bool smooths, IRowSink[] sinks, int truths = 0)
    {
        _model = model;
        _faults = new FaultTally(model.Info);
        _scores = [.. Enumerable.Range(0, truths).Select(channel => new TruthScore(model, channel))];
        _sinks = [.. sinks, .. _scores];
        _pacer = new Pacer(model.Definition, model.CreateEstimator());
        _smoother = smooths ? Smoother.For(model, _pacer) : null;
        _views = [.. Enumerable.Range(0, model.Info.ChannelCount).Select(channel => new ChannelView(model, channel))];
        _hasEstimate = model.Definition.Plant.X0 is not null;
        _row = new ReplayRow(model.Info);

        // With random parameters an innovation's variance holds only on average over many runs, and
        // says nothing of one log.
        if (
            _pacer.Estimator is LinearFilter filter
            && model.Design is not LinearDesign { System.HasRandomParameters: true }
        )
        {
            filter.KeepsInnovations = true;
            _verdicts =
            [
                .. Enumerable
                    .Range(0, model.Info.ChannelCount)
                    .Select(channel => new Verdict(model.Definition, filter, channel)),
            ];
        }
        else if (_pacer.Estimator is AdaptiveEstimator)
        {
            _verdicts = [new Verdict(model.Definition, _pacer.Estimator, 0)];
        }
        else if (_pacer.Estimator is FusionEstimator fusion)
        {
            _aid = fusion.Path?.Leading.IsUsed == true ? new AidVerdict(model.Definition, fusion) : null;
            _verdicts = _aid is not null
                ? []
                :
                [
                    .. fusion.Tracks.Select(
                        (_, channel) =>
                            new Verdict(model.Definition.Alone(model.Definition.Feeds[channel]), fusion, channel)
                    ),
                ];
            _feeds = new FeedTally(model);
        }
    }

    /// <summary>How far the smoothing is; null until it begins.</summary>
    public double? Smoothed { get; private set; }

    /// <summary>The fit that made the model from these very rows, if one did.</summary>
    public Fit? Fitted { get; set; }

    /// <summary>What the log calls each channel, where that is known.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    public void Take(
        double time,
        double interval,
        ReadOnlySpan<double> readings,
        double[]? inputs,
        ReadOnlySpan<double> truths
    )
    {
        ReplayRow row = _smoother is null ? _row : new ReplayRow(_model.Info);
        row.Time = time;
        row.Interval = interval;
        readings.CopyTo(row.Readings);
        truths.CopyTo(row.Truths);
        row.TakeEstimate(_pacer.Estimator, _pacer.Update(interval, row.Readings, inputs));
        _counts[(int)row.Status]++;
        _feeds?.Add(row);
        _aid?.Add(row);
        _faults.Add(row);
        foreach (Verdict verdict in _verdicts)
        {
            verdict.Add(row);
        }

        if (_smoother is null)
        {
            HandOn(row);
        }
        else
        {
            _smoother.Add(row, inputs);
        }
    }

    public void TakeAll(LogFit fit)
    {
        Fitted = fit.Fitted;
        foreach ((double time, double interval, double[] readings, double truth) in fit.Rows)
        {
            Take(time, interval, readings, null, [truth]);
        }
    }

    public void Finish()
    {
        foreach (ReplayRow row in _smoother?.Smooth(share => Smoothed = share) ?? [])
        {
            HandOn(row);
        }
    }

    public IEnumerable<string> Summary()
    {
        long rows = _counts.Sum();
        yield return $"{rows} row{(rows == 1 ? "" : "s")}: {string.Join(", ", Enum.GetValues<SampleStatus>().Select(status => $"{_counts[(int)status]} {Words.Of(status)}"))}.";
        string NameOf(int channel) => Names.ElementAtOrDefault(channel) ?? $"Channel {channel + 1}";
        foreach (string line in _feeds?.Summary(NameOf).Concat(_feeds.Warnings(NameOf)) ?? [])
        {
            yield return line;
        }

        if (_aid is not null)
        {
            yield return _aid.Say(
                NameOf(_aid.Channel),
                Fitted is not null,
                _scores.FirstOrDefault()?.IsWorseThanReadings ?? false
            );
        }

        foreach ((int channel, Verdict verdict) in _verdicts.Index())
        {
            yield return (_verdicts.Length > 1 ? $"{NameOf(channel)}: " : "")
                + verdict.Say(Fitted?.Of(channel), _scores.ElementAtOrDefault(channel)?.IsWorseThanReadings ?? false);
        }

        foreach (string remark in Fitted?.Remarks ?? [])
        {
            yield return remark;
        }

        if (_faults.Summary() is { } faults)
        {
            yield return faults;
        }

        if (_pacer.ShortenedGaps > 0)
        {
            yield return $"warning: {_pacer.ShortenedGaps} of the gaps had too many periods to step through, and were shortened.";
        }

        foreach (TruthScore score in _scores)
        {
            yield return score.Summary();
        }
    }

    public void Dispose() => _smoother?.Dispose();

    private void HandOn(ReplayRow row)
    {
        row.HasEstimate = _hasEstimate |= row.Status is SampleStatus.Ok or SampleStatus.Reset;
        row.Views = _views;
        foreach (IRowSink sink in _sinks)
        {
            sink.Add(row);
        }
    }
}
