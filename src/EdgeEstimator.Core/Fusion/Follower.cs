using EdgeEstimator.Adaptive;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>
/// Follows the target by one position sensor. Where there is an aid, that drives the prediction and the readings only
/// hold it in place. The adaptive estimator sleeps until the aid is lost or shows a sign of its own fault.
/// </summary>
internal sealed class Follower
{
    /// <summary>Seconds are not counted beyond this.</summary>
    public const double LongAgo = 1e5;

    /// <summary>
    /// For so many readings after an aid has leapt, a disagreement of about that size is put down to it.
    /// </summary>
    private const double WaryReadings = 4;

    /// <summary>An aid that was at fault is taken back when it has agreed for this share of the patience.</summary>
    private const double Probation = 1.0 / 3;

    /// <summary>
    /// What a lasting disagreement has shown of the aid's noise fades over this many times the patience.
    /// </summary>
    private const double SlackLasts = 3;

    /// <summary>
    /// An upset outlasts the moment that it is weighed by, so it leaves a larger error than the filter thinks.
    /// </summary>
    private const double Understated = 3;

    public readonly AdaptiveEstimator Alone;
    public readonly AidedFilter Filter = new();
    public readonly Disagreement Disagreement;
    public readonly Rhythm Rhythm;

    /// <summary>The estimate for the present.</summary>
    public double Position,
        Velocity,
        Variance,
        VelocityVariance;

    /// <summary>The last reading less its prediction, and the variance that was expected of that.</summary>
    public double Innovation,
        InnovationVariance;

    /// <summary>
    /// Whether the estimate rests on the aid, and the seconds until one that was at fault is taken back.
    /// </summary>
    public bool IsAided;
    public double Benched;

    private readonly Reckoner? _path;
    private readonly double _period,
        _delay,
        _lag,
        _turn;
    private readonly bool _detectsStuck;

    /// <summary>The further variance that a second adds to the aid's integral.</summary>
    private double _slack;

    /// <summary>
    /// The seconds for which a new filter is too unsure to judge readings, and the adaptive one helps.
    /// </summary>
    private double _youth;
    private bool _isPlaced,
        _knowsBias,
        _isAwake,
        _isStuck;

    public Follower(PositionChannel channel, long microseconds, Reckoner? path)
    {
        Alone = new AdaptiveEstimator(
            new ModelInfo(new string[] { "position", "velocity" }, 1, 0, microseconds, 0, new ReadingScreen(), 0),
            channel.Settings
        );
        Disagreement = new Disagreement(channel.Settings);
        Rhythm = new Rhythm(_period = microseconds / 1e6);
        _path = path;
        _delay = channel.Delay;
        _lag = path == null ? 0 : _delay - path.Leading.Delay;
        _turn = channel.Settings.Turn;
        _detectsStuck = channel.Settings.DetectsStuck;
    }

    /// <summary>The variance of one reading's error.</summary>
    public double Noise => IsAided ? Disagreement.Spread : Alone.Levels.Noise + Alone.Levels.Drift;

    public bool IsFrozen => _detectsStuck && Rhythm.IsFrozen;

    /// <summary>How far the leading aid's bias has been found to be off, and the variance of that.</summary>
    public double BiasError => -(_path!.IsByRate ? Filter.Velocity : Filter.Acceleration);

    public double BiasVariance =>
        _knowsBias ? (_path!.IsByRate ? Filter.Pvv : Filter.Paa)
        : _path!.Leading.BiasVariance != 0 ? _path.Leading.BiasVariance
        : AdaptiveEstimator.Unknown;

    /// <summary>The correlation of the position's error with the velocity's.</summary>
    public double Correlation =>
        Variance * VelocityVariance <= 0
            ? 0
            : (IsAided ? Filter.Ppv : Alone.Estimate.Ppv / _period) / PortableMath.Sqrt(Variance * VelocityVariance);

    public void Reset()
    {
        Alone.Reset();
        Filter.Reset();
        Disagreement.Reset();
        Rhythm.Reset();
        Innovation = InnovationVariance = Benched = _slack = _youth = 0;
        IsAided = _isPlaced = _knowsBias = _isStuck = false;
        _isAwake = true;
        ProjectAlone();
    }

