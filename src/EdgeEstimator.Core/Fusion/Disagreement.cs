using EdgeEstimator.Adaptive;

namespace EdgeEstimator.Fusion;

/// <summary>
/// How a position sensor's readings miss what the aid foretold. A push that upsets a tilt, or a pulse of pressure, is
/// over in a moment, so a brief disagreement counts as the sensor's noise. Only one that lasts counts against the aid.
/// </summary>
internal sealed class Disagreement(AdaptiveSettings settings)
{
    /// <summary>
    /// The seconds over which misses are averaged to take out jitter, and for which an upset is remembered.
    /// </summary>
    private const double Moment = 0.06;
    private const double Memory = 1;

    /// <summary>
    /// A disagreement lasts once it has stayed on one side for so many seconds, and so many readings.
    /// </summary>
    public const double LeastPatience = 3;
    private const int LeastPatientReadings = 12;

    /// <summary>A reading that agrees undoes this many that do not, so a spike does not start the wait again.</summary>
    private const double Forgiving = 4;

    private const int JitterMemory = 64;

    /// <summary>The variance of the sensor's white noise, and of the smooth error that it has shown lately.</summary>
    public double Jitter,
        Upset;

    /// <summary>
    /// The seconds for which it waits, and the square of how far the misses moved in the second half of them.
    /// </summary>
    public double Patience,
        GrowthSquared;

    /// <summary>What was left of the last miss, once the track had moved toward the reading or not.</summary>
    public double LastMiss;

    private readonly double _gateSquared = settings.Gate * settings.Gate,
        _leastJitter = (settings.SensorNoise * settings.SensorNoise) + NoiseLevels.LeastVariance,
        _drift = settings.Drift * settings.Drift,
        _driftSeconds = settings.DriftSeconds,
        _readings = settings.JumpReadings < LeastPatientReadings ? LeastPatientReadings : settings.JumpReadings;

    /// <summary>The average of the latest misses, and the variance that it has when all is well.</summary>
    private double _mean,
        _usual;

    /// <summary>
    /// The seconds for which the misses have been on one side, with their sign, and the miss half way there.
    /// </summary>
    private double _parted,
        _halfWay;
    private double _share;
    private int _learnt;

    /// <summary>The variance of one reading's whole error.</summary>
    public double Spread => Jitter + _drift + Upset;

    /// <summary>Whether the latest misses together are more than the sensor's errors explain.</summary>
    public bool IsPlain => _gateSquared * (_usual + Upset) < _mean * _mean;

    public void Reset() => Jitter = Upset = _learnt = 0;

    /// <summary>Forgets the misses, for a track that starts afresh on a sensor of about this much jitter.</summary>
    public void Begin(double jitter, double period)
    {
        Patience = _readings * period < LeastPatience ? LeastPatience : _readings * period;
        Jitter = jitter < _leastJitter ? _leastJitter : jitter;
        _learnt = 2;
        Forget();
    }

    /// <summary>Takes note of a miss, and says whether it lies within the gate.</summary>
    /// <param name="miss">The reading less what was foreseen.</param>
    /// <param name="variance">The variance of that foresight.</param>
    /// <param name="period">The usual seconds between readings.</param>
    public bool Admits(double miss, double variance, double period)
    {
        _share = period < Moment ? period / (period + Moment) : 0.5;
        _usual = variance + _drift + (Jitter * _share / (2 - _share));
        bool fits = miss * miss < _gateSquared * (variance + Spread);
        _mean += fits ? (miss - _mean) * _share : 0;
        return fits;
    }

    /// <summary>
    /// Puts that miss down to the sensor, and says whether the disagreement has now lasted too long for that.
    /// </summary>
    public bool Lasts(double miss, bool fits, double variance, double period)
    {
        // What the aid's own noise adds to a change of the miss is no jitter, and a spike counts for little.
        double change = 0.5 * (miss - LastMiss) * (miss - LastMiss),
            most = 9 * (Jitter + variance);
        bool isSteady = change < most || 32 * change < miss * miss;
        _learnt += _learnt < JitterMemory ? 1 : 0;
        Jitter += ((change < most ? change : most) - Jitter) / _learnt;
        Jitter = Jitter < _leastJitter ? _leastJitter : Jitter;

        double excess = (_mean * _mean) - (4 * (_usual - variance)),
            forgetting = period < 0.125 * Memory ? period / Memory : 0.125;
        Upset += ((excess < 0 ? 0 : excess) - Upset) * forgetting;

        double side = fits ? _mean : miss,
            sign = _parted < 0 ? -1 : 1,
            waited = sign * _parted;
        bool isApart = 4 * _usual < side * side;
        sign =
            waited != 0 ? sign
            : side < 0 ? -1
            : 1;
        waited += isApart && 0 < side * sign ? period : -Forgiving * period;
        _parted = waited < 0 ? 0 : sign * waited;
        Patience = _readings * period < LeastPatience ? LeastPatience : _readings * period;
        _halfWay = isSteady && 2 * waited < Patience ? miss : _halfWay;
        if (waited < Patience || !isSteady)
        {
            return false;
        }

        GrowthSquared = ((miss - _halfWay) * (miss - _halfWay)) - (18 * (Jitter + _drift));
        GrowthSquared = GrowthSquared < 0 ? 0 : GrowthSquared;
        Upset = 0;
        Forget();
        return true;
    }

    /// <summary>
    /// The variance by which a reading counts. A lasting error is shared by many, and a far one counts for less.
    /// </summary>
    public double Weigh(double miss, double variance, double period)
    {
        double noise = Jitter + (_drift * (1 + (2 * _driftSeconds / period))) + (0.5 * Upset / _share);
        double far = (miss * miss * (1 / Hypothesis.OddSurprise)) - variance;
        return far < noise ? noise : far;
    }

    private void Forget() => _mean = _parted = _halfWay = LastMiss = 0;
}
