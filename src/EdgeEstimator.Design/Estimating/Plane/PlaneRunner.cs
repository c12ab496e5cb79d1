using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Plane;

namespace EdgeEstimator.Design.Estimating.Plane;

internal sealed class PlaneRunner(ModelDefinition definition, PlaneEstimator estimator) : Runner(definition, estimator)
{
    public override bool FollowsRealTime => true;

    public override bool ScoresTruths => true;

    public override SampleStatus Update(double seconds, double[] readings, double[]? inputs) =>
        estimator.Update(AfterWalking(seconds) * BoardPeriod, readings);

    public override Review[] CreateReviews() => [new PlaneVerdict(estimator)];
}
