using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices;

/// <summary>
/// Measures how late ticks begin and what the whole process allocates, once start-up is over, and passes each tick on.
/// </summary>
public sealed class TimingProbe(long periodMicroseconds, IPublisher next) : IPublisher
{
    /// <summary>Time for every thread to start and for the code of a tick to be compiled.</summary>
    private const long StartUpMicroseconds = 1_000_000;

    private readonly Delays _lateness = new();
    private bool _started;
    private uint _lastSequence;
    private long _bytesBefore;
    private int _collectionsBefore;

    /// <inheritdoc />
    public bool Publish(Sample sample, Estimator estimator)
    {
        if (sample.Cause != MissingCause.Overrun && sample.TimeMicroseconds >= StartUpMicroseconds)
        {
            Measure(sample);
        }

        return next.Publish(sample, estimator);
    }

    /// <summary>Call it as soon as the loop ends, before anything else allocates.</summary>
    public string Report()
    {
        long bytes = GC.GetTotalAllocatedBytes(precise: true) - _bytesBefore;
        int collections = GC.CollectionCount(0) - _collectionsBefore;
        return _lateness.Count == 0
            ? "There is no timing to report: the first second counts as start-up."
            : $"Lateness of the {_lateness.Count} ticks after the first second: {_lateness}. In that time: {collections} garbage collections, {bytes} bytes allocated.";
    }

    private void Measure(Sample sample)
    {
        if (!_started)
        {
            _started = true;
            _bytesBefore = GC.GetTotalAllocatedBytes(precise: true);
            _collectionsBefore = GC.CollectionCount(0);
        }
        else
        {
            // Each overrun tick before this one waited a whole period longer than the next.
            for (long behind = sample.Sequence - _lastSequence - 1; behind >= 0; behind--)
            {
                _lateness.Add(sample.LatenessMicroseconds + (behind * periodMicroseconds));
            }
        }

        _lastSequence = sample.Sequence;
    }
}
