namespace EdgeEstimator.Fusion;

/// <summary>How often a sensor's readings come, and whether they have stopped changing.</summary>
/// <param name="shortestPeriod">The period that the model states. A slower pace is learnt.</param>
internal sealed class Rhythm(double shortestPeriod)
{
    /// <summary>A healthy sensor all but never repeats itself for this many times as long as it usually does.</summary>
    private const double LongRun = 16;
    private const double ShortestFreeze = 3;
    private const double Forgetting = 1.0 / 16;

    /// <summary>The usual seconds between readings, and those since the last.</summary>
    public double Period,
        Age;

    /// <summary>The square of the smallest change so far, which is at least one of the sensor's steps.</summary>
    public double StepSquared;

    public bool IsFrozen;

    private double _last,
        _gap,
        _gapBefore,
        _repeats,
        _usualRepeats;

    public void Reset()
    {
        Period = shortestPeriod;
        Age = StepSquared = _gap = _gapBefore = double.MaxValue;
        _last = _repeats = _usualRepeats = 0;
        IsFrozen = false;
    }

    public void Note(double reading)
    {
        if (Age < 0.1 * shortestPeriod)
        {
            // A log may give one sample on several rows.
            return;
        }

        // The middle one of three gaps is neither a loss nor a stamp that came early.
        double less = _gap < _gapBefore ? _gap : _gapBefore,
            more = _gap < _gapBefore ? _gapBefore : _gap,
            gap = Age < less ? less
            : more < Age ? more
            : Age;
        Period = gap < shortestPeriod || gap == double.MaxValue ? shortestPeriod : gap;
        _gapBefore = _gap;
        _gap = Age;
        Age = 0;

        double change = reading - _last;
        _last = reading;
        if (change == 0)
        {
            _repeats += IsFrozen ? 0 : 1;
            IsFrozen = ShortestFreeze + (LongRun * _usualRepeats) <= _repeats;
            return;
        }

        // One long rest must not pass for the sensor's habit.
        double most = (2 * _usualRepeats) + 1;
        _usualRepeats += ((_repeats < most ? _repeats : most) - _usualRepeats) * Forgetting;
        StepSquared = change * change < StepSquared ? change * change : StepSquared;
        _repeats = 0;
        IsFrozen = false;
    }
}