    /// <summary>Follows the reckoner's step, and takes in a usable reading if there is one.</summary>
    public SampleStatus Step(double seconds, double reading, bool hasReading)
    {
        Rhythm.Age += seconds;
        if (hasReading)
        {
            Rhythm.Note(reading);
        }

        _isPlaced = _isPlaced && _path!.SinceLost != 0 && Filter.Ppp < ReadingScreen.Limit * ReadingScreen.Limit;
        double suspicion = _isPlaced ? Suspicion(_path!.Leading) : 0;
        bool needsAlone = !_isPlaced || Benched != 0 || suspicion != 0 || _youth != 0;
        SampleStatus status = needsAlone ? StepAlone(seconds, reading, hasReading) : SampleStatus.Missing;
        _isAwake = needsAlone;
        Benched = Benched < seconds ? 0 : Benched - seconds;
        _youth = _youth < seconds ? 0 : _youth - (hasReading ? seconds : 0);
        if (_isPlaced)
        {
            Predict(_path!, seconds);
            status = hasReading ? Take(reading, status, suspicion) : status;
        }
        else if (_path != null && _lag < _path.SinceLost && _path.SinceLost != 0 && Alone.IsTracking)
        {
            // One that comes back with a leap must first agree for a while.
            Place(_path);
            Benched = _path.Leading.SinceLeap < _youth + _lag ? _youth : Benched;
        }

        IsAided = _isPlaced && Benched == 0;
        if (IsAided)
        {
            Project(_path!);
        }
        else
        {
            ProjectAlone();
        }

        return status;
    }

    /// <summary>The square of the largest miss that the aid's own signs could account for.</summary>
    private double Suspicion(Aid aid)
    {
        double period = Rhythm.Period < aid.Rhythm.Period ? aid.Rhythm.Period : Rhythm.Period,
            wary = Benched != 0 ? Disagreement.Patience : WaryReadings * period;
        if (aid.Rhythm.IsFrozen || wary + _delay < aid.SinceLeap)
        {
            // One that clips repeats itself too.
            return aid.Rhythm.IsFrozen ? double.MaxValue : 0;
        }

        double time = aid.SinceLeap + aid.Delay + period,
            way = 2 * aid.Leap * time * (_path!.IsByRate ? 1 : time);
        return way * way;
    }

    private SampleStatus StepAlone(double seconds, double reading, bool hasReading)
    {
        if (!_isAwake)
        {
            Alone.Resume(
                Position - (Velocity * _delay),
                Velocity * _period,
                Variance,
                VelocityVariance * _period * _period,
                Disagreement.Jitter
            );
        }

        Alone.Advance(seconds / _period);
        if (!hasReading)
        {
            Alone.Predicted();
            return SampleStatus.Missing;
        }

        SampleStatus status = Alone.Take(reading);
        Innovation = Alone.Innovation;
        InnovationVariance = Alone.IsTracking ? Alone.InnovationVariance : 0;
        return status;
    }

    private void Predict(Reckoner path, double seconds)
    {
        AidedFilter filter = Filter;
        filter.Move(seconds);
        filter.Position += path.Distance;
        filter.Position = _turn == 0 ? filter.Position : Circle.Wrap(filter.Position, 0, _turn);
        _slack = _slack == 0 ? 0 : _slack / (1 + (seconds / (SlackLasts * Disagreement.Patience)));
        double doubt = (path.Leading.Doubt + _slack) * seconds,
            drift = path.Leading.BiasDrift * seconds;
        if (path.IsByRate)
        {
            filter.Ppp += doubt;
            filter.Pvv += drift;
            return;
        }

        filter.Velocity += path.Gain;
        filter.Ppp += doubt * seconds * seconds * (1.0 / 3);
        filter.Ppv += doubt * seconds * 0.5;
        filter.Pvv += doubt;
        filter.Paa += drift;
    }

    /// <summary>
    /// A disagreement is put down to whichever shows signs of a fault, and else to the sensor until it lasts.
    /// </summary>
    private SampleStatus Take(double reading, SampleStatus alone, double suspicion)
    {
        Disagreement disagreement = Disagreement;
        double miss = reading - Filter.Foresee(-_lag) - (_lag == 0 ? 0 : _path!.WayBack(_lag)),
            period = Rhythm.Period;
        miss = _turn == 0 ? miss : Circle.Difference(miss, 0, _turn);
        bool isVetoed =
            _youth != 0 && alone != SampleStatus.Ok && Hypothesis.OddSurprise * disagreement.Spread < miss * miss;
        if (isVetoed && alone == SampleStatus.Reset)
        {
            // It began on false readings.
            _isPlaced = _knowsBias = false;
            return alone;
        }

        bool fits = !isVetoed && disagreement.Admits(miss, Filter.Variance, period),
            isApart = !fits || disagreement.IsPlain,
            isSuspect = miss * miss < suspicion;
        if (isSuspect && isApart && alone != SampleStatus.Rejected)
        {
            Place(_path!);
            Benched = Probation * disagreement.Patience;
            return alone;
        }

        // A coarse sensor repeats itself at rest, so only one that jitters by more than a step can be seen to stick.
        bool isFrozen = Rhythm.IsFrozen && _detectsStuck && Rhythm.StepSquared < 2 * disagreement.Jitter;
        _isStuck = isFrozen && (_isStuck || isApart);
        SampleStatus status = fits && !_isStuck ? SampleStatus.Ok : SampleStatus.Rejected;
        if (!isFrozen && !(isSuspect && fits) && disagreement.Lasts(miss, fits, Filter.Variance, period))
        {
            status = Yield(_path!, miss) ? SampleStatus.Reset : SampleStatus.Ok;
        }

        double noise = disagreement.Weigh(miss, Filter.Variance, period);
        if (status != SampleStatus.Rejected)
        {
            Filter.Fuse(miss, noise);
        }

        disagreement.LastMiss = status == SampleStatus.Rejected ? miss : miss * noise / (noise + Filter.Variance);
        if (Benched != 0)
        {
            return alone;
        }

        Innovation = miss;
        InnovationVariance = Filter.Variance + disagreement.Spread;
        return status;
    }

