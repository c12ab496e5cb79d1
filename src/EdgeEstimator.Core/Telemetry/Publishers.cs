using EdgeEstimator.Sampling;

namespace EdgeEstimator.Telemetry;

/// <summary>Makes the publishers that write ticks as lines of text.</summary>
public static class Publishers
{
    /// <summary>
    /// A publisher that allocates nothing once made, and drops a tick whole when the sink has no room for it.
    /// </summary>
    public static IPublisher Create(TelemetryFormat format, ModelInfo info, ILineSink sink) =>
        Create(format, info, sink, 1);

    /// <summary>
    /// The same, for a filter that runs faster than the wire: it writes every Nth tick, and every reset and fault.
    /// </summary>
    /// <exception cref="System.ArgumentException">N is less than 1.</exception>
    public static IPublisher Create(TelemetryFormat format, ModelInfo info, ILineSink sink, int every)
    {
        Arguments.Require(every >= 1, "every must be 1 or more.");
        IPublisher lines =
            format == TelemetryFormat.Text
                ? new TextPublisher(info, sink, every)
                : new PlotterPublisher(info, format, sink);
        return every == 1 ? lines : new ThinningPublisher(lines, every);
    }
}
