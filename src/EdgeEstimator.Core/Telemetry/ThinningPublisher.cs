using EdgeEstimator.Sampling;

namespace EdgeEstimator.Telemetry;

/// <summary>Passes on the ticks whose sequence number is a multiple of N, and every reset and fault.</summary>
internal sealed class ThinningPublisher(IPublisher next, long every) : IPublisher
{
    public bool Publish(Sample sample, Estimator estimator) =>
        (sample.Number % every != 0 && sample.Outcome != SampleStatus.Reset && !estimator.HasFault)
        || next.Publish(sample, estimator);
}