    /// <summary>
    /// Gives way to the sensor, and says whether by more than its noise. If the miss was still growing, the aid's bias
    /// or its noise is worse than was thought. If not, the target has jumped or a wheel has slipped.
    /// </summary>
    private bool Yield(Reckoner path, double miss)
    {
        double patience = Disagreement.Patience,
            speed = 4 * Disagreement.GrowthSquared / (patience * patience),
            slack = path.IsByRate ? speed * patience : speed / patience;
        Filter.Ppp += 100 * miss * miss;
        Filter.Pvv += speed;
        Filter.Paa += path.IsByRate ? 0 : slack / patience;
        _slack = _slack < slack ? slack : _slack;
        Filter.Foresee(-_lag);
        return Hypothesis.OddSurprise * Disagreement.Spread < miss * miss;
    }

    /// <summary>Starts the aided filter from the adaptive estimate. What it has learnt of the bias stays.</summary>
    private void Place(Reckoner path)
    {
        AidedFilter filter = Filter;
        Hypothesis estimate = Alone.Estimate;
        double noise = Alone.Levels.Noise,
            pace = noise / (_period * _period);
        if (!_knowsBias)
        {
            // With no hint, a bias is as large as the sensor notices at once, or has. An accelerometer's is gravity.
            Aid aid = path.Leading;
            double bias =
                aid.BiasVariance != 0 ? aid.BiasVariance : pace / (path.IsByRate ? 1 : 100 * _period * _period);
            filter.Acceleration = path.IsByRate || aid.StatesBias ? 0 : -aid.Value;
            double seen = aid.StatesBias ? 0 : aid.Value - (estimate.Velocity / _period);
            filter.Pvv = bias + (seen * seen);
            filter.Paa = path.IsByRate ? 0 : bias + (filter.Acceleration * filter.Acceleration);
        }

        if (!path.IsByRate)
        {
            // Noise hides a slow motion from the adaptive estimator, which may be too sure of a rest.
            filter.Velocity = (estimate.Velocity / _period) + ((path.Accelerating + filter.Acceleration) * _lag);
            filter.Pvv = (estimate.Pvv / (_period * _period)) + pace;
        }

        filter.Position = filter.Ppp = filter.Ppv = filter.Ppa = filter.Pva = 0;
        filter.Position = estimate.Position - filter.Foresee(-_lag) - path.WayBack(_lag);
        filter.Ppp = estimate.Ppp + noise + filter.Variance;
        Disagreement.Begin(noise, Rhythm.Period);
        _youth = _isPlaced ? _youth : Probation * Disagreement.Patience;
        _isPlaced = _knowsBias = true;
    }

    /// <summary>The filter runs at the time of the aid's readings, which may be late too.</summary>
    private void Project(Reckoner path)
    {
        Aid aid = path.Leading;
        double late = aid.Delay,
            upset = Disagreement.Upset;
        Position = late == 0 ? Filter.Position : Filter.Foresee(late) + path.WayBack(-late);
        Variance =
            (late == 0 ? Filter.Ppp : Filter.Variance + (path.IsByRate ? late * late * aid.Variance : 0))
            * (1 + (Understated * upset / (upset + Disagreement.Jitter)));
        Velocity = Filter.Velocity + path.Velocity + ((path.Accelerating + Filter.Acceleration) * late);

        // A rate is the mean over a period, and so lies half a change ahead.
        VelocityVariance =
            Filter.Pvv + (path.IsByRate ? (aid.Doubt / aid.Rhythm.Period) + (0.25 * aid.Change * aid.Change) : 0);
    }

    /// <summary>Carries the adaptive estimate from the time of the readings to the present.</summary>
    private void ProjectAlone()
    {
        Hypothesis alone = Alone.Estimate;
        double late = _delay / _period,
            change = late == 0 ? 0 : Alone.Agility * late;
        Position = alone.Position + (alone.Velocity * late);
        Velocity = alone.Velocity / _period;
        Variance = alone.Ppp + (late * ((2 * alone.Ppv) + (late * (alone.Pvv + (change * (1.0 / 3))))));
        VelocityVariance = (alone.Pvv + change) / (_period * _period);
    }
}
