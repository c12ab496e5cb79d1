using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Adaptive;

/// <summary>Runs an estimator whose position and velocity move as an adaptive one expects, in real time.</summary>
internal abstract class MotionRunner(ModelDefinition definition, Estimator estimator) : Runner(definition, estimator)
{
    public override bool FollowsRealTime => true;

    /// <summary>The estimator whose motion counts now.</summary>
    protected abstract AdaptiveEstimator Leading { get; }

    /// <summary>The covariance of the position with the velocity.</summary>
    protected abstract double Together { get; }

    /// <summary>Constant velocity, which changes as briskly as the present mixture of motions expects.</summary>
    public override (double Value, double Deviation) Predict(double seconds, int state)
    {
        (double value, double deviation) = (Estimator.State(state), Estimator.Deviation(state));
        double period = Leading.Info.PeriodMicroseconds / 1e6,
            change = Leading.IsTracking ? Leading.Agility * seconds / (period * period * period) : 0;
        if (state > 0)
        {
            return (value, state == 1 ? Math.Sqrt((deviation * deviation) + change) : deviation);
        }

        Sensor sensor = Definition.Sensor;
        double position = value + (seconds * Estimator.State(1)),
            speedVariance = Math.Pow(Estimator.Deviation(1), 2) + (change / 3),
            variance = (deviation * deviation) + (2 * seconds * Together) + (seconds * seconds * speedVariance);
        return (
            sensor.Turn == 0 ? position : Circle.Wrap(position, sensor.TurnStart, sensor.Turn),
            Math.Sqrt(variance)
        );
    }
}
