using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating;

/// <summary>What a tracker can see inside an estimator. This base knows only what every estimator tells.</summary>
internal class Insight(Estimator estimator)
{
    protected static readonly (double, double) Unknown = (double.NaN, double.NaN);

    public static Insight Into(Pacer pacer, ModelDefinition definition) =>
        pacer.Estimator switch
        {
            LinearFilter filter => new LinearInsight(filter, pacer, definition.WithDriftStates()),
            AdaptiveEstimator or FusionEstimator => new AdaptiveInsight(pacer.Estimator, definition),
            _ => new Insight(pacer.Estimator),
        };

    public virtual double Covariance(int first, int second) =>
        first == second ? Math.Pow(estimator.Deviation(first), 2) : double.NaN;

    public virtual (double Value, double Deviation) Innovation(int channel, double reading) => Unknown;

    public virtual (double Value, double Deviation) Predict(double seconds, int state) =>
        throw new NotSupportedException(
            "Only adaptive, fusion, and robust, kalman and scoo without filled gaps can predict ahead."
        );

    /// <summary>Takes note of the known inputs, which go on acting in a prediction.</summary>
    public virtual void Hold(double[]? inputs) { }

    public virtual void Reset() { }
}
