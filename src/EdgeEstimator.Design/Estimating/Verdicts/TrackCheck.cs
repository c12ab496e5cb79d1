using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Estimating.Verdicts;

/// <summary>
/// Sees in one channel what a person sees in its plot: whether there is a track, and whether the filter keeps to it.
/// </summary>
/// <param name="turn">The span after which readings wrap, or 0.</param>
internal sealed class TrackCheck(double turn)
{
    /// <summary>Fewer readings than this can show any pattern by chance.</summary>
    private const int LeastCount = 40;

    /// <summary>Excess kurtosis is 0 for a bell and -1.2 for an even scatter.</summary>
    private const double Flat = -0.7;

    /// <summary>A coarse sensor at rest flickers over this many of its steps.</summary>
    private const double Flicker = 4;

    /// <summary>
    /// A filter that suits the motion never foretells a reading worse than the reading before does. The
    /// margin is for chance.
    /// </summary>
    private const double Lagging = 1.3;

    /// <summary>
    /// A filter that keeps less than this share of each innovation out of its estimate only copies the readings.
    /// </summary>
    private const double Copying = 0.05;

    private readonly RunningStatistics _believed = new();
    private long _runs;
    private double _last = double.NaN;
    private double _finestStep = double.PositiveInfinity;
    private double _misses,
        _missesAfterLast,
        _steps,
        _residuals;

    public long Rejected { get; private set; }

    public long Restarts { get; private set; }

    /// <summary>The readings that were judged: all but the missing ones.</summary>
    public long Judged => _believed.Count + Rejected + Restarts;

    /// <summary>
    /// Whether the believed readings are few, or come singly, as they do when they agree only by chance.
    /// </summary>
    public bool IsPatchy => Judged >= LeastCount && (_believed.Count < 2 * _runs || _believed.Count < 0.1 * Judged);

    /// <summary>
    /// Whether the filter foretells the readings no better than their mean does, and they are not heaped about it
    /// either, as those of a resting target are, but strewn over the whole of a sensor's range.
    /// </summary>
    public bool IsScatter
    {
        get
        {
            double range = _believed.Maximum - _believed.Minimum;
            bool flickers = range <= Flicker * _finestStep;

            // Hum and dither lie about zero too, so there only a whole register counts.
            bool isFromZero = Math.Min(Math.Abs(_believed.Minimum), Math.Abs(_believed.Maximum)) < 0.1 * range;
            bool fillsRegister = range > 200 && Math.Abs(Math.IEEERemainder(Math.Log2(range), 1)) < 0.05;
            return _believed.Count >= LeastCount
                && _misses > 0.8 * _believed.Count * _believed.Variance
                && _believed.Kurtosis < Flat
                && (isFromZero || fillsRegister)
                && (fillsRegister || !flickers);
        }
    }

    /// <summary>
    /// How many times larger the filter's misses are than the steps between readings, if that is too large; else null.
    /// </summary>
    public double? Lag
    {
        get
        {
            // An estimate lies between a coarse sensor's steps, and rightly misses its readings by up to half of one.
            double steps = _steps + (0.25 * _finestStep * _finestStep * _believed.Count);
            return _believed.Count >= LeastCount && _missesAfterLast > Lagging * Lagging * steps
                ? Math.Sqrt(_missesAfterLast / steps)
                : null;
        }
    }

    public bool OnlyCopies => _residuals < Copying * Copying * _misses;

    /// <summary>Notes a fused reading, with its distances from the prediction and from the estimate.</summary>
    /// <remarks>After a pause any forecast may be far out, which says nothing of how well the filter follows.</remarks>
    public void Believe(double reading, double innovation, double residual, bool followsPause)
    {
        _believed.Push(reading);
        _misses += innovation * innovation;
        _residuals += residual * residual;
        if (double.IsNaN(_last))
        {
            _runs++;
        }
        else if (!followsPause)
        {
            double step = Math.Abs(Circle.Difference(reading, _last, turn));
            _steps += step * step;
            _missesAfterLast += innovation * innovation;
            _finestStep = step > 0 ? Math.Min(_finestStep, step) : _finestStep;
        }

        _last = reading;
    }

    public void Reject() => (Rejected, _last) = (Rejected + 1, double.NaN);

    public void Restart() => (Restarts, _last) = (Restarts + 1, double.NaN);
}
