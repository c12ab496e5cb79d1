using EdgeEstimator.Judging;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// Tells why a reading repeats the last: the sensor is coarse, it has no new sample yet, or it is frozen.
/// </summary>
internal sealed class RepeatWatch
{
    private const double Forgetting = 1.0 / 16;

    /// <summary>A hold may last this many times as long as it usually does.</summary>
    private const double LongestHold = 4;

    public readonly FreezeWatch Freezes;

    /// <summary>How many times in a row the last reading has come again.</summary>
    public int Repeats;

    private readonly NoiseLearner _learner;
    private double _last,
        _change,
        _changeBefore,
        _usualRepeats;
    private bool _hasReading;

    public RepeatWatch(NoiseLearner learner, bool detectsStuck)
    {
        _learner = learner;
        Freezes = new FreezeWatch(1, detectsStuck);
    }

    /// <summary>
    /// Whether the repeats so far are about as many as this sensor usually gives between two changes.
    /// </summary>
    public bool IsUsualRun => Repeats <= LongestHold * _usualRepeats;

    public void Reset()
    {
        Freezes.Reset();
        _hasReading = false;
        _last = _change = _changeBefore = _usualRepeats = Repeats = 0;
    }

    public void Note(double reading)
    {
        if (_hasReading && reading == _last)
        {
            Repeats += Repeats < Coasting.Forever ? 1 : 0;
            _learner.NoteRepeat();
            return;
        }

        // One long rest must not pass for the sensor's habit.
        double most = (2 * _usualRepeats) + 1;
        _usualRepeats += ((Repeats < most ? Repeats : most) - _usualRepeats) * Forgetting;
        Repeats = 0;
        _changeBefore = _change;
        _change = _hasReading ? reading - _last : 0;
        if (_hasReading)
        {
            _learner.NoteChanges(_change, _changeBefore);
        }

        _last = reading;
        _hasReading = true;
    }

    /// <summary>The last reading.</summary>
    public double Last => _last;

    /// <summary>
    /// The quick form of <see cref="Note"/>, after a reading that was new too. False, with nothing noted, for a repeat.
    /// </summary>
    public bool NoteNew(double reading)
    {
        double change = reading - _last,
            bend = change - _change;
        if (change == 0)
        {
            return false;
        }

        if (change * change < _learner.LeastChangeSquared || bend * bend < _learner.LeastChangeSquared)
        {
            _learner.NoteChanges(change, _change);
        }

        _usualRepeats *= 1 - Forgetting;
        _change = change;
        _last = reading;
        return true;
    }

    /// <summary>Says whether the sensor is frozen, and learns from the last reading if it fits the track.</summary>
    public bool IsFrozen(bool fits)
    {
        if (Repeats == 0)
        {
            Freezes.NoteChange(_change, _changeBefore, fits);
        }

        return Repeats > 0 && Freezes.NoteRepeat();
    }
}
