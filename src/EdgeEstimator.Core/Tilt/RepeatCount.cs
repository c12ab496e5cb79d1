namespace EdgeEstimator.Tilt;

/// <summary>Tells a frozen chip from one that is read too often, and from coarse readings of a board at rest.</summary>
internal sealed class RepeatCount
{
    /// <summary>A frozen chip repeats itself this many times, and at rest as many times its usual run besides.</summary>
    private const int Frozen = 8;

    /// <summary>Readings that usually repeat more often than this at rest can do so for any time.</summary>
    private const double Coarse = 4;

    /// <summary>No longer run says more.</summary>
    private const int Endless = 1000;

    private const double Forgetting = 1.0 / 32;

    private double _usualAtRest;
    private int _repeats;
    private bool _hasChanged;

    public void Reset()
    {
        _usualAtRest = 4 * Coarse;
        _repeats = 0;
        _hasChanged = false;
    }

    /// <summary>Notes a sample that differs from the last.</summary>
    public void NoteChange(bool rests)
    {
        _usualAtRest += rests
            ? ((_repeats < Frozen * Coarse ? _repeats : Frozen * Coarse) - _usualAtRest) * Forgetting
            : 0;
        _repeats = 0;
        _hasChanged = true;
    }

    /// <summary>Notes one that does not, and says whether the chip is frozen.</summary>
    public bool NoteRepeat(bool rests)
    {
        _repeats += _repeats < Endless ? 1 : 0;
        return _hasChanged
            && (rests ? _usualAtRest < Coarse && Frozen * (1 + _usualAtRest) <= _repeats : Frozen <= _repeats);
    }
}
