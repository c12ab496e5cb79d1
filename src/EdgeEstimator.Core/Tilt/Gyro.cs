namespace EdgeEstimator.Tilt;

/// <summary>
/// Turns a gyro's readings into the rotation of each step, and says how much turning may have gone unseen because they
/// were lost, wild or clipped. Angles are in radians.
/// </summary>
internal sealed class Gyro
{
    /// <summary>The last rate is kept up for so many seconds without a reading, and at least for one period.</summary>
    private const double LongestHold = 0.1;

    /// <summary>Even a resting board may start to turn, with these squares of an acceleration and of a rate.</summary>
    private const double LeastAgility = 9;
    private const double LeastSpin = 2;

    /// <summary>The square of 240 degrees a second. No gyro clips below that, and none repeats itself above.</summary>
    private const double Fast = 17.5;

    /// <summary>The share of a clipped rate by which the real one may be larger.</summary>
    private const double Beyond = 0.5;

    /// <summary>A wild reading leaps by more than this square, plus so many times the usual one.</summary>
    private const double LeastLeap = 1;
    private const double Wild = 50;

    private const double Forgetting = 1.0 / 16;

    public double BiasX,
        BiasY,
        BiasZ;

    /// <summary>The last reading that was believed, with its bias.</summary>
    public double X,
        Y,
        Z;

    /// <summary>The rotation vector of the last step.</summary>
    public double TurnX,
        TurnY,
        TurnZ;

    /// <summary>The variance that the last step has added to the attitude, beyond the gyro's usual errors.</summary>
    public double Doubt;

    private readonly double _period;

    /// <summary>The mean square by which a reading differs from the one before.</summary>
    private double _roughness;

    /// <summary>The seconds since a reading was believed, and the square of the angle that may have been missed since.</summary>
    private double _unseen,
        _missed;

    /// <summary>A reading that leapt, and waits for the next to bear it out.</summary>
    private double _leapX,
        _leapY,
        _leapZ,
        _leap;

    public Gyro(double period) => _period = period;

    public void Reset() => BiasX = BiasY = BiasZ = 0;

    public void Start(double x, double y, double z)
    {
        X = x;
        Y = y;
        Z = z;
        _roughness = TurnX = TurnY = TurnZ = Doubt = _unseen = _missed = _leap = 0;
    }

    /// <summary>Goes on without a reading.</summary>
    public void Coast(double seconds)
    {
        double left = LongestHold + _period - _unseen,
            held = seconds < left ? seconds
            : left < 0 ? 0
            : left;
        TurnX = (X - BiasX) * held;
        TurnY = (Y - BiasY) * held;
        TurnZ = (Z - BiasZ) * held;
        _unseen += _unseen < 1e3 ? seconds : 0;

        // After the hold the whole rate is unaccounted for, and before it only its change.
        double agility = LeastAgility + (_roughness / (_period * _period)),
            after = _unseen < LongestHold ? 0 : _unseen - LongestHold,
            squared = _unseen * _unseen,
            missed =
                (agility * squared * squared * (1.0 / 12))
                + (after * after * (LeastSpin + (X * X) + (Y * Y) + (Z * Z)));
        Doubt = missed < _missed ? 0 : missed - _missed;
        _missed += Doubt;
    }

    /// <summary>Takes a reading, which stands for the seconds since the last step. False if it is held back.</summary>
    public bool Take(double x, double y, double z, double seconds)
    {
        double dx = x - X,
            dy = y - Y,
            dz = z - Z,
            change = (dx * dx) + (dy * dy) + (dz * dz);
        double periods = 1 + (_unseen / _period);
        change /= periods * periods;
        if (LeastLeap + (Wild * _roughness) < change && _leap == 0)
        {
            _leapX = dx * seconds;
            _leapY = dy * seconds;
            _leapZ = dz * seconds;
            _leap = change;
            Coast(seconds);
            return false;
        }

        Doubt = 0;
        if ((dx == 0 && Fast < x * x) || (dy == 0 && Fast < y * y) || (dz == 0 && Fast < z * z))
        {
            // The error has one sign for as long as the clipping lasts, so the angles add and not their squares.
            double step = Beyond * Beyond * ((x * x) + (y * y) + (z * z)) * seconds * seconds;
            Doubt = step + (2 * Maths.PortableMath.Sqrt(step * _missed));
        }

        _missed = Doubt == 0 ? 0 : _missed + Doubt;
        X = x;
        Y = y;
        Z = z;
        x = (x - BiasX) * seconds;
        y = (y - BiasY) * seconds;
        z = (z - BiasZ) * seconds;

        // An axis that itself turns within the step adds a twelfth of the cross product of two steps.
        double coning = seconds * (1.0 / 12);
        TurnX = x + (coning * ((y * dz) - (z * dy)));
        TurnY = y + (coning * ((z * dx) - (x * dz)));
        TurnZ = z + (coning * ((x * dy) - (y * dx)));
        if (_unseen != 0 || _leap != 0)
        {
            Bridge(dx, dy, dz, change);
        }

        _roughness += (change - _roughness) * Forgetting;
        return true;
    }

    /// <summary>Makes up for a held rate: by the leap if this reading bears it out, and else by a straight line.</summary>
    private void Bridge(double dx, double dy, double dz, double change)
    {
        double half = 0.5 * (_unseen < LongestHold ? _unseen : LongestHold);
        bool isBorneOut = _leap != 0 && _leap < 100 * change;
        TurnX += isBorneOut ? _leapX : half * dx;
        TurnY += isBorneOut ? _leapY : half * dy;
        TurnZ += isBorneOut ? _leapZ : half * dz;
        _unseen = _leap = 0;
    }
}
