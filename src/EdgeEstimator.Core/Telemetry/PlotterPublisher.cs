using EdgeEstimator.Sampling;

namespace EdgeEstimator.Telemetry;

/// <summary>
/// Writes the formats of other people's plotters. None of them can take NaN, so such a value is left out.
/// </summary>
internal sealed class PlotterPublisher : IPublisher
{
    /// <summary>The Arduino plotter draws no more series than this.</summary>
    private const int ArduinoSeries = 8;

    private readonly TelemetryFormat _format;
    private readonly ILineSink _sink;
    private readonly int _degrees;
    private readonly LineBuilder _line;
    private readonly FieldLabels _fields;
    private readonly ChannelStatusLabels _channels;
    private readonly FaultSourceLabels _sources;
    private readonly Label _sequence = new("{\"seq\":");
    private readonly Label _time = new(",\"time\":");
    private readonly Label _stale = new(",\"stale\":");
    private readonly Label _fault = new(",\"fault\":");
    private readonly Label[] _statuses = FieldLabels.Statuses(",\"status\":\"", "\"");
    private readonly Label[] _causes = FieldLabels.Causes(",\"cause\":\"", "\"");

    private long _microseconds;
    private int _seriesPassed;
    private bool _lineIsEmpty;

    public PlotterPublisher(ModelInfo info, TelemetryFormat format, ILineSink sink)
    {
        _format = format;
        _sink = sink;
        _degrees = info.IsOnGlobe ? 2 : 0;
        _fields =
            format == TelemetryFormat.Json
                ? new FieldLabels(info, ",\"", "\":")
                : new FieldLabels(info, format == TelemetryFormat.Teleplot ? ">" : "", ":");
        _channels = new ChannelStatusLabels(info.ChannelCount, ",\"", "\":\"", "\"");
        _sources = new FaultSourceLabels(info, ",\"" + Words.FaultSource + "\":\"", "\"");
        _line = new LineBuilder(_fields.LongestLine(2) + _sources.Longest);
    }

    public bool Publish(Sample sample, Estimator estimator)
    {
        _microseconds = sample.TimeMicroseconds;
        _seriesPassed = 0;
        _lineIsEmpty = true;
        if (_format == TelemetryFormat.Json)
        {
            _line.Append(_sequence);
            _line.AppendFixed(sample.Sequence, 0);
            _line.Append(_time);
            _line.AppendFixed(_microseconds, 6);
        }

        // States come first, so that they keep their colours and are the last to be cut.
        for (int state = 0; state < _fields.States.Length; state++)
        {
            AppendSeries(_fields.States[state], estimator.State(state), false, state < _degrees);
        }

        for (int channel = 0; channel < _fields.Readings.Length; channel++)
        {
            AppendSeries(_fields.Readings[channel], sample.Readings[channel], false, channel < _degrees);
        }

        for (int state = 0; state < _fields.States.Length; state++)
        {
            AppendSeries(_fields.Deviations[state], estimator.Deviation(state), true, false);
        }

        if (_format == TelemetryFormat.Json)
        {
            AppendJsonStatus(sample, estimator);
        }

        if (_format != TelemetryFormat.Teleplot)
        {
            _line.Append('\n');
        }

        return _line.SendTo(_sink);
    }

    private void AppendSeries(Label label, double value, bool isDeviation, bool isDegrees)
    {
        bool cut = _format == TelemetryFormat.Arduino && ++_seriesPassed > ArduinoSeries;
        if (cut || !(value <= double.MaxValue && -value <= double.MaxValue))
        {
            return;
        }

        if (_format == TelemetryFormat.Arduino && !_lineIsEmpty)
        {
            _line.Append(',');
        }

        _lineIsEmpty = false;
        _line.Append(label);
        if (_format == TelemetryFormat.Teleplot)
        {
            _line.AppendFixed(_microseconds, 3);
            _line.Append(':');
        }

        if (isDegrees)
        {
            _line.AppendDegrees(value);
        }
        else
        {
            _line.AppendNumber(value, isDeviation);
        }

        if (_format == TelemetryFormat.Teleplot)
        {
            _line.Append('\n');
        }
    }

    private void AppendJsonStatus(Sample sample, Estimator estimator)
    {
        _line.Append(_statuses[(int)sample.Status]);
        if (sample.Status == SampleStatus.Missing)
        {
            _line.Append(_causes[(int)sample.Cause]);
        }

        _channels.AppendTo(_line, estimator.ChannelStatuses);
        _line.Append(_stale);
        _line.Append(estimator.IsStale ? '1' : '0');
        _line.Append(_fault);
        _line.Append(estimator.HasFault ? '1' : '0');
        _sources.AppendTo(_line, estimator.FaultSources);
        _line.Append('}');
    }
}
