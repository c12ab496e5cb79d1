namespace EdgeEstimator.Fusion;

/// <summary>
/// Dead reckoning: the step that the aids alone give for each sample, and as many past steps as the latest sensor
/// needs. It keeps no running sum, which would outgrow its digits.
/// </summary>
internal sealed class Reckoner
{
    /// <summary>In periods. The past is kept in two numbers for each half period.</summary>
    public const int LongestDelay = 250;

    /// <summary>The seconds over which a rate shows an accelerometer's bias.</summary>
    private const double BiasMemory = 30;

    public readonly Aid? Rate,
        Acceleration;

    /// <summary>The aid that the steps rest on: the rate if one is used.</summary>
    public readonly Aid Leading;
    public readonly bool IsByRate;

    /// <summary>What the last step added to the position, and to the velocity if the acceleration leads.</summary>
    public double Distance,
        Gain;

    /// <summary>What the aids say now. The velocity is 0 if the acceleration leads.</summary>
    public double Velocity,
        Accelerating;

    /// <summary>Beside a rate: how far the accelerometer's bias has been found to be off.</summary>
    public double AccelerationError;

    /// <summary>The seconds since the leading aid was last lost.</summary>
    public double SinceLost;

    public SampleStatus RateStatus,
        AccelerationStatus;

    /// <summary>The length of each past step, and the leading aid's integral over it.</summary>
    private readonly double[] _lengths,
        _integrals;
    private readonly double _spacing;
    private double _compared;
    private int _newest;

    public Reckoner(Aid? rate, Aid? acceleration, double period, double longestDelay)
    {
        Rate = rate;
        Acceleration = acceleration;
        IsByRate = acceleration == null || (rate != null && rate.IsUsed);
        Leading = IsByRate ? rate! : acceleration!;
        _spacing = 0.5 * period;
        _lengths = new double[longestDelay == 0 ? 0 : (int)(longestDelay / _spacing) + 3];
        _integrals = new double[_lengths.Length];
    }

    public double AccelerationErrorVariance =>
        _compared == 0
            ? Adaptive.AdaptiveEstimator.Unknown
            : (Acceleration!.Doubt / _compared) + (2 * Rate!.Variance / (_compared * _compared));

    public void Reset()
    {
        Rate?.Reset();
        Acceleration?.Reset();
        Distance = Gain = Velocity = Accelerating = AccelerationError = SinceLost = _compared = 0;
        RateStatus = AccelerationStatus = SampleStatus.Missing;
        for (int i = 0; i < _lengths.Length; i++)
        {
            _lengths[i] = _integrals[i] = 0;
        }
    }

    /// <summary>Moves on by what the aids last said, and takes in their new readings.</summary>
    /// <param name="seconds">The time since the last sample.</param>
    /// <param name="rate">A reading, or NaN.</param>
    /// <param name="acceleration">The same.</param>
    /// <param name="noise">The position sensor's variance; 0 if it is not known yet.</param>
    public void Step(double seconds, double rate, double acceleration, double noise)
    {
        double gain = Accelerating * seconds;
        if (Acceleration != null)
        {
            double squared = Acceleration.Rhythm.Period * Acceleration.Rhythm.Period;
            AccelerationStatus = Acceleration.Take(seconds, acceleration, noise / (squared * squared));
            gain += Acceleration.Correction;
        }

        Distance = (IsByRate ? Velocity : 0.5 * gain) * seconds;
        if (IsByRate)
        {
            Velocity += gain;
            TakeRate(Leading, seconds, rate, noise);
        }
        else
        {
            Gain = gain;
            Accelerating = Leading.Value;
        }

        SinceLost = Leading.IsLost ? 0 : SinceLost + (SinceLost < Follower.LongAgo ? seconds : 0);
        if (_lengths.Length > 0)
        {
            if (_spacing <= _lengths[_newest])
            {
                _newest = _newest + 1 == _lengths.Length ? 0 : _newest + 1;
                _lengths[_newest] = _integrals[_newest] = 0;
            }

            _lengths[_newest] += seconds;
            _integrals[_newest] += IsByRate ? Distance : gain;
        }
    }

    /// <summary>
    /// From where the aids put the target now to where it was some seconds ago, or will be if they are negative.
    /// </summary>
    public double WayBack(double seconds)
    {
        if (seconds <= 0)
        {
            return -seconds * (Velocity - (0.5 * Accelerating * seconds));
        }

        double way = 0,
            gained = 0;
        for (int left = _lengths.Length, at = _newest; left > 0 && 0 < seconds; left--)
        {
            double length = _lengths[at] < seconds ? _lengths[at] : seconds,
                part = length == 0 ? 0 : _integrals[at] * length / _lengths[at];
            way += IsByRate ? -part : (gained + (0.5 * part)) * length;
            gained += part;
            seconds -= length;
            at = at == 0 ? _lengths.Length - 1 : at - 1;
        }

        return way;
    }

    /// <summary>
    /// Beside a rate, an acceleration only carries the velocity from one of its readings to the next.
    /// </summary>
    private void TakeRate(Aid rate, double seconds, double reading, double noise)
    {
        double waited = rate.Rhythm.Age + seconds;
        RateStatus = rate.Take(seconds, reading, noise / (rate.Rhythm.Period * rate.Rhythm.Period));
        Distance += rate.Correction;
        if (Acceleration != null)
        {
            bool isSound = !Acceleration.IsLost && 2 * waited < Acceleration.SinceLeap && 2 * waited < rate.SinceLeap;
            if (isSound && RateStatus == SampleStatus.Ok && waited != 0 && waited < SinceLost)
            {
                _compared += _compared < BiasMemory ? waited : 0;
                AccelerationError += (Velocity - rate.Value) / _compared;
            }

            Accelerating = Acceleration.IsLost || rate.IsLost ? 0 : Acceleration.Value - AccelerationError;
        }

        Velocity = RateStatus == SampleStatus.Ok ? rate.Value : Velocity;
    }
}
