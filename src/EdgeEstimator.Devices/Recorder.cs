using System.Globalization;
using System.Text;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Devices;

/// <summary>
/// Saves each tick's readings as CSV and passes the tick on. Times are the ticks' deadlines and numbers keep every
/// digit, so a replay gives the very estimates that the run gave.
/// </summary>
public sealed class Recorder : IPublisher
{
    private const int LongestField = 32;

    private readonly ILineSink _sink;
    private readonly double[]? _truth;
    private readonly IPublisher _next;
    private readonly byte[] _line;
    private int _length;

    /// <summary>Writes the header.</summary>
    /// <param name="info">The model.</param>
    /// <param name="sink">Where the rows go.</param>
    /// <param name="truth">An array that holds the true signal at each tick, if the sensor is simulated.</param>
    /// <param name="next">The publisher that gets the tick afterwards.</param>
    public Recorder(ModelInfo info, ILineSink sink, double[]? truth, IPublisher next)
    {
        _sink = sink;
        _truth = truth;
        _next = next;
        _line = new byte[LongestField * (1 + (2 * info.ChannelCount))];

        string[] readings =
        [
            .. Enumerable.Range(0, info.ChannelCount).Select(channel => Words.Reading(channel, info.ChannelCount)),
        ];
        IEnumerable<string> truths = truth is null
            ? []
            : readings.Select(name => name.Replace("reading", "truth", StringComparison.Ordinal));
        byte[] header = Encoding.ASCII.GetBytes(string.Join(',', ["time", .. readings, .. truths]) + "\n");
        sink.TryWrite(header, header.Length);
    }

    /// <inheritdoc />
    public bool Publish(Sample sample, Estimator estimator)
    {
        _length = 0;
        Append((sample.TimeMicroseconds - sample.LatenessMicroseconds) / 1e6);
        foreach (double reading in sample.Readings)
        {
            Append(reading);
        }

        foreach (double truth in _truth.AsSpan())
        {
            Append(sample.Cause == MissingCause.Overrun ? double.NaN : truth);
        }

        _line[_length - 1] = (byte)'\n';
        _sink.TryWrite(_line, _length);
        return _next.Publish(sample, estimator);
    }

    private void Append(double value)
    {
        if (
            double.IsFinite(value)
            && value.TryFormat(_line.AsSpan(_length), out int written, default, CultureInfo.InvariantCulture)
        )
        {
            _length += written;
        }

        _line[_length++] = (byte)',';
    }
}
