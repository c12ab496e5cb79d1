namespace EdgeEstimator.Sampling;

/// <summary>
/// Runs sensor, estimator and publisher once a period. Tick k is due at start + k × period, so lateness never adds up,
/// and a tick whose whole period has passed is a missing sample.
/// </summary>
public sealed class SamplingLoop
{
    /// <summary>Catch-ups in a row that lose time before overrun ticks go unpublished, lest publishing starve the sensor.</summary>
    private const int LosingCatchUps = 3;

    private readonly ISensor _sensor;
    private readonly Estimator _estimator;
    private readonly IPublisher _publisher;
    private readonly IClock _clock;
    private readonly Sample _sample;
    private readonly double[] _readings;
    private readonly long _period;

    /// <summary>The sensor may take three quarters of a period; the rest is for the estimate and its line.</summary>
    private readonly long _sensorTime;

    private bool _started;
    private bool _stopping;
    private uint _sequence;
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
        _sample = new Sample(estimator.Info.ChannelCount);
        _readings = _sample.Readings;
        _period = estimator.Info.PeriodMicroseconds;
        _sensorTime = _period - (_period / 4);
        Inputs = new double[estimator.Info.InputCount];
    }

    /// <summary>The known inputs, zero until set. Set them from the sensor's read, or between calls of <see cref="Run(long)"/>.</summary>
    public double[] Inputs { get; }

    /// <summary>What the loop has done so far.</summary>
    public LoopCounters Counters { get; } = new LoopCounters();

    /// <summary>The sequence number of the next tick.</summary>
    internal uint NextSequence
    {
        get => _sequence;
        set => _sequence = value;
    }

    /// <summary>Runs until <see cref="Stop"/>.</summary>
    public void Run() => Run(long.MaxValue);

    /// <summary>Runs this many ticks, or until <see cref="Stop"/>. A further call keeps to the same deadlines.</summary>
    public void Run(long ticks)
    {
        if (!_started)
        {
            _started = true;
            _start = _due = _clock.Microseconds;
        }

        while (ticks > 0 && !_stopping)
        {
            long now = _clock.Microseconds;
            if (now < _due)
            {
                _clock.WaitUntil(_due);
                continue;
            }

            if (now - _due < _period)
            {
                _losingCatchUps = 0;
            }
            else
            {
                ticks -= CatchUp(now, ticks);
                now = _clock.Microseconds;
            }

            if (ticks > 0 && !_stopping)
            {
                ClearReadings();
                Finish(now, _sensor.Read(_readings, _due + _sensorTime), true);
                ticks--;
            }
        }
    }

    /// <summary>Ends the loop for good after the present tick. Any thread, or a signal handler, may call it.</summary>
    public void Stop() => _stopping = true;

    /// <summary>Passes over the ticks that were missed by now, and returns how many.</summary>
    private long CatchUp(long now, long most)
    {
        long missed = 0;
        ClearReadings();
        while (now - _due >= _period && missed < most && !_stopping)
        {
            Finish(_due, MissingCause.Overrun, _losingCatchUps < LosingCatchUps);
            missed++;
        }

        if (_losingCatchUps < LosingCatchUps)
        {
            _losingCatchUps = _clock.Microseconds - now >= missed * _period ? _losingCatchUps + 1 : 0;
        }

        return missed;
    }

    private void ClearReadings()
    {
        double[] readings = _readings;
        for (int channel = 0; channel < readings.Length; channel++)
        {
            readings[channel] = double.NaN;
        }
    }

    private void Finish(long now, MissingCause sensorCause, bool publish)
    {
        Sample sample = _sample;
        if (sensorCause != MissingCause.None)
        {
            // Whatever a failed read left behind is not a reading.
            ClearReadings();
        }

        SampleStatus status = _estimator.Update(_readings, Inputs);
        MissingCause cause =
            status != SampleStatus.Missing ? MissingCause.None
            : sensorCause != MissingCause.None ? sensorCause
            : ScreenedCause();
        sample.Set(_sequence++, now - _start, now - _due, status, cause);
        _due += _period;
        Counters.Add(status, cause, publish && _publisher.Publish(sample, _estimator));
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
