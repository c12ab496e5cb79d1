using EdgeEstimator.Sampling;

namespace EdgeEstimator.Telemetry;

/// <summary>Writes the readable line. Every line names its own fields, so a reader may join at any time.</summary>
internal sealed class TextPublisher : IPublisher
{
    private readonly ILineSink _sink;
    private readonly TextLine _line;
    private readonly Slot[] _readings,
        _states,
        _deviations;
    private readonly int _channelCount,
        _stateCount;
    private readonly ChannelStatusLabels _channels;
    private readonly FaultSourceLabels _sources;
    private readonly Label _stale = new(" stale=1");
    private readonly Label _fault = new(" fault=1");
    private readonly Label? _oneIn;
    private readonly Label[] _statuses = FieldLabels.Statuses(" status=", "");
    private readonly Label[] _causes = FieldLabels.Causes(" cause=", "");
    private readonly Slot _status;
    private readonly bool _isOnGlobe;
    private SampleStatus _lastStatus;

    public TextPublisher(ModelInfo info, ILineSink sink, int every)
    {
        var fields = new FieldLabels(info, " ", "=");
        _sink = sink;
        _isOnGlobe = info.IsOnGlobe;
        _sources = new FaultSourceLabels(info, " " + Words.FaultSource + "=", "");
        _line = new TextLine(fields.LongestLine(1) + _sources.Longest);
        _readings = Slot.Of(fields.Readings);
        _states = Slot.Of(fields.States);
        _deviations = Slot.Of(fields.Deviations);
        _channelCount = info.ChannelCount;
        _stateCount = info.StateCount;
        _channels = new ChannelStatusLabels(info.ChannelCount, " ", "=", "");
        _oneIn = every == 1 ? null : new Label(" " + Words.OneIn + "=" + every.ToString());
        _status = new Slot(_statuses[(int)_lastStatus]);
    }

    public bool Publish(Sample sample, Estimator estimator)
    {
        TextLine line = _line;
        line.Begin(sample.Number, sample.Time);
        if (_isOnGlobe)
        {
            AppendOnGlobe(sample, estimator);
        }
        else
        {
            int index = 0;
            do
            {
                line.AppendValue(_readings[index], sample.Values[index]);
            } while (++index < _channelCount);

            index = 0;
            do
            {
                line.AppendValue(_states[index], estimator.State(index));
                line.AppendDeviation(_deviations[index], estimator.Deviation(index));
            } while (++index < _stateCount);
        }

        SampleStatus status = sample.Outcome;
        if (status != _lastStatus)
        {
            _status.Label = _statuses[(int)(_lastStatus = status)];
            _status.Start = -1;
        }

        line.Append(_status);
        if (status == SampleStatus.Missing)
        {
            line.Append(_causes[(int)sample.Reason]);
        }

        if (_channelCount > 1)
        {
            _channels.AppendTo(line, estimator.ChannelStatuses);
        }

        if (estimator.IsStale)
        {
            line.Append(_stale);
        }

        if (estimator.HasFault)
        {
            line.Append(_fault);
            _sources.AppendTo(line, estimator.FaultSources);
        }

        if (_oneIn != null)
        {
            line.Append(_oneIn);
        }

        return line.SendWithChecksumTo(_sink);
    }

    private void AppendOnGlobe(Sample sample, Estimator estimator)
    {
        for (int channel = 0; channel < _channelCount; channel++)
        {
            AppendOnGlobe(_readings, channel, sample.Values[channel]);
        }

        for (int state = 0; state < _stateCount; state++)
        {
            AppendOnGlobe(_states, state, estimator.State(state));
            _line.AppendDeviation(_deviations[state], estimator.Deviation(state));
        }
    }

    private void AppendOnGlobe(Slot[] slots, int index, double value)
    {
        if (index < 2)
        {
            _line.Append(slots[index]);
            _line.AppendDegrees(value);
        }
        else
        {
            _line.AppendValue(slots[index], value);
        }
    }
}
