using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

// What fusion and fixes need of each estimator, a C header for uneven times, and the host to replay, fit and smooth.
public partial class AdaptiveEstimator
{
    /// <summary>False while the first few readings are gathered.</summary>
    internal bool IsTracking => _isTracking;

    /// <summary>Whether the last reading that was reported as fused was only the sample before it again.</summary>
    internal bool WasHeld => _wasHeld;

    /// <summary>The last usable reading less its prediction.</summary>
    internal double Innovation => _innovation;

    internal double InnovationVariance => _mixture.Variance;

    /// <summary>The probability density that the prediction gave to the last usable reading.</summary>
    internal double Density => _mixture.Density;

    /// <summary>The variances of the sensor's errors, as learnt by now.</summary>
    internal NoiseLevels Levels => _levels;

    /// <summary>The variance that a period is thought to add to the velocity.</summary>
    internal double Agility => _mixture.Agility;

    /// <summary>The estimate, with time in periods. The next step overwrites it.</summary>
    internal Hypothesis Estimate => _mixture.Combine();

    /// <summary>Advances by some seconds, which need not be the period, and takes in a sample.</summary>
    internal SampleStatus Update(double seconds, double[] readings)
    {
        Advance(seconds / _period);
        return Take(readings[0]);
    }

    /// <summary>Takes over from another filter after a sleep, with time in periods. It must be tracking.</summary>
    internal void Resume(double position, double velocity, double variance, double velocityVariance, double noise)
    {
        _learner.Break();
        _learner.Guess(noise);
        _levels.Follow(_learner);
        _mixture.Start(position, velocity, velocityVariance + _levels.Sudden);
        _mixture.Rest.Ppp = _mixture.Steady.Ppp = _mixture.Sudden.Ppp += variance;
        _judge.Reset(Coasting.Forever);
        _sinceReading = _unbelieved = _unlearnt = _routineLeft = 0;
    }

    /// <summary>Between the two halves of a step: the prediction, which the second half overwrites.</summary>
    internal Hypothesis Predicted()
    {
        _mixture.Average();
        return _mixture.Combine();
    }

    /// <summary>Between the halves of a step: whether a reading may well be rejected. It decides nothing.</summary>
    internal bool Doubts(double reading)
    {
        _mixture.Assess(_mixture.Expected + Circle.Difference(reading, _mixture.Expected, _turn));
        return !_isTracking || _judge.Doubts(reading);
    }
}
