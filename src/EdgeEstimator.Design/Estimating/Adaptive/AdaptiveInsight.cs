using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Adaptive;

/// <summary>Looks into the adaptive estimator, or into those of which a fusion is made.</summary>
internal sealed class AdaptiveInsight(Estimator estimator, ModelDefinition definition) : Insight(estimator)
{
    private readonly Estimator _estimator = estimator;
    private readonly ReadingScreen _screen = definition.Sensor.Screen;

    /// <summary>The estimator whose motion counts now.</summary>
    private AdaptiveEstimator Leading =>
        _estimator is FusionEstimator fusion ? fusion.Anchor.Follower.Alone : (AdaptiveEstimator)_estimator;

    private double Period => Leading.Info.PeriodMicroseconds / 1e6;

    public override double Covariance(int first, int second) =>
        first == second || _estimator is FusionEstimator ? base.Covariance(first, second)
        : Leading.IsTracking ? Leading.Estimate.Ppv / Period
        : 0;

    public override (double Value, double Deviation) Innovation(int channel, double reading)
    {
        if (_estimator is not FusionEstimator fusion)
        {
            return _screen.Accepts(reading) ? InnovationOf(Leading) : Unknown;
        }

        if (channel >= fusion.Tracks.Length || fusion.StatusOf(channel) == SampleStatus.Missing)
        {
            return Unknown;
        }

        Follower follower = fusion.Tracks[channel].Follower;
        return follower.InnovationVariance > 0
            ? (follower.Innovation, Math.Sqrt(follower.InnovationVariance))
            : Unknown;
    }

    /// <summary>Constant velocity, which changes as briskly as the present mixture of motions expects.</summary>
    public override (double Value, double Deviation) Predict(double seconds, int state)
    {
        (double value, double deviation) = (_estimator.State(state), _estimator.Deviation(state));
        if (state > 1)
        {
            return (value, deviation);
        }

        double change = Leading.IsTracking ? Leading.Agility * seconds / (Period * Period * Period) : 0;
        if (state == 1)
        {
            return (value, Math.Sqrt((deviation * deviation) + change));
        }

        double unsure = _estimator.Deviation(1),
            together = _estimator is FusionEstimator fusion
                ? fusion.Anchor.Follower.Correlation * deviation * unsure
                : Covariance(0, 1);
        double position = value + (seconds * _estimator.State(1));
        double variance =
            (deviation * deviation)
            + (2 * seconds * together)
            + (seconds * seconds * ((unsure * unsure) + (change / 3)));
        return (
            definition.Sensor.Turn == 0
                ? position
                : Circle.Wrap(position, definition.Sensor.TurnStart, definition.Sensor.Turn),
            Math.Sqrt(variance)
        );
    }

    private static (double, double) InnovationOf(AdaptiveEstimator adaptive) =>
        adaptive is { IsTracking: true, InnovationVariance: > 0 }
            ? (adaptive.Innovation, Math.Sqrt(adaptive.InnovationVariance))
            : Unknown;
}
