using EdgeEstimator.Judging;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>Decides whether the mixture fuses a reading, rejects it or restarts from it.</summary>
internal sealed class TrackJudge
{
    /// <summary>
    /// A reading twice as far out as the gate has leapt there. One that is nearer may be noise, or a slow departure.
    /// </summary>
    private const double LeapSquared = 4;

    /// <summary>
    /// Readings that never leapt are no false echoes, so this many are enough whatever the model says of jumps.
    /// </summary>
    private const int ReadingsToDepart = 6;

    /// <summary>
    /// When rejected readings that agree with nothing outnumber the others by so many, it is the noise that has grown.
    /// </summary>
    private const int ReadingsToBeLost = 32;
    private const int ReadingsToDoubtAGuess = 5;

    /// <summary>
    /// After so many, the sensor is babbling, and a gate that coasting has widened would soon let one in.
    /// Three that agree end it.
    /// </summary>
    private const int Babbling = 5;
    private const int ReadingsToEndBabble = 3;

    /// <summary>A first guess at the noise's variance is seldom too small by more than this factor.</summary>
    private const double WrongGuess = 400;

    /// <summary>The watches hear of the noise again when its variance has changed by this factor.</summary>
    private const double Noticeable = 1.4;

    /// <summary>
    /// A rival leads back if it lies on the other side, no more than this many times as far off, or within half the
    /// way of the old course.
    /// </summary>
    private const double WayBack = 4;

    public readonly Rival Rival;

    private readonly Mixture _mixture;
    private readonly NoiseLevels _levels;
    private readonly RepeatWatch _repeats;
    private readonly ZeroWatch _zeros;
    private readonly double _gateSquared,
        _turn;
    private readonly int _jumpReadings;

    private double _watchedNoise,
        _lastVariance;
    private double _zeroBandSquared;
    private int _passed,
        _strays,
        _likeJumps;
    private bool _fusedLast,
        _jumpedLast;

    /// <summary>
    /// By how much and where the track last left its course, and the readings that have vouched for it since. A rival
    /// that leads back wins as soon as it has more. A new track has no course, and gives way to any rival.
    /// </summary>
    private double _swerve,
        _leftAt;
    private int _support;

    public TrackJudge(AdaptiveSettings settings, Mixture mixture, NoiseLevels levels, RepeatWatch repeats)
    {
        _mixture = mixture;
        _levels = levels;
        _repeats = repeats;
        _zeros = new ZeroWatch(1, settings.FailsToZero && settings.Turn == 0);
        _gateSquared = settings.Gate * settings.Gate;
        _turn = settings.Turn;
        _jumpReadings = settings.JumpReadings;
        Rival = new Rival(mixture, levels, settings.Turn);
    }

    /// <summary>
    /// Whether the last three readings were each taken for the same jump, as a speed is where one reading is enough.
    /// </summary>
    public bool JumpsKeepPace => _likeJumps >= 2;

    /// <summary>
    /// Whether the noise must be larger than is thought. If so, the question is open again for two readings.
    /// </summary>
    public bool IsLost(bool noiseIsAGuess)
    {
        bool isLost =
            _strays
            > (
                noiseIsAGuess ? ReadingsToDoubtAGuess
                : _jumpReadings < ReadingsToBeLost ? ReadingsToBeLost
                : _jumpReadings
            );
        _strays = isLost ? ReadingsToDoubtAGuess - 1 : _strays;
        return isLost;
    }

    /// <summary>Starts on a track that this many readings vouch for.</summary>
    public void Reset(int support)
    {
        Rival.Clear();
        _zeros.Reset();
        _watchedNoise = _lastVariance = _swerve = _leftAt = _strays = _likeJumps = _passed = 0;
        _fusedLast = true;
        _jumpedLast = false;
        _support = support;
    }

    /// <summary>Whether nothing is under way that needs a close look at the next reading.</summary>
    public bool IsCalm => Rival.Count == 0 && _repeats.Repeats == 0 && !_repeats.Freezes.IsLearning;

    /// <summary>
    /// The quick part of judging, while all is calm. True means that the reading is noted and is to be fused.
    /// </summary>
    public bool PassesAtOnce(double reading)
    {
        Hypothesis widest = _mixture.Sudden;
        if (widest.Surprise < _gateSquared && _zeroBandSquared < reading * reading && _repeats.NoteNew(reading))
        {
            _lastVariance = widest.Variance;
            _passed++;
            return true;
        }

        return false;
    }

    /// <summary>Tells the watches of the readings that passed at once. It comes before a close look.</summary>
    public void CatchUp()
    {
        if (_passed > 0)
        {
            _support = _support + _passed < _jumpReadings ? _support + _passed : _jumpReadings;
            _strays = _strays < _passed ? 0 : _strays - _passed;
            _repeats.Freezes.CountChanges(_passed);
            _zeros.NoteSignal(_repeats.Last, _passed);
            _passed = 0;
        }
    }

    public bool Doubts(double reading) =>
        Rival.Count > 0 || !_mixture.Explains(_gateSquared) || reading * reading <= _zeroBandSquared;

