using EdgeEstimator.Adaptive;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>What one position sensor says of the present, and how it stands with the other sensors.</summary>
internal sealed class SensorTrack
{
    /// <summary>
    /// A believed reading that was missed by ten times its noise has moved the track as a jump would.
    /// </summary>
    private const double LeapSquared = 100;

    /// <summary>A reading is the sensor's present word for this many of its periods.</summary>
    private const double FreshPeriods = 3;

    /// <summary>Unless stated, an offset wanders by a third of the noise, over a thousand readings.</summary>
    private const double UsualWander = 0.1;
    private const double WanderPeriods = 1000;

    /// <summary>A track's errors last for about this many readings, so each comparison counts for less.</summary>
    private const double Correlated = 10;

    private const double Forgetting = 1.0 / 32;
    private const double Fading = 1.0 / 256;

    public readonly Follower Follower;
    public readonly ReadingScreen Screen;
    public readonly double Delay;
    public readonly bool IsBackup;

    /// <summary>The variance of a reading's whole error as the model states it, by which sensors are ranked.</summary>
    public readonly double StatedVariance;

    /// <summary>The present estimate, with the bias taken off. The variance includes that of the bias.</summary>
    public double Position,
        Variance;

    /// <summary>Until the bias is known it is 0, or a guess if the sensor has had to stand in for the others.</summary>
    public double Bias,
        BiasVariance;
    public bool KnowsBias,
        StandsIn;

    /// <summary>Of the last usable reading: how far it lay from the estimate, and whether it was believed.</summary>
    public double Residual;
    public bool IsBelieved;

    /// <summary>The seconds since a reading was believed.</summary>
    public double SinceBelieved;

    public SampleStatus Status;
    public Standing Standing;
    public int Rank;

    /// <summary>Of the last leap: the position before, the seconds since it showed, and if it restarted.</summary>
    public double LeftAt,
        SinceLeap;
    public bool Restarted,
        HasLeapt;

    /// <summary>The readings believed since then, and the seconds for which the track has not been used.</summary>
    public int Believed;
    public double Apart;

    private readonly double _factor,
        _statedBias,
        _slowDrift,
        _wanderSeconds,
        _turn;
    private readonly bool _setsZero,
        _hasCompany;

    /// <summary>The variance of the sensor that gave the bias, and how much further apart the two lie.</summary>
    private double _inherited,
        _excess;
    private double _believedAt,
        _farthest;
    private bool _isAtFarthest;

    public SensorTrack(PositionChannel channel, ModelInfo info, Reckoner? path, bool setsZero, bool hasCompany)
    {
        AdaptiveSettings settings = channel.Settings;
        long microseconds = channel.Period == 0 ? info.PeriodMicroseconds : (long)((channel.Period * 1e6) + 0.5);
        Follower = new Follower(channel, microseconds, path);
        Delay = channel.Delay;
        IsBackup = channel.IsBackup;
        Screen = channel.Screen;
        _factor = channel.Factor;
        _setsZero = setsZero;
        _hasCompany = hasCompany;
        _statedBias = setsZero && double.IsNaN(channel.Bias) ? 0 : channel.Bias;
        _slowDrift = settings.SlowDrift * settings.SlowDrift;
        _wanderSeconds = channel.SlowDriftSeconds != 0 ? channel.SlowDriftSeconds : WanderPeriods * microseconds / 1e6;
        _turn = settings.Turn;
        StatedVariance = Follower.Alone.Levels.Stated == 0 ? 0 : Follower.Alone.Levels.Stated + _slowDrift;
    }

    /// <summary>False until a reading has been believed.</summary>
    public bool HasEstimate => SinceBelieved < double.MaxValue;

    public double Period => Follower.Rhythm.Period;

    public bool IsFresh => Follower.Rhythm.Age < FreshPeriods * Period;

    /// <summary>Whether a reading has been believed lately.</summary>
    public bool IsFollowing => SinceBelieved < FreshPeriods * Period;

    /// <summary>Whether it repeats its farthest reading, as a ranger does that is out of reach.</summary>
    public bool IsAtItsLimit => _isAtFarthest && Follower.IsFrozen;

    public bool IsTelling => IsBelieved && !IsAtItsLimit;

    public bool IsUsable => HasEstimate && KnowsBias && Standing != Standing.Overruled;

    /// <summary>The variance of one reading's error, bias apart.</summary>
    public double Noise => Follower.Noise;

    /// <summary>Whether the readings scatter over twice as widely as the model states.</summary>
    public bool HasTurnedNoisy => StatedVariance != 0 && 4 * StatedVariance < Noise;

    /// <summary>The last reading, carried forward to the present.</summary>
    public double Says => Position + Residual;

