namespace EdgeEstimator.Logs.Rows;

/// <summary>Turns stamps that may wrap, repeat or run backwards into intervals that are never negative.</summary>
internal sealed class Timeline
{
    /// <summary>
    /// A step back of at most this many periods is a row out of order. A longer one is a clock that was set.
    /// </summary>
    private const double OutOfOrder = 2.5;

    private readonly double _cycle;
    private readonly double _usualInterval;
    private bool _started;
    private double _wraps;
    private double _previous = double.NaN;

    /// <summary>The time that the intervals so far add up to, on the log's clock.</summary>
    private double _reached;

    /// <param name="firstStamp">The first stamp that there is, in seconds.</param>
    /// <param name="usualInterval">The usual seconds between rows.</param>
    /// <param name="cycle">The seconds after which the clock starts again, or 0.</param>
    public Timeline(double firstStamp, double usualInterval, double cycle)
    {
        _cycle = cycle;
        _usualInterval = usualInterval;
        _reached = firstStamp - usualInterval;
    }

    /// <summary>The last stamp, with the clock's wraps undone.</summary>
    public double Time { get; private set; }

    /// <summary>The seconds since the row before; 0 for the first.</summary>
    public double Interval { get; private set; }

    /// <summary>The median step upward; null if there is none.</summary>
    public static double? UsualStep(IEnumerable<double> stamps)
    {
        double[] known = [.. stamps.Where(double.IsFinite)];
        double[] steps =
        [
            .. known.Zip(known.Skip(1), (before, after) => after - before).Where(step => step > 0).Order(),
        ];
        return steps.Length == 0 ? null : steps[(steps.Length - 1) / 2];
    }

    /// <summary>Takes the next row's stamp, NaN if it has none, and says what is odd about it.</summary>
    public Oddity? Advance(double stamp)
    {
        double usual = _started ? _usualInterval : 0;
        _started = true;
        if (double.IsNaN(stamp))
        {
            Interval = usual;
            Time = _reached += Interval;
            return Oddity.Untimed;
        }

        _wraps += HasWrapped(stamp + _wraps) ? _cycle : 0;
        Time = stamp + _wraps;
        double step = Time - _previous;
        bool isNewClock = double.IsNaN(step) || step < -OutOfOrder * _usualInterval;
        Interval = isNewClock ? usual : Math.Max(Time - _reached, 0);
        _reached = isNewClock ? Time : Math.Max(Time, _reached);
        _previous = Time;
        return step < 0 ? Oddity.BackwardTime
            : step == 0 ? Oddity.RepeatedTime
            : null;
    }

    private bool HasWrapped(double time) =>
        _cycle > 0 && time - _previous < -0.9 * _cycle && time + _cycle >= _previous;
}
