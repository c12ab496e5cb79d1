namespace EdgeEstimator.Adaptive;

/// <summary>
/// Measures a sensor's noise by how far each reading lies from the parabola through the three before it. Smooth motion
/// does not show in that, and the estimate plays no part, so a lagging estimate cannot talk itself into a noisy sensor.
/// </summary>
internal sealed class NoiseLearner
{
    /// <summary>Over this many readings the deviation is known to a tenth.</summary>
    private const int Memory = 64;

    /// <summary>A miss counts for three standard deviations at most.</summary>
    private const double Loud = 9;

    /// <summary>One wild reading spoils four parabolas. A longer run of loud misses is news about the sensor.</summary>
    private const int LoudRun = 6;

    /// <summary>
    /// A miss below this share of the variance comes one time in 28. Each earns a credit and every other miss spends
    /// one, so the sum reaches its limit only if the sensor has grown quiet, or false readings have passed for noise.
    /// </summary>
    private const double Hushed = 2e-3;
    private const int HushCredit = 7;
    private const int HushLimit = 48;

    /// <summary>
    /// Noise alone all but never bends three parabolas in a row the same way by this share of its variance.
    /// </summary>
    private const double ClearAcceleration = 2;

    /// <summary>Rounding to whole steps adds this share of a step squared.</summary>
    private const double StepShare = 1.0 / 12;

    /// <summary>
    /// A third difference holds the variance of white noise twenty times, and a period's change of velocity once.
    /// </summary>
    private const double AgilityShare = 1.0 / 20;

    /// <summary>What <see cref="Spread"/> gives for readings that are one period apart.</summary>
    private const double EvenSpread = 5;

    /// <summary>
    /// Changes that differ by less than this share, squared, differ only by the rounding of the numbers.
    /// </summary>
    /// <floats>1e-6</floats>
    private const double Negligible = 1e-12;

    /// <summary>
    /// The variance of the white noise that would be this rough, and the part of it that is put down to motion.
    /// </summary>
    public double Roughness,
        RoughnessOfMotion;

    /// <summary>The variance that the sensor's steps leave; 0 until it has changed.</summary>
    public double Rounding;

    /// <summary>The square of the smallest change so far. No larger one says anything new of the steps.</summary>
    public double LeastChangeSquared;

    /// <summary>The square of the acceleration that the last three parabolas clearly agree on, or else 0.</summary>
    public double Acceleration;

    /// <summary>
    /// Since the levels last followed: how many readings were learnt from, and whether it has started afresh.
    /// </summary>
    public int Unfollowed;
    public bool HasNews;

    private double _last,
        _slope,
        _bend,
        _bendBefore,
        _gap,
        _gapBefore,
        _quietestLoud,
        _loudestHushed;
    private double _roundingOfChanges;
    private int _chain,
        _learned,
        _loudRun,
        _hush;
    private bool _hasRepeated;

    /// <summary>Whether the roughness is still little more than a guess.</summary>
    public bool IsYoung => _learned < Memory / 4;

    /// <summary>The change in a period between the last two readings.</summary>
    public double Slope => _slope;

    /// <summary>Whether the sensor has changed yet, and so shown its step.</summary>
    public bool KnowsStep => Rounding != 0;

    public double StepSquared => Rounding * (1 / StepShare);

    public void Reset()
    {
        _hasRepeated = false;
        Unfollowed = 0;
        Rounding =
            _roundingOfChanges =
            LeastChangeSquared =
            RoughnessOfMotion =
            _last =
            _slope =
            _bend =
            _bendBefore =
                0;
        _gap = _gapBefore = 1;
        Guess(0);
        Break();
    }

    /// <summary>Starts again from a guess that is worth two readings.</summary>
    public void Guess(double roughness)
    {
        Roughness = roughness;
        HasNews = true;
        _learned = 2;
        _loudRun = _hush = 0;
    }

    /// <summary>Forgets the readings before a jump.</summary>
    public void Break()
    {
        _chain = 0;
        Acceleration = 0;
    }

    public void Shift(double distance) => _last += distance;

