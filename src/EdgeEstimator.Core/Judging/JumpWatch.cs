using EdgeEstimator.Maths;

namespace EdgeEstimator.Judging;

/// <summary>Recognises a real jump: rejected readings whose innovations lie on one straight line.</summary>
internal sealed class JumpWatch
{
    private const int ReadingsToConfirm = 6;
    private const double ToleranceSquared = 9;
    private const double LeastDoubt = 0.25;
    private const double BendFromNoise = 16;

    /// <summary>After this many samples without a further reading, the line is too old to extend.</summary>
    private const int LongestWait = 1000;

    private readonly double _noiseVariance;
    private readonly double _turn;

    private double _last;
    private double _slope;
    private double _rise;
    private int _span;
    private int _lastGap;
    private int _waited;
    private int _count;
    private bool _forgaveOne;

    public JumpWatch(double noiseVariance, double turn)
    {
        _noiseVariance = noiseVariance;
        _turn = turn;
    }

    /// <summary>The line's rise in one sample, which is how far off the estimated rate is.</summary>
    public double Slope => _span == 0 ? 0 : _rise / _span;

    /// <summary>
    /// A straight line leaves the rates in little doubt. A bend beyond the noise means that a higher rate is off too.
    /// </summary>
    public double Doubt
    {
        get
        {
            double bend = _slope - Slope;
            double excess = (bend * bend / _noiseVariance) - BendFromNoise;
            return excess < 0 ? LeastDoubt : LeastDoubt + (4 * excess);
        }
    }

    /// <summary>Whether several rejected readings came lately, so that a jump may be about to be confirmed.</summary>
    public bool IsUnderWay => _count > 1 && _waited < ReadingsToConfirm;

    public void Clear() => _count = 0;

    /// <summary>
    /// Drops the readings, and stands for a line of this slope that leaves the rates in doubt by as much.
    /// </summary>
    public void Assume(double slope)
    {
        _count = 0;
        _span = 1;
        _rise = slope;
        _slope = 0;
    }

    public void Wait()
    {
        if (_count > 0 && ++_waited > LongestWait)
        {
            _count = 0;
        }
    }

    /// <summary>Adds a rejected reading, and says whether enough of them now agree.</summary>
    public bool Confirms(double innovation, double variance)
    {
        if (_count == 0)
        {
            _count = 1;
            _last = innovation;
            _waited = 0;
            return false;
        }

        int gap = _waited + 1;
        double step = Circle.Difference(innovation, _last, _turn);
        if (_count > 1 && ExtendsLine(step, gap, variance))
        {
            _count++;
            _rise += step;
            _span += gap;
        }
        else if (_count > 2 && !_forgaveOne)
        {
            // A spike in the middle of a jump should not start the count again.
            _forgaveOne = true;
            _waited++;
            return false;
        }
        else
        {
            _count = 2;
            _rise = step;
            _span = gap;
        }

        _slope = step / gap;
        _last = innovation;
        _lastGap = gap;
        _waited = 0;
        _forgaveOne = false;
        return _count >= ReadingsToConfirm;
    }

    private bool ExtendsLine(double step, int gap, double variance)
    {
        // A line through two noisy points misses a third by this multiple of one point's variance.
        double reach = (double)gap / _lastGap;
        double spread = 2 * (1 + reach + (reach * reach));
        double miss = step - (_slope * gap);
        return miss * miss < ToleranceSquared * spread * variance;
    }
}
