using EdgeEstimator.Adaptive;
using EdgeEstimator.Cli.Fitting;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Linear;
using EdgeEstimator.Design.Replaying;
using EdgeEstimator.Linear;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>Runs a model's estimator over rows and hands the results on: at once, or after the last row if they are to be smoothed.</summary>
internal sealed class Replay
{
    private readonly Model _model;
    private readonly IRowSink[] _sinks;
    private readonly Pacer _pacer;
    private readonly Smoother? _smoother;
    private readonly InnovationCheck[] _checks = [];
    private readonly long[] _counts = new long[(int)SampleStatus.Reset + 1];
    private readonly EstimateRow _row;
    private long _faults;
    private string? _caveat;

    public Replay(Model model, bool smooths, IRowSink[] sinks)
    {
        _model = model;
        _sinks = sinks;
        _pacer = new Pacer(model.Definition, model.CreateEstimator());
        _smoother = smooths ? Smoother.For(model, _pacer) : null;
        _row = new EstimateRow(model.Info);

        // With random parameters an innovation's variance holds only on average over many runs, and says nothing of one log.
        if (_pacer.Estimator is LinearFilter filter && model.Design is not LinearDesign { System.HasRandomParameters: true })
        {
            filter.KeepsInnovations = true;
            _checks = [.. Enumerable.Range(0, model.Info.ChannelCount).Select(channel => new InnovationCheck(filter, channel))];
        }
        else if (_pacer.Estimator is AdaptiveEstimator)
        {
            _checks = [new InnovationCheck(_pacer.Estimator, 0)];
        }
    }

    public bool FollowsRealTime => _pacer.FollowsRealTime;

    public void Take(double time, double interval, ReadOnlySpan<double> readings, double[]? inputs, ReadOnlySpan<double> truths)
    {
        EstimateRow row = _smoother is null ? _row : new EstimateRow(_model.Info);
        row.Time = time;
        row.Interval = interval;
        readings.CopyTo(row.Readings);
        truths.CopyTo(row.Truths);
        row.TakeEstimate(_pacer.Estimator, _pacer.Update(interval, row.Readings, inputs));
        _counts[(int)row.Status]++;
        _faults += row.HasFault ? 1 : 0;
        foreach (InnovationCheck check in _checks)
        {
            check.Add(row.Status);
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
        _caveat = fit.Caveat;
        foreach ((double time, double interval, double reading, double truth) in fit.Rows)
        {
            Take(time, interval, [reading], null, [truth]);
        }
    }

    public void Finish()
    {
        if (_smoother is null)
        {
            return;
        }

        double done = 0;
        IEnumerable<EstimateRow> smoothed;
        using (new ProgressLine(() => $"Smoothing: {100 * done:0}%"))
        {
            smoothed = _smoother.Smooth(share => done = share);
        }

        foreach (EstimateRow row in smoothed)
        {
            HandOn(row);
        }
    }

    public IEnumerable<string> Summary()
    {
        long rows = _counts.Sum(), rejected = _counts[(int)SampleStatus.Rejected];
        yield return $"{rows} row{(rows == 1 ? "" : "s")}: {string.Join(", ", Enum.GetValues<SampleStatus>().Select(status => $"{_counts[(int)status]} {Words.Of(status)}"))}.";
        for (int channel = 0; channel < _checks.Length; channel++)
        {
            yield return (_checks.Length > 1 ? $"Channel {channel + 1}: " : "") + _checks[channel].Verdict(_model.Definition, _caveat);
        }

        if (rejected > 0.3 * (rows - _counts[(int)SampleStatus.Missing]) && rejected > 10)
        {
            yield return "So many readings were rejected that, unless the sensor fails this often, the model's noises are too small.";
        }

        if (_faults > 0)
        {
            yield return $"The estimator's own test reports a fault on {_faults} of the rows: see the fault column.";
        }

        if (_pacer.ShortenedGaps > 0)
        {
            yield return $"warning: {_pacer.ShortenedGaps} of the gaps had too many periods to step through, and were shortened.";
        }
    }

    private void HandOn(EstimateRow row)
    {
        foreach (IRowSink sink in _sinks)
        {
            sink.Add(row);
        }
    }
}