    /// <summary>
    /// Notes by how much two readings differ, which is at least one of the sensor's steps if they do.
    /// </summary>
    public void NoteChange(double change)
    {
        double variance = StepShare * change * change;
        if (variance != 0 && (variance < _roundingOfChanges || _roundingOfChanges == 0))
        {
            _roundingOfChanges = variance;
            LeastChangeSquared = change * change;
            Rounding = variance < Rounding || Rounding == 0 ? variance : Rounding;
        }
    }

    /// <summary>
    /// A target that never slows down shows no single step, but two of its changes differ by whole steps too.
    /// </summary>
    public void NoteChanges(double change, double before)
    {
        NoteChange(change);
        double variance = StepShare * (change - before) * (change - before);
        if (!_hasRepeated && variance < Rounding && Negligible * _roundingOfChanges < variance)
        {
            Rounding = variance;
        }
    }

    /// <summary>
    /// A sensor that repeats itself does show single steps. Those are the surer measure, as printing may
    /// round them unevenly.
    /// </summary>
    public void NoteRepeat()
    {
        _hasRepeated = true;
        Rounding = _roundingOfChanges;
    }

    /// <param name="reading">A reading that was fused.</param>
    /// <param name="gap">The periods since the last, above zero.</param>
    /// <param name="agility">The variance that a period is thought to add to the velocity.</param>
    /// <param name="noise">The variance that the sensor is taken to have.</param>
    public void Learn(double reading, double gap, double agility, double noise)
    {
        // Newton's divided differences, which allow for uneven gaps.
        bool isEven = gap == 1 && _gap == 1;
        double slope = reading - _last,
            bend = isEven ? 0.5 * (slope - _slope) : ((slope /= gap) - _slope) / (gap + _gap);
        Unfollowed++;
        Acceleration = 0;
        if (_chain < 3)
        {
            bend = ++_chain < 3 ? 0 : bend;
        }
        else
        {
            double miss = bend - _bend,
                share = isEven && _gapBefore == 1 ? 1 / EvenSpread : 1 / Spread(gap);
            Weigh(miss * miss * share, AgilityShare * agility);

            // Both at once are rare, and so spare the processor a wrong guess.
            noise *= ClearAcceleration / 4;
            if ((noise < bend * _bend) & (noise < bend * _bendBefore))
            {
                double least = Least(bend * bend, _bend * _bend, _bendBefore * _bendBefore);
                Acceleration = noise < least ? 4 * least : 0;
            }
        }

        _last = reading;
        _slope = slope;
        _bendBefore = _bend;
        _bend = bend;
        _gapBefore = _gap;
        _gap = gap;
    }

    private static double Least(double a, double b, double c) =>
        a < b && a < c ? a
        : b < c ? b
        : c;

    /// <summary>
    /// The variance that white noise of variance 1 gives to a change of bend: the squares of the four
    /// readings' weights in it.
    /// </summary>
    private double Spread(double gap)
    {
        double later = gap + _gap,
            earlier = _gap + _gapBefore,
            whole = later + _gapBefore;
        double a = 1 / (gap * later),
            b = whole / (gap * _gap * earlier),
            c = whole / (later * _gap * _gapBefore),
            d = 1 / (earlier * _gapBefore);
        return (a * a) + (b * b) + (c * c) + (d * d);
    }

    private void Weigh(double square, double ofMotion)
    {
        double usual = Roughness < Rounding ? Rounding : Roughness;
        if (Loud * usual < square)
        {
            _quietestLoud = _loudRun > 0 && _quietestLoud < square ? _quietestLoud : square;
            if (++_loudRun == LoudRun)
            {
                Guess(_quietestLoud);
                return;
            }

            square = Loud * usual;
        }
        else
        {
            _loudRun = 0;
        }

        if (square < Hushed * usual && Rounding < Hushed * usual)
        {
            _loudestHushed = _hush == 0 || _loudestHushed < square ? square : _loudestHushed;
            if ((_hush += HushCredit) > HushLimit)
            {
                Guess(2 * _loudestHushed);
                return;
            }
        }
        else if (_hush > 0)
        {
            _hush--;
        }

        double share = _learned < Memory ? 1.0 / ++_learned : 1.0 / Memory;
        Roughness += (square - Roughness) * share;
        RoughnessOfMotion += (ofMotion - RoughnessOfMotion) * share;
    }
}
