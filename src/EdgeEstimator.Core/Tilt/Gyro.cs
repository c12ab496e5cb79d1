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

    public readonly Vector Bias = new();

    /// <summary>The last reading that was believed, with its bias.</summary>
    public readonly Vector Rate = new();

    /// <summary>The rotation vector of this step.</summary>
    /// <scratch />
    public readonly Vector Turn = new();

    /// <summary>The variance that has been added to the attitude since it was last corrected.</summary>
    public double Doubt;

    /// <summary>The turn that a reading added by leaping, while it waits for the next to bear it out.</summary>
    private readonly Vector _leap = new();

    /// <scratch />
    private readonly Vector _change = new();

    private readonly double _period;

    /// <summary>The mean square by which a reading differs from the one before.</summary>
    private double _roughness;

    /// <summary>The seconds since a reading was believed, and the square of the angle that may have been missed since.</summary>
    private double _unseen,
        _missed;

    public Gyro(double period) => _period = period;

    /// <summary>The last rate without its bias. It overwrites <see cref="Turn"/>.</summary>
    public Vector Unbiased
    {
        get
        {
            Turn.SetDifference(Rate, Bias);
            return Turn;
        }
    }

    public void Start(Vector rate)
    {
        Rate.Set(rate, 1);
        _leap.Clear();
        _roughness = _unseen = _missed = 0;
    }

    /// <summary>Goes on without a reading.</summary>
    public void Coast(double seconds)
    {
        double left = LongestHold + _period - _unseen;
        Turn.Set(
            Unbiased,
            seconds < left ? seconds
                : left < 0 ? 0
                : left
        );
        _unseen += _unseen < 1e3 ? seconds : 0;

        // After the hold the whole rate is unaccounted for, and before it only its change.
        double agility = LeastAgility + (_roughness / (_period * _period)),
            after = _unseen < LongestHold ? 0 : _unseen - LongestHold,
            squared = _unseen * _unseen,
            missed = (agility * squared * squared * (1.0 / 12)) + (after * after * (LeastSpin + Rate.Square));
        Miss(missed < _missed ? 0 : missed - _missed);
    }

    /// <summary>Takes a reading, which stands for the seconds since the last step. False if it is held back.</summary>
    public bool Take(Vector rate, double seconds)
    {
        Vector change = _change,
            turn = Turn;
        change.SetDifference(rate, Rate);
        double square = change.Dot(change);
        if (_unseen != 0)
        {
            double periods = 1 + (_unseen / _period);
            square /= periods * periods;
        }

        if (LeastLeap + (Wild * _roughness) < square && _leap.Square == 0)
        {
            _leap.Set(change, seconds);
            Coast(seconds);
            return false;
        }

        if ((change.X == 0 && IsFast(rate.X)) || (change.Y == 0 && IsFast(rate.Y)) || (change.Z == 0 && IsFast(rate.Z)))
        {
            // The error has one sign for as long as the clipping lasts, so the angles add and not their squares.
            double step = Beyond * Beyond * rate.Square * seconds * seconds;
            Miss(step + (2 * Maths.PortableMath.Sqrt(step * _missed)));
        }
        else
        {
            _missed = 0;
        }

        turn.X = ((Rate.X = rate.X) - Bias.X) * seconds;
        turn.Y = ((Rate.Y = rate.Y) - Bias.Y) * seconds;
        turn.Z = ((Rate.Z = rate.Z) - Bias.Z) * seconds;

        // An axis that itself turns within the step adds a twelfth of the cross product of two steps.
        turn.AddCross(turn, change, seconds * (1.0 / 12));
        if (_unseen != 0)
        {
            Bridge(square * _unseen * _unseen);
        }

        _roughness += (square - _roughness) * Forgetting;
        return true;
    }

    private static bool IsFast(double rate) => Fast < rate * rate;

    private void Miss(double variance)
    {
        Doubt += variance;
        _missed += variance;
    }

    /// <summary>Makes up for a held rate: by the leap if this reading bears it out, and else by a straight line.</summary>
    /// <param name="square">The square of the angle that this reading's change makes in the time of the hold.</param>
    private void Bridge(double square)
    {
        double leap = _leap.Square;
        bool isBorneOut = leap != 0 && leap < 100 * square;
        Turn.Add(isBorneOut ? _leap : _change, isBorneOut ? 1 : 0.5 * (_unseen < LongestHold ? _unseen : LongestHold));
        _unseen = 0;
        _leap.Clear();
    }
}
