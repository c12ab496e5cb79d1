using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Adaptive;

internal sealed class AdaptiveRunner(ModelDefinition definition, AdaptiveEstimator filter)
    : MotionRunner(definition, filter)
{
    public AdaptiveEstimator Filter => filter;

    protected override AdaptiveEstimator Leading => filter;

    protected override double Together => filter.IsTracking ? filter.Estimate.Ppv / BoardPeriod : 0;

    /// <summary>The first half of a step. Before its first reading, time means nothing to the estimator.</summary>
    public void Advance(double seconds) => filter.Advance(AfterWalking(seconds));

    public override SampleStatus Update(double seconds, double[] readings, double[]? inputs)
    {
        Advance(seconds);
        return filter.Take(readings[0]);
    }

    public override double Covariance(int first, int second) =>
        first == second ? base.Covariance(first, second) : Together;

    public override (double Value, double Deviation) Innovation(int channel, double reading) =>
        filter is { IsTracking: true, InnovationVariance: > 0 } && filter.Info.Screen.Accepts(reading)
            ? (filter.Innovation, Math.Sqrt(filter.InnovationVariance))
            : Unknown;

    public override Smoother CreateSmoother() => new TwoWaySmoother(Definition, filter);

    public override Review[] CreateReviews() => [new Verdict(Definition, 0, See)];

    private Sighting? See(ReplayRow row) =>
        new(
            row.Readings[0],
            row.Status == SampleStatus.Ok ? Innovation(0, row.Readings[0]) : Unknown,
            Circle.Difference(row.Readings[0], row.States[0], Definition.Sensor.Turn)
        );
}
