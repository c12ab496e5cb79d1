using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Estimating.Verdicts;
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
    private readonly Runner _runner;
    private readonly Smoother? _smoother;
    private readonly Review[] _reviews;
    private readonly TruthScore[] _scores;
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
        _runner = model.Start();
        _scores =
        [
            .. Enumerable.Range(0, _runner.ScoresTruths ? 0 : truths).Select(channel => new TruthScore(model, channel)),
        ];
        _sinks = [.. sinks, .. _scores];
        _smoother = smooths ? _runner.CreateSmoother() : null;
        _views = [.. Enumerable.Range(0, model.Info.ChannelCount).Select(channel => new ChannelView(model, channel))];
        _hasEstimate = model.Definition.Plant.X0 is not null;
        _row = new ReplayRow(model.Info);
        _reviews = _runner.CreateReviews();
    }

    /// <summary>How far the smoothing is; null until it begins.</summary>
    public double? Smoothed { get; private set; }

    /// <summary>If a fit made the model from these very rows: what it found of each channel, and has to say.</summary>
    public IReadOnlyList<FitFinding?> Findings { get; set; } = [];

    public IEnumerable<string> Remarks { get; set; } = [];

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
        row.TakeEstimate(_runner.Estimator, _runner.Update(interval, row.Readings, inputs));
        _counts[(int)row.Status]++;
        _faults.Add(row);
        foreach (Review review in _reviews)
        {
            review.Add(row);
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
        ChannelFacts FactsOf(int channel) =>
            new(
                Names.ElementAtOrDefault(channel) ?? $"Channel {channel + 1}",
                Findings.ElementAtOrDefault(channel),
                _scores.ElementAtOrDefault(channel)?.IsWorseThanReadings ?? false
            );
        ChannelFacts[] channels = [.. Enumerable.Range(0, _views.Length).Select(FactsOf)];
        foreach (string line in _reviews.SelectMany(review => review.Say(channels)).Concat(Remarks))
        {
            yield return line;
        }

        if (_faults.Summary() is { } faults)
        {
            yield return faults;
        }

        if (_runner.ShortenedGaps > 0)
        {
            yield return $"warning: {_runner.ShortenedGaps} of the gaps had too many periods to step through, and were shortened.";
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
