using EdgeEstimator.Sampling;

namespace EdgeEstimator.Telemetry;

/// <summary>Writes the readable line. Every line names its own fields, so a reader may join at any time.</summary>
internal sealed class TextPublisher : IPublisher
{
    private readonly ILineSink _sink;
    private readonly LineBuilder _line;
    private readonly FieldLabels _fields;
    private readonly ChannelStatusLabels _channels;
    private readonly Label _sequence = new("seq=");
    private readonly Label _time = new(" time=");
    private readonly Label _stale = new(" stale=1");
    private readonly Label _fault = new(" fault=1");
    private readonly Label[] _statuses = FieldLabels.Statuses(" status=", "");
    private readonly Label[] _causes = FieldLabels.Causes(" cause=", "");

    public TextPublisher(ModelInfo info, ILineSink sink)
    {
        _sink = sink;
        _fields = new FieldLabels(info, " ", "=");
        _channels = new ChannelStatusLabels(info.ChannelCount, " ", "=", "");
        _line = new LineBuilder(_fields.LongestLine(1));
    }

    public bool Publish(Sample sample, Estimator estimator)
    {
        LineBuilder line = _line;
        line.Append(_sequence);
        line.AppendFixed(sample.Sequence, 0);
        line.Append(_time);
        line.AppendFixed(sample.TimeMicroseconds, 6);

        double[] readings = sample.Readings;
        for (int channel = 0; channel < readings.Length; channel++)
        {
            line.Append(_fields.Readings[channel]);
            line.AppendNumber(readings[channel], isDeviation: false);
        }

        Label[] states = _fields.States;
        for (int state = 0; state < states.Length; state++)
        {
            line.Append(states[state]);
            line.AppendNumber(estimator.State(state), isDeviation: false);
            line.Append(_fields.Deviations[state]);
            line.AppendNumber(estimator.Deviation(state), isDeviation: true);
        }

        SampleStatus status = sample.Status;
        line.Append(_statuses[(int)status]);
        if (status == SampleStatus.Missing)
        {
            line.Append(_causes[(int)sample.Cause]);
        }

        if (readings.Length > 1)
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
        }

        line.EndWithChecksum();
        return line.SendTo(_sink);
    }
}
