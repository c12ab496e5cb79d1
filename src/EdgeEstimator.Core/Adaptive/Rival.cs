using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// The track that the latest rejected readings would make: a jump if it lasts, and a run of false
/// echoes if it does not.
/// </summary>
internal sealed class Rival
{
    /// <summary>Readings agree if they lie within 3.5 standard deviations of each other's line.</summary>
    private const double ToleranceSquared = 12.25;

    /// <summary>
    /// So they do if they differ by 2% of their distance from the track, since the noise over there may be larger.
    /// </summary>
    private const double Trifle = 0.02 * 0.02;

    /// <summary>
    /// A reading is the rival's, whatever the gate says, if it lies four times nearer to it than to the track.
    /// </summary>
    private const double NearerSquared = 16;

    /// <summary>A run that draws away may miss its own line by a sixth of its pace, and still be on it.</summary>
    private const double CurveSquared = 1.0 / 36;

    /// <summary>
    /// The periods for which a move may have gone on unnoticed: hardly at all if it showed as a leap.
    /// </summary>
    private const double GentleHeadStart = 2;
    private const double LeapingHeadStart = 0.5;

    /// <summary>
    /// From one reading to the next, the pace of a smooth start grows by less than this factor, and does not
    /// sag below the other.
    /// </summary>
    private const double MostQuickening = 6;
    private const double MostSlackening = 0.6;

    /// <summary>A pace of twenty times what noise and sudden motion give in a period, squared.</summary>
    private const double Startling = 400;

    /// <summary>How many readings agree with each other.</summary>
    public int Count;

    /// <summary>The change in a period between the last two, and by how much that changed in a period.</summary>
    public double Slope,
        Bend;

    public bool BeganWithLeap;

    private readonly Hypothesis _track;
    private readonly NoiseLevels _levels;
    private readonly double _turn;

    private double _last,
        _lastInnovation,
        _lastGap,
        _waited,
        _age;
    private bool _hasSlope,
        _forgaveOne;
    private int _drawingAway;

    public Rival(Mixture track, NoiseLevels levels, double turn)
    {
        _track = track.Combined;
        _levels = levels;
        _turn = turn;
    }

    /// <summary>
    /// False readings leap away and then stay, while a target that is too quick for the track draws away from it. Three
    /// readings on a line show that, or four on a curve. Spikes line up by chance, so a startling pace takes one more.
    /// </summary>
    public bool HasOutrunTheTrack =>
        _drawingAway >= (Count >= 3 ? 2 : 3) + (Startling * (_levels.Noise + _levels.Sudden) < Pace * Pace ? 1 : 0);

    /// <summary>Whether the slope differs from the track's by more than noise explains.</summary>
    public bool HasOwnPace => _hasSlope && (Count > 1 || HasOutrunTheTrack) && Tolerance < Pace * Pace;

    private double Pace => Slope - _track.Velocity;

    private double Tolerance => 2 * ToleranceSquared * (_levels.Noise + _levels.Drift);

    /// <summary>Notes that the track has taken a reading.</summary>
    public void Clear() => _age = Count = 0;

    public void Wait(double time)
    {
        _waited += time;
        _age += time;
    }

    /// <summary>Whether a reading continues the run, although coasting may have opened the gate to it.</summary>
    public bool Claims(double reading, double innovation)
    {
        double step = Circle.Difference(reading, _last, _turn);
        return NearerSquared * step * step < innovation * innovation && Stays(step, innovation);
    }

    /// <summary>Adds a rejected reading.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="innovation">Its distance from the track.</param>
    /// <param name="isLeap">Whether that is far beyond the gate.</param>
    public void Add(double reading, double innovation, bool isLeap)
    {
        // Rows that share a time stamp must not give an endless slope.
        double gap = _waited < 0.5 ? 0.5 : _waited;
        if (Count == 0)
        {
            Count = 1;
            BeganWithLeap = isLeap;
            Slope = _track.Velocity;
            Bend = _drawingAway = 0;
            _hasSlope = false;
        }
        else if (!Extend(Circle.Difference(reading, _last, _turn), gap, innovation, isLeap))
        {
            return;
        }

        _last = reading;
        _lastInnovation = innovation;
        _lastGap = gap;
        _waited = 0;
        _forgaveOne = false;
    }

    /// <summary>False if the reading is passed over.</summary>
    private bool Extend(double step, double gap, double innovation, bool isLeap)
    {
        if (Stays(step, innovation))
        {
            Count++;
        }
        else if (_hasSlope && ExtendsLine(step, gap))
        {
            Count = Count == 1 ? 3 : Count + 1;
        }
        else if (Count > 2 && !_forgaveOne)
        {
            // A spike in the middle of a jump should not start the count again.
            _forgaveOne = true;
            return false;
        }
        else
        {
            Count = 1;
            BeganWithLeap = isLeap;
        }

        double slope = step / gap;
        _drawingAway = DrawsAway(innovation, slope - _track.Velocity) ? _drawingAway + 1 : 0;
        Bend = (slope - Slope) / gap;
        Slope = slope;
        _hasSlope = true;
        return true;
    }

    /// <summary>Whether the reading stays where the last was, or keeps pace with the track.</summary>
    private bool Stays(double step, double innovation)
    {
        double besideTrack = step - (_track.Velocity * _waited),
            tolerance = Tolerance + (Trifle * innovation * innovation);
        return step * step < tolerance || besideTrack * besideTrack < tolerance;
    }

    private bool ExtendsLine(double step, double gap)
    {
        // A line through two noisy points misses a third by this multiple of one point's variance.
        double reach = gap / _lastGap,
            spread = 2 * (1 + reach + (reach * reach));
        double curve = _drawingAway > 0 ? CurveSquared * Pace * Pace : 0,
            miss = step - (Slope * gap);
        return miss * miss
            < (ToleranceSquared * spread * _levels.Noise) + (gap * gap * (curve + (_levels.Sudden * gap)));
    }

    /// <summary>Whether the run, traced back at its pace, meets the track about where it began.</summary>
    private bool DrawsAway(double innovation, double pace)
    {
        double before = Pace * Pace,
            ratio = pace * Pace;
        bool meetsTrack =
            -_lastInnovation * pace < 0
            && innovation * pace < pace * pace * (_age + (BeganWithLeap ? LeapingHeadStart : GentleHeadStart));
        return meetsTrack
            && (_drawingAway == 0 || (MostSlackening * before < ratio && ratio < MostQuickening * before));
    }
}
