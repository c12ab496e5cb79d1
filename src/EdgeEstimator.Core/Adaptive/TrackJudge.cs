using EdgeEstimator.Judging;

namespace EdgeEstimator.Adaptive;

/// <summary>Decides whether the mixture fuses a reading, rejects it or restarts from it.</summary>
internal sealed class TrackJudge
{
    /// <summary>A reading twice as far out as the gate has leapt there. One that is nearer may be noise, or a slow departure.</summary>
    private const double LeapSquared = 4;

    /// <summary>Readings that never leapt are no false echoes, so this many are enough whatever the model says of jumps.</summary>
    private const int ReadingsToDepart = 6;

    /// <summary>After this many rejected readings that agree with nothing, it is the noise that has grown.</summary>
    private const int ReadingsToBeLost = 16;

    /// <summary>The watches hear of the noise again when its variance has changed by this factor.</summary>
    private const double Noticeable = 1.4;

    public readonly Rival Rival;

    private readonly Mixture _mixture;
    private readonly NoiseLevels _levels;
    private readonly RepeatWatch _repeats;
    private readonly ZeroWatch _zeros;
    private readonly double _gateSquared;
    private readonly int _jumpReadings;

    private double _watchedNoise, _lastVariance;
    private int _strays;
    private bool _fusedLast;

    /// <summary>The readings that vouch for the track. A rival that has more wins, so that a young track gives way soon.</summary>
    private int _support;

    public TrackJudge(AdaptiveSettings settings, Mixture mixture, NoiseLevels levels, RepeatWatch repeats)
    {
        _mixture = mixture;
        _levels = levels;
        _repeats = repeats;
        _zeros = new ZeroWatch(1, settings.FailsToZero && settings.Turn == 0);
        _gateSquared = settings.Gate * settings.Gate;
        _jumpReadings = settings.JumpReadings;
        Rival = new Rival(mixture, levels, settings.Turn);
    }

    public bool IsLost => _strays > ReadingsToBeLost && _strays > _jumpReadings;

    /// <summary>Starts on a track that this many readings vouch for.</summary>
    public void Reset(int support)
    {
        Rival.Clear();
        _zeros.Reset();
        _watchedNoise = _lastVariance = _strays = 0;
        _fusedLast = true;
        _support = support;
    }

    /// <summary>Notes a sample without a reading. After a long outage nothing vouches for the track.</summary>
    public void Skip(bool isOutage)
    {
        _fusedLast = false;
        _support = isOutage ? 0 : _support;
    }

    /// <param name="reading">The reading as the sensor gave it.</param>
    /// <param name="innovation">Its distance from what the mixture expected.</param>
    /// <param name="surprise">The least surprise of any hypothesis.</param>
    public SampleStatus Judge(double reading, double innovation, double surprise)
    {
        WatchNoise();
        bool fits = surprise < _gateSquared && !(Rival.Count > 0 && Rival.Claims(reading, innovation));
        bool nearZero = reading * reading <= _zeros.BandSquared;
        bool doubtfulZero = nearZero && !_zeros.TrackHasArrived(reading - innovation);

        // A sensor that clips at zero repeats itself when the target rests there.
        bool mayRepeat = reading == 0 && !doubtfulZero;
        bool frozen = _repeats.IsFrozen(fits) && !mayRepeat;
        if (fits && !frozen && !(doubtfulZero && _zeros.SilenceIsLikelier(reading, innovation, _mixture.WidestVariance)))
        {
            // A reading that passed only because coasting had widened the gate may have been false, and has moved the track.
            bool slippedThrough = !_fusedLast && _gateSquared * _lastVariance < innovation * innovation;
            _lastVariance = _mixture.WidestVariance;
            return Believe(reading, nearZero, slippedThrough ? 1 : _support < _jumpReadings ? _support + 1 : _support, SampleStatus.Ok);
        }

        // Neither a dead sensor's zeros nor a noisy one's repeats are evidence of a jump.
        _fusedLast = false;
        if (frozen || (doubtfulZero && !_zeros.AdmitsJumpToZero()) || (_repeats.Repeats > 0 && _repeats.Freezes.RepeatsAreRare && !mayRepeat))
        {
            return SampleStatus.Rejected;
        }

        Rival.Add(reading, innovation, LeapSquared * _gateSquared < surprise);
        _strays += Rival.Count < 3 && _strays < Coasting.Forever ? 1 : 0;
        return RivalWins() ? Believe(reading, nearZero, Rival.Count, SampleStatus.Reset) : SampleStatus.Rejected;
    }

    private bool RivalWins()
    {
        int wanted = _support < _jumpReadings ? _support + 1 : _jumpReadings;
        if (!Rival.BeganWithLeap && wanted > ReadingsToDepart)
        {
            wanted = ReadingsToDepart;
        }

        bool oneIsEnough = _jumpReadings == 1 && Rival.BeganWithLeap;
        return oneIsEnough || (Rival.Count >= wanted && Rival.Count > 1) || Rival.HasOutrunTheTrack;
    }

    private SampleStatus Believe(double reading, bool nearZero, int support, SampleStatus status)
    {
        _support = support;
        _strays = 0;
        _fusedLast = true;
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
            _repeats.Freezes.SetNoise(_levels.Noise);
        }
    }
}
