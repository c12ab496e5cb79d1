using EdgeEstimator.Logs.Wire;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// Tells a board's readings from its boot messages and banners, by trusting the one shape of line that keeps coming.
/// </summary>
internal sealed class ShapeTrust
{
    /// <summary>One more than a countdown from three, and than the segments that a boot loader reports alike.</summary>
    public const int LinesToTrust = 4;

    /// <summary>
    /// A line that sounds like a message must show for this long that its number is no counter and no code.
    /// </summary>
    private const int LinesToTrustMessage = 12;

    private readonly Candidate[] _candidates = new Candidate[16];

    /// <summary>One set of labels, with each remark that has been seen to go with it.</summary>
    private readonly List<LineShape> _trusted = new(16);
    private int _oldest;
    private LineShape _previous;
    private long _trustedLines;

    /// <summary>Takes a line's shape and numbers, and says whether they are readings.</summary>
    public bool Admits(LineShape shape, ReadOnlySpan<double> values)
    {
        bool followsItsLike = shape == _previous;
        _previous = shape;
        if (!_trusted.Contains(shape) && !TryTrust(shape, Count(shape, values, followsItsLike)))
        {
            return false;
        }

        _trustedLines++;
        Array.Clear(_candidates);
        return true;
    }

    /// <summary>After a reconnection the board may have another program, so a new shape needs no long wait.</summary>
    public void Loosen() => _trustedLines = 0;

    private bool TryTrust(LineShape shape, long lines)
    {
        if (lines < (shape.SoundsLikeMessage ? LinesToTrustMessage : LinesToTrust))
        {
            return false;
        }

        bool hasOnlyNewRemark =
            _trusted.Count > 0
            && _trusted.Count < _trusted.Capacity
            && _trusted[0].Remark != 0
            && shape.Remark != 0
            && shape == _trusted[0] with { Remark = shape.Remark };
        if (!hasOnlyNewRemark)
        {
            // A message in words that we do not know may repeat too, so a rival must outlast the trusted shape.
            if (lines <= _trustedLines)
            {
                return false;
            }

            _trusted.Clear();
            _trustedLines = lines - 1;
        }

        _trusted.Add(shape);
        return true;
    }

    private long Count(LineShape shape, ReadOnlySpan<double> values, bool followsItsLike)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += double.IsFinite(value) ? value : 0;
        }

        foreach (ref Candidate candidate in _candidates.AsSpan())
        {
            if (candidate.Lines > 0 && candidate.Shape == shape)
            {
                double step = sum - candidate.Sum;

                // A board that keeps restarting says the very same things, with other lines between them.
                long news = step != 0 || (followsItsLike && !shape.SoundsLikeMessage) ? 1 : 0;
                bool isCounter = shape.SoundsLikeMessage && step == candidate.Step;
                candidate = new Candidate(
                    shape,
                    sum,
                    step == 0 ? candidate.Step : step,
                    isCounter ? 1 : candidate.Lines + news
                );
                return candidate.Lines;
            }
        }

        _candidates[_oldest] = new Candidate(shape, sum, double.NaN, 1);
        _oldest = (_oldest + 1) % _candidates.Length;
        return 1;
    }

    private readonly record struct Candidate(LineShape Shape, double Sum, double Step, long Lines);
}
