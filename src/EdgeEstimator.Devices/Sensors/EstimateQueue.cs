using System.Threading.Channels;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>Hands estimates from the loop's thread to an asynchronous reader.</summary>
/// <param name="info">The model.</param>
/// <param name="waits">
/// Whether the loop waits for a slow reader, which only simulated time can afford. Otherwise the
/// oldest estimates give way.
/// </param>
internal sealed class EstimateQueue(ModelInfo info, bool waits) : IPublisher
{
    private const int Capacity = 256;

    private readonly int _velocity = Enumerable
        .Range(0, info.StateCount)
        .FirstOrDefault(state => info.Name(state) == "velocity", -1);

    public Channel<SensorEstimate> Estimates { get; } =
        Channel.CreateBounded<SensorEstimate>(
            new BoundedChannelOptions(Capacity)
            {
                FullMode = waits ? BoundedChannelFullMode.Wait : BoundedChannelFullMode.DropOldest,
                SingleReader = true,
            }
        );

    public bool Publish(Sample sample, Estimator estimator)
    {
        var estimate = new SensorEstimate
        {
            Time = TimeSpan.FromMicroseconds(sample.TimeMicroseconds),
            Reading = sample.Readings[0],
            Position = estimator.State(0),
            PositionDeviation = estimator.Deviation(0),
            Velocity = _velocity < 0 ? double.NaN : estimator.State(_velocity),
            VelocityDeviation = _velocity < 0 ? double.NaN : estimator.Deviation(_velocity),
            Status = sample.Status,
            Cause = sample.Cause,
            IsStale = estimator.IsStale,
        };
        while (!Estimates.Writer.TryWrite(estimate))
        {
            if (!Estimates.Writer.WaitToWriteAsync().AsTask().GetAwaiter().GetResult())
            {
                return false;
            }
        }

        return true;
    }
}
