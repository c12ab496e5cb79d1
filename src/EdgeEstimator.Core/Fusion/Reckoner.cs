namespace EdgeEstimator.Fusion;

/// <summary>
/// Dead reckoning: the path that the aids alone give, with as much of its past as the latest sensor needs. Nothing
/// corrects it. Each position sensor has an <see cref="AidedFilter"/> that estimates how far off it is.
/// </summary>
internal sealed class Reckoner
{
    /// <summary>In periods. The past is kept in two numbers for each half period.</summary>
    public const int LongestDelay = 250;

    /// <summary>The seconds over which a rate shows an accelerometer's bias.</summary>
    private const double BiasMemory = 30;

    public readonly Aid? Rate,
        Acceleration;

    /// <summary>The aid that the path rests on: the rate if there is one.</summary>
    public readonly Aid Leading;

    public double Position,
        Velocity;

    /// <summary>The variance that the last step added to the leading aid's integral.</summary>
    public double Doubt;

    /// <summary>Beside a rate: how far the accelerometer's bias has been found to be off.</summary>
    public double AccelerationError;

    /// <summary>The seconds since the leading aid was last lost.</summary>
    public double SinceLost;

    private readonly double[] _times,
        _positions;
    private readonly double _spacing;
    private double _now,
        _compared;
    private int _newest;

    public Reckoner(Aid? rate, Aid? acceleration, double period, double longestDelay)
    {
        Rate = rate;
        Acceleration = acceleration;
        Leading = rate ?? acceleration!;
        _spacing = 0.5 * period;
        _times = new double[(int)(longestDelay / _spacing) + 3];
        _positions = new double[_times.Length];
    }

    public double AccelerationErrorVariance =>
        _compared == 0
            ? Acceleration!.BiasVariance
            : (Acceleration!.Variance * Acceleration.Period / _compared)
                + (2 * Rate!.Variance / (_compared * _compared));

    public double Accelerating =>
        Acceleration == null || Acceleration.IsLost ? 0 : Acceleration.Value - AccelerationError;

    public void Reset()
    {
        Rate?.Reset();
        Acceleration?.Reset();
        Position = Velocity = Doubt = AccelerationError = SinceLost = _now = _compared = 0;
        for (int i = 0; i < _times.Length; i++)
        {
            _times[i] = _positions[i] = 0;
        }
    }

    public void Advance(double seconds)
    {
        if (_spacing <= _now - _times[_newest])
        {
            _newest = _newest + 1 == _times.Length ? 0 : _newest + 1;
            _times[_newest] = _now;
            _positions[_newest] = Position;
        }

        _now += seconds;
        Rate?.Wait(seconds);
        Acceleration?.Wait(seconds);
        double gain = Accelerating * seconds;

        // A rate is already the mean over the period that follows it.
        Position += (Rate == null ? Velocity + (0.5 * gain) : Velocity) * seconds;
        Velocity += gain;
        Doubt = Leading.Doubt * seconds;
        SinceLost = Leading.IsLost ? 0 : SinceLost + seconds;
    }

    public SampleStatus TakeRate(double reading)
    {
        Aid rate = Rate!;
        double waited = rate.Age;
        bool isCompared = !rate.IsLost && Acceleration != null && !Acceleration.IsLost;
        double held = rate.Value;
        if (rate.Take(reading) == SampleStatus.Missing)
        {
            Position += rate.Correction;
            Velocity += rate.Value - held;
            return SampleStatus.Missing;
        }

        if (isCompared && waited != 0)
        {
            _compared += _compared < BiasMemory ? waited : 0;
            AccelerationError += (Velocity - rate.Value) / (_compared + rate.Period);
        }

        Position += rate.Correction;
        Doubt += rate.CorrectionVariance;
        Velocity = rate.Value;
        return SampleStatus.Ok;
    }

    public SampleStatus TakeAcceleration(double reading)
    {
        Aid acceleration = Acceleration!;
        double waited = acceleration.Age;
        SampleStatus status = acceleration.Take(reading);
        Velocity += acceleration.Correction;
        Position += 0.5 * acceleration.Correction * waited;
        Doubt += Rate == null ? acceleration.CorrectionVariance : 0;
        return status;
    }

    /// <summary>Where the path was some seconds ago, or will be if they are negative.</summary>
    public double PositionBefore(double seconds)
    {
        if (seconds <= 0)
        {
            return Position - (seconds * (Velocity - (0.5 * Accelerating * seconds)));
        }

        double wanted = _now - seconds,
            laterTime = _now,
            later = Position;
        for (int left = _times.Length, at = _newest; left > 0; left--, at = at == 0 ? _times.Length - 1 : at - 1)
        {
            if (_times[at] <= wanted && _times[at] < laterTime)
            {
                return later + ((_positions[at] - later) * (laterTime - wanted) / (laterTime - _times[at]));
            }

            laterTime = _times[at];
            later = _positions[at];
        }

        return later;
    }

    /// <summary>
    /// Takes the present position and velocity out of the whole path. A bias would otherwise carry it beyond the
    /// precision of a double.
    /// </summary>
    public void Recentre()
    {
        for (int i = 0; i < _times.Length; i++)
        {
            _positions[i] -= Position + (Velocity * (_times[i] - _now));
        }

        Position = Velocity = 0;
    }
}