    /// <summary>Notes a sample without a reading.</summary>
    public void Skip() => _fusedLast = false;

    /// <param name="reading">The reading that the mixture has assessed, as the sensor gave it.</param>
    /// <param name="innovation">Its distance from what the mixture expected.</param>
    /// <param name="noiseIsAGuess">Whether the noise is neither stated nor well learnt.</param>
    public SampleStatus Judge(double reading, double innovation, bool noiseIsAGuess)
    {
        WatchNoise();
        bool isInGate = _mixture.Explains(_gateSquared),
            needsWideGate = !_fusedLast && _gateSquared * _lastVariance < innovation * innovation;
        bool isSuspect = isInGate && needsWideGate && _strays >= Babbling;
        bool fits = isInGate && !isSuspect && !(Rival.Count > 0 && Rival.Claims(reading, innovation));
        bool nearZero = reading * reading <= _zeroBandSquared;
        bool doubtfulZero = nearZero && !_zeros.TrackHasArrived(reading - innovation);

        // A sensor that clips at zero repeats itself when the target rests there.
        bool mayRepeat = reading == 0 && !doubtfulZero;
        bool frozen = _repeats.IsFrozen(fits) && !mayRepeat;
        if (
            fits
            && !frozen
            && !(doubtfulZero && _zeros.SilenceIsLikelier(reading, innovation, _mixture.Sudden.Variance))
        )
        {
            // A reading that passed only because coasting had widened the gate may have been false, and
            // has moved the track.
            if (needsWideGate)
            {
                Swerve(reading, innovation, 0);
            }

            _lastVariance = _mixture.Sudden.Variance;

            // A track that began on a dead sensor's zeros must not be held there by more of them.
            if (!nearZero || _zeros.HasRested || Rival.Count == 0)
            {
                _support += _support < _jumpReadings ? 1 : 0;
                Rival.Clear();
            }

            return Believe(reading, nearZero, SampleStatus.Ok);
        }

        // Neither a dead sensor's zeros nor a noisy one's repeats are evidence of a jump.
        _fusedLast = false;
        if (
            frozen
            || (doubtfulZero && !_zeros.AdmitsJumpToZero())
            || (_repeats.Repeats > 0 && _repeats.Freezes.RepeatsAreRare && !mayRepeat)
        )
        {
            // Under a noise that was guessed too small, a target at zero looks like a dead sensor.
            _strays += noiseIsAGuess && nearZero && innovation * innovation < WrongGuess * _levels.Noise ? 1 : 0;
            return SampleStatus.Rejected;
        }

        Rival.Add(reading, innovation, !_mixture.Explains(LeapSquared * _gateSquared));
        _strays += Rival.Count < 3 ? 1 : 0;
        if (!RivalWins(reading, innovation) && !(isSuspect && Rival.Count >= ReadingsToEndBabble))
        {
            return SampleStatus.Rejected;
        }

        bool isLikeLast =
            _jumpedLast && Rival.Count == 1 && 16 * (innovation - _swerve) * (innovation - _swerve) < _swerve * _swerve;
        _likeJumps = isLikeLast ? _likeJumps + 1 : 0;
        Swerve(reading, innovation, Rival.Count);
        return Believe(reading, nearZero, SampleStatus.Reset);
    }

    private void Swerve(double reading, double innovation, int support)
    {
        _swerve = innovation;
        _leftAt = reading - innovation;
        _support = support;
    }

    private bool RivalWins(double reading, double innovation)
    {
        double back = -innovation * _swerve,
            fromCourse = Circle.Difference(reading, _leftAt, _turn),
            squared = _swerve * _swerve;
        bool leadsBack =
            _swerve == 0 || (-back < 0 && (back < WayBack * squared || WayBack * fromCourse * fromCourse < squared));
        int wanted = leadsBack && _support < _jumpReadings ? _support + 1 : _jumpReadings;
        if (!Rival.BeganWithLeap && wanted > ReadingsToDepart)
        {
            wanted = ReadingsToDepart;
        }

        bool oneIsEnough = _jumpReadings == 1 && Rival.BeganWithLeap;
        return oneIsEnough || (Rival.Count >= wanted && Rival.Count > 1) || Rival.HasOutrunTheTrack;
    }

    private SampleStatus Believe(double reading, bool nearZero, SampleStatus status)
    {
        _strays = status == SampleStatus.Ok && _strays > 0 ? _strays - 1 : 0;
        _fusedLast = true;
        _jumpedLast = status == SampleStatus.Reset;
        if (nearZero)
        {
            _zeros.NoteSignalAtZero(reading);
        }
        else
        {
            _zeros.NoteSignal(reading, 1);
        }

        return status;
    }

    private void WatchNoise()
    {
        double noise = _levels.Noise + _levels.Drift;
        if (Noticeable * noise < _watchedNoise || Noticeable * _watchedNoise < noise)
        {
            _watchedNoise = noise;
            _zeros.SetNoise(noise);
            _zeroBandSquared = _zeros.BandSquared;
            _repeats.Freezes.SetNoise(_levels.Noise);
        }
    }
}