    /// <summary>Whether this sensor is preferred to one that stands before it in the model.</summary>
    public bool Outranks(SensorTrack earlier) =>
        IsBackup != earlier.IsBackup
            ? earlier.IsBackup
            : StatedVariance != 0 && StatedVariance < earlier.StatedVariance;

    /// <summary>Whether this sensor has read since another's leap, and may speak against it.</summary>
    public bool CanWitness(SensorTrack track) =>
        KnowsBias
        && track.KnowsBias
        && HasEstimate
        && IsFresh
        && (track.IsBackup || !IsBackup)
        && Follower.Rhythm.Age + Delay < track.SinceLeap + track.Delay + (0.5 * track.Period);

    public void Reset()
    {
        Follower.Reset();
        KnowsBias = !double.IsNaN(_statedBias);
        Bias = KnowsBias ? _statedBias : 0;
        BiasVariance = _slowDrift;
        SinceBelieved = double.MaxValue;
        Residual = LeftAt = SinceLeap = Apart = _inherited = _excess = _believedAt = _farthest = Believed = 0;
        IsBelieved = Restarted = HasLeapt = StandsIn = _isAtFarthest = false;
        Status = SampleStatus.Missing;
        Standing = Standing.Trusted;
        Project();
    }

    /// <summary>Follows the reckoner's step, and takes in a reading or NaN.</summary>
    public void Step(double seconds, double reading)
    {
        bool wasTracking = Follower.Alone.IsTracking,
            hasReading = Screen.Accepts(reading) && ReadingScreen.IsSane(reading *= _factor);
        double wander = _slowDrift != 0 || _setsZero || !wasTracking ? _slowDrift : UsualWander * Noise;
        BiasVariance +=
            BiasVariance < wander ? (wander - BiasVariance) * seconds / (seconds + (0.5 * _wanderSeconds)) : 0;
        SinceBelieved += seconds;
        Status = Follower.Step(seconds, reading, hasReading);
        IsBelieved = hasReading ? Status != SampleStatus.Rejected : IsBelieved;
        Project();
        Residual = hasReading ? reading - Follower.Position + (Follower.Velocity * Delay) : Residual;
        Residual = _turn == 0 ? Residual : Circle.Difference(Residual, 0, _turn);
        if (_hasCompany)
        {
            SinceLeap += SinceLeap < Follower.LongAgo ? seconds : 0;
            HasLeapt = hasReading && IsBelieved && NoteForTheReferee(reading, wasTracking);
        }

        SinceBelieved = hasReading && IsBelieved ? 0 : SinceBelieved;
    }

    /// <summary>Takes the bias to be whatever brings this track onto another.</summary>
    public void Align(SensorTrack anchor)
    {
        MoveBias(Circle.Difference(Position, anchor.Position, _turn));
        BiasVariance = Follower.Variance + anchor.Variance;
        _excess = 0;
        KnowsBias = true;
        Project();
    }

    /// <summary>Learns the bias from a better sensor, and how well the two really agree.</summary>
    public void Compare(SensorTrack anchor)
    {
        double apart = Circle.Difference(Position, anchor.Position, _turn);
        double expected = Variance - _excess - _inherited + anchor.Variance - anchor.BiasVariance;
        _excess += ((apart * apart) - expected - _excess) * Forgetting;
        _excess = _excess < 0 ? 0 : _excess;
        if (BiasVariance != 0)
        {
            double gain = BiasVariance / (BiasVariance + (Correlated * PortableMath.Abs(expected - BiasVariance)));
            MoveBias(gain * apart);
            BiasVariance *= 1 - gain;
            _inherited = anchor.BiasVariance;
        }
    }

    public void MoveBias(double by)
    {
        Bias += by;
        Position -= by;
    }

    /// <summary>Says whether the reading made the track leap.</summary>
    private bool NoteForTheReferee(double reading, bool wasTracking)
    {
        double miss = Follower.Innovation;
        bool hasLeapt = wasTracking && (Status == SampleStatus.Reset || LeapSquared * Noise < miss * miss);
        if (hasLeapt)
        {
            LeftAt = _believedAt;
            SinceLeap = SinceBelieved - Period;
            Restarted = Status == SampleStatus.Reset;
            Believed = 0;
        }

        // The mark fades, since false readings may have set it.
        double size = reading * reading;
        _isAtFarthest = _farthest <= size;
        _farthest = _isAtFarthest ? size : _farthest + (Follower.IsFrozen ? 0 : (size - _farthest) * Fading);
        _believedAt = Position;
        Believed += Believed < Coasting.Forever ? 1 : 0;
        return hasLeapt;
    }

    private void Project()
    {
        Position = Follower.Position - Bias;
        Variance = Follower.Variance < NoiseLevels.LeastVariance ? NoiseLevels.LeastVariance : Follower.Variance;
        Variance += BiasVariance + _inherited + _excess;
    }
}
