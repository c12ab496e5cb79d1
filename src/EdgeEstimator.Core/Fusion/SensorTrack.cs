using EdgeEstimator.Adaptive;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>
/// What one position sensor says of the present, with the aids if there are any, and how it stands
/// with the other sensors.
/// </summary>
internal sealed class SensorTrack
{
    /// <summary>
    /// A believed reading that was missed by ten times its noise has moved the track as a jump would.
    /// </summary>
    private const double LeapSquared = 100;

    /// <summary>A reading is the sensor's present word for this many of its periods.</summary>
    private const double FreshPeriods = 3;

    /// <summary>
    /// Where the model does not say, an offset wanders by a third of the noise, over a thousand readings.
    /// </summary>
    private const double UsualWander = 0.1;
    private const double UsualWanderPeriods = 1000;

    /// <summary>
    /// A track's errors last for about this many readings, so each comparison of two tracks counts for that much less.
    /// </summary>
    private const double Correlated = 10;

    private const double Forgetting = 1.0 / 32;

    public readonly AdaptiveEstimator Alone;
    public readonly AidedTrack? Aided;
    public readonly double Period,
        Delay;
    public readonly bool IsBackup;

    /// <summary>The variance of a reading's whole error as the model states it, by which sensors are ranked.</summary>
    public readonly double StatedVariance;

    /// <summary>The present estimate, with the bias taken off. The variance includes that of the bias.</summary>
    public double Position,
        Velocity,
        Variance,
        VelocityVariance;

    public double Bias,
        BiasVariance;
    public bool KnowsBias;

    /// <summary>
    /// Of the last usable reading: how far it lay from the estimate, its age, and whether the track believed it.
    /// </summary>
    public double Residual,
        SinceReading;
    public bool IsBelieved;

    /// <summary>The seconds since a reading was believed.</summary>
    public double SinceBelieved;

    public SampleStatus Status;
    public Standing Standing;

    /// <summary>
    /// Of the last leap: the position before it, the seconds since the first reading that showed it, and
    /// whether it was a restart.
    /// </summary>
    public double LeftAt,
        SinceLeap;
    public bool Restarted;

    /// <summary>The readings believed since then, and the seconds for which the track has not been used.</summary>
    public int Believed;
    public double Apart;

    private readonly ReadingScreen _screen;
    private readonly double _factor,
        _statedBias,
        _slowDrift,
        _wanderSeconds,
        _turn;
    private readonly bool _setsZero;

    /// <summary>
    /// The variance of the sensor that the bias was learnt from, and how much further the two lie
    /// apart than they should.
    /// </summary>
    private double _inherited,
        _excess;
    private double _believedAt;

    public SensorTrack(PositionChannel channel, ModelInfo info, Reckoner? path, bool setsZero)
    {
        AdaptiveSettings settings = channel.Settings;
        long microseconds = channel.Period == 0 ? info.PeriodMicroseconds : (long)((channel.Period * 1e6) + 0.5);
        Period = microseconds / 1e6;
        Delay = channel.Delay;
        IsBackup = channel.IsBackup;
        Alone = new AdaptiveEstimator(
            new ModelInfo(new string[] { "position", "velocity" }, 1, 0, microseconds, 0, new ReadingScreen(), 0),
            settings
        );
        Aided = path == null ? null : new AidedTrack(path, Alone, channel, Period);
        _screen = channel.Screen;
        _factor = channel.Factor;
        _setsZero = setsZero;
        _statedBias = setsZero && double.IsNaN(channel.Bias) ? 0 : channel.Bias;
        _slowDrift = settings.SlowDrift * settings.SlowDrift;
        _wanderSeconds = channel.SlowDriftSeconds != 0 ? channel.SlowDriftSeconds : UsualWanderPeriods * Period;
        _turn = settings.Turn;
        StatedVariance = Alone.Levels.Stated == 0 ? 0 : Alone.Levels.Stated + _slowDrift;
    }

    /// <summary>False until a reading has been believed.</summary>
    public bool HasEstimate => SinceBelieved < double.MaxValue;

    public bool IsFresh => SinceReading < FreshPeriods * Period;

    /// <summary>Whether a reading has been believed lately.</summary>
    public bool IsFollowing => SinceBelieved < FreshPeriods * Period;

    public bool HasLeapt { get; private set; }

    /// <summary>The variance of one reading's error, bias apart.</summary>
    public double Noise => Alone.Levels.Noise + Alone.Levels.Drift;

