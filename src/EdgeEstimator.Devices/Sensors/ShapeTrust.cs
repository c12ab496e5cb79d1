namespace EdgeEstimator.Devices.Sensors;

/// <summary>Tells a board's readings from its boot messages and banners, by trusting the one shape of line that keeps coming.</summary>
internal sealed class ShapeTrust
{
    /// <summary>One more than a countdown from three, and than the segments that a boot loader reports alike.</summary>
    public const int LinesToTrust = 4;

    private readonly Candidate[] _candidates = new Candidate[16];
    private int _oldest;
    private int? _trusted;
    private int _previous;
    private long _trustedLines;

    /// <summary>Takes a line's shape and numbers, and says whether they are readings.</summary>
    public bool Admits(int shape, ReadOnlySpan<double> values)
    {
        bool followsItsLike = shape == _previous;
        _previous = shape;
        if (shape != _trusted)
        {
            // An error message may repeat too, so a rival must outlast all that the trusted shape has sent.
            long lines = Count(shape, values, followsItsLike);
            if (lines < LinesToTrust || lines <= _trustedLines)
            {
                return false;
            }

            (_trusted, _trustedLines) = (shape, lines - 1);
        }

        _trustedLines++;
        Array.Clear(_candidates);
        return true;
    }

    /// <summary>After a reconnection the board may have another program, so a new shape needs no long wait.</summary>
    public void Loosen() => _trustedLines = 0;

    private long Count(int shape, ReadOnlySpan<double> values, bool followsItsLike)
    {
        var numbers = new HashCode();
        foreach (double value in values)
        {
            numbers.Add(value);
        }

        int hash = numbers.ToHashCode();
        foreach (ref Candidate candidate in _candidates.AsSpan())
        {
            if (candidate.Lines > 0 && candidate.Shape == shape)
            {
                // A board that keeps restarting says the very same things, with other lines between them.
                long news = followsItsLike || candidate.Numbers != hash ? 1 : 0;
                candidate = new Candidate(shape, hash, candidate.Lines + news);
                return candidate.Lines;
            }
        }

        _candidates[_oldest] = new Candidate(shape, hash, 1);
        _oldest = (_oldest + 1) % _candidates.Length;
        return 1;
    }

    private readonly record struct Candidate(int Shape, int Numbers, long Lines);
}
