namespace EdgeEstimator.Sampling;

/// <summary>
/// Runs sensor, estimator and publisher once a period. Tick k is due at start + k × period, so lateness never adds up,
/// and a tick whose whole period has passed is a missing sample.
/// </summary>
public sealed class SamplingLoop
{
    /// <summary>
    /// Catch-ups in a row that lose time before overrun ticks go unpublished, lest publishing starve the sensor.
    /// </summary>
    private const int LosingCatchUps = 3;

    private readonly ISensor _sensor;
    private readonly Estimator _estimator;
    private readonly IPublisher _publisher;
    private readonly IClock _clock;
    private readonly Sample _sample;
    private readonly double[] _readings;
    private readonly double[] _inputs;
    private readonly LoopCounters _counters = new();
    private readonly int _lastChannel;
    private readonly long _period;

    /// <summary>The sensor may take three quarters of a period; the rest is for the estimate and its line.</summary>
    private readonly long _sensorTime;

    private bool _started;
    private bool _stopping;
    private long _start;
    private long _due;
    private int _losingCatchUps;

    /// <summary>Creates a loop with the period of the estimator's model.</summary>
    public SamplingLoop(ISensor sensor, Estimator estimator, IPublisher publisher, IClock clock)
    {
        _sensor = sensor;
        _estimator = estimator;
        _publisher = publisher;
        _clock = clock;
        _sample = new Sample(estimator.Info.ChannelCount) { Number = -1 };
        _readings = _sample.Readings;
        _lastChannel = _readings.Length - 1;
        _period = estimator.Info.PeriodMicroseconds;
        _sensorTime = _period - (_period / 4);
        _inputs = new double[estimator.Info.InputCount];
    }

    /// <summary>
    /// The known inputs, zero until set. Set them from the sensor's read, or between calls of <see cref="Run(long)"/>.
    /// </summary>
    public double[] Inputs => _inputs;

    /// <summary>What the loop has done so far.</summary>
    public LoopCounters Counters => _counters;

    /// <summary>The sequence number of the next tick.</summary>
    internal uint NextSequence
    {
        get => (uint)(_sample.Number + 1);
        set => _sample.Number = value - 1L;
    }

    /// <summary>Runs until <see cref="Stop"/>.</summary>
    public void Run() => Run(long.MaxValue);

    /// <summary>
    /// Runs this many ticks, or until <see cref="Stop"/>. A further call keeps to the same deadlines.
    /// </summary>
    public void Run(long ticks)
    {
        if (!_started)
        {
            _started = true;
            _start = _due = _clock.Microseconds;
        }

        while (ticks > 0 && !_stopping)
        {
            long lateness = _clock.Microseconds - _due;
            if (lateness < 0)
            {
                _clock.WaitUntil(_due);
                continue;
            }

            if (lateness < _period)
            {
                _losingCatchUps = 0;
            }
            else if ((ticks -= CatchUp(_due + lateness, ticks)) > 0 && !_stopping)
            {
                lateness = _clock.Microseconds - _due;
            }
            else
            {
                break;
            }

            int channel = _lastChannel;
            do
            {
                _readings[channel] = double.NaN;
            } while (--channel >= 0);

            Finish(lateness, _sensor.Read(_readings, _due + _sensorTime), true);
            ticks--;
        }
    }

    /// <summary>Ends the loop for good after the present tick. Any thread, or a signal handler, may call it.</summary>
    public void Stop() => _stopping = true;

    /// <summary>Passes over the ticks that were missed by now, and returns how many.</summary>
    private long CatchUp(long now, long most)
    {
        long missed = 0;
        while (now - _due >= _period && missed < most && !_stopping)
        {
            Finish(0, MissingCause.Overrun, _losingCatchUps < LosingCatchUps);
            missed++;
        }

        if (_losingCatchUps < LosingCatchUps)
        {
            _losingCatchUps = _clock.Microseconds - now >= missed * _period ? _losingCatchUps + 1 : 0;
        }

        return missed;
    }

    private void Finish(long lateness, MissingCause cause, bool publish)
    {
        // Whatever a failed read left behind is not a reading.
        if (cause != MissingCause.None)
        {
            for (int channel = _lastChannel; channel >= 0; channel--)
            {
                _readings[channel] = double.NaN;
            }
        }

        Sample sample = _sample;
        SampleStatus status = _estimator.Update(_readings, _inputs);
        sample.Outcome = status;
        sample.Reason =
            status != SampleStatus.Missing ? MissingCause.None
            : cause != MissingCause.None ? cause
            : ScreenedCause();
        sample.Number = (sample.Number + 1) & uint.MaxValue;
        sample.Lateness = lateness;
        sample.Time = _due - _start + lateness;
        _due += _period;
        if (!(publish && _publisher.Publish(sample, _estimator)))
        {
            _counters.Dropped++;
        }

        if (status == SampleStatus.Ok)
        {
            _counters.Ok++;
        }
        else
        {
            _counters.Add(status, sample.Reason);
        }
    }

    private MissingCause ScreenedCause()
    {
        double[] readings = _readings;
        for (int channel = 0; channel < readings.Length; channel++)
        {
            MissingCause cause = _estimator.Info.Screen.Classify(readings[channel]);
            if (cause == MissingCause.FailureCode || cause == MissingCause.OutOfRange)
            {
                return cause;
            }
        }

        return MissingCause.Invalid;
    }
}