    /// <summary>Whether the readings scatter over twice as widely as the model states.</summary>
    public bool HasTurnedNoisy => StatedVariance != 0 && 4 * StatedVariance < Noise;

    /// <summary>The last reading, carried forward to the present.</summary>
    public double Says => Position + Residual;

    /// <summary>Whether this sensor is preferred to one that stands before it in the model.</summary>
    public bool Outranks(SensorTrack earlier) =>
        IsBackup != earlier.IsBackup
            ? earlier.IsBackup
            : StatedVariance != 0 && StatedVariance < earlier.StatedVariance;

    public void Reset()
    {
        Alone.Reset();
        Aided?.Reset();
        KnowsBias = !double.IsNaN(_statedBias);
        Bias = KnowsBias ? _statedBias : 0;
        BiasVariance = _slowDrift;
        SinceReading = SinceBelieved = double.MaxValue;
        Residual = LeftAt = SinceLeap = Apart = _inherited = _excess = _believedAt = Believed = 0;
        IsBelieved = Restarted = HasLeapt = false;
        Status = SampleStatus.Missing;
        Standing = Standing.Trusted;
        Project();
    }

    /// <summary>Follows the reckoner's step, and takes in a reading or NaN.</summary>
    public void Step(double seconds, double reading)
    {
        double wander = _slowDrift != 0 || _setsZero || !Alone.IsTracking ? _slowDrift : UsualWander * Noise;
        BiasVariance +=
            BiasVariance < wander ? (wander - BiasVariance) * seconds / (seconds + (0.5 * _wanderSeconds)) : 0;
        SinceReading += seconds;
        SinceBelieved += seconds;
        SinceLeap += seconds;
        Alone.Advance(seconds / Period);
        Aided?.Advance(seconds);
        HasLeapt = false;
        if (_screen.Accepts(reading) && ReadingScreen.IsSane(reading * _factor))
        {
            Take(reading * _factor);
        }
        else
        {
            Alone.Predicted();
            Status = SampleStatus.Missing;
            Project();
        }
    }

    /// <summary>Takes the bias to be whatever brings this track onto another.</summary>
    public void Align(SensorTrack anchor)
    {
        MoveBias(Circle.Difference(Position, anchor.Position, _turn));
        BiasVariance = Alone.Estimate.Ppp + anchor.Variance;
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

    private void MoveBias(double by)
    {
        Bias += by;
        Position -= by;
    }

    private void Take(double reading)
    {
        bool wasTracking = Alone.IsTracking;
        Status = Alone.Take(reading);
        double innovation = Alone.Innovation;
        if (Aided != null)
        {
            bool wasAided = Aided.IsAided;
            Status = Aided.Take(reading, Status);
            innovation = wasAided && !Aided.IsSuspect ? Aided.Innovation : innovation;
        }

        IsBelieved = Status != SampleStatus.Rejected;
        HasLeapt =
            wasTracking
            && IsBelieved
            && (Status == SampleStatus.Reset || LeapSquared * Noise < innovation * innovation);
        if (HasLeapt)
        {
            LeftAt = _believedAt;
            SinceLeap = SinceBelieved - Period;
            Restarted = Status == SampleStatus.Reset;
            Believed = 0;
        }

        Project();
        Residual = Circle.Difference(reading - Bias, Position - (Velocity * Delay), _turn);
        SinceReading = 0;
        if (IsBelieved)
        {
            SinceBelieved = 0;
            _believedAt = Position;
            Believed += Believed < Coasting.Forever ? 1 : 0;
        }
    }

    /// <summary>Carries the estimate from the time of the readings to the present.</summary>
    private void Project()
    {
        Hypothesis alone = Alone.Estimate;
        double late = Delay / Period,
            change = late == 0 ? 0 : Alone.Agility * late;
        Position = alone.Position + (alone.Velocity * late);
        Velocity = alone.Velocity / Period;
        Variance = alone.Ppp + (late * ((2 * alone.Ppv) + (late * (alone.Pvv + (change * (1.0 / 3))))));
        VelocityVariance = (alone.Pvv + change) / (Period * Period);
        if (Aided != null && Aided.HasEstimate && (Aided.IsAided || Aided.Variance < Variance))
        {
            Position = Aided.Position;
            Velocity = Aided.Velocity;
            Variance = Aided.Variance;
            VelocityVariance = Aided.VelocityVariance;
        }

        Position -= Bias;
        Variance =
            (Variance < NoiseLevels.LeastVariance ? NoiseLevels.LeastVariance : Variance)
            + BiasVariance
            + _inherited
            + _excess;
    }
}
