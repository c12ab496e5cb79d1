using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Tilt;

namespace EdgeEstimator.Design.Estimating.Tilt;

internal sealed class TiltRunner(ModelDefinition definition, TiltEstimator tilt) : Runner(definition, tilt)
{
    public override bool FollowsRealTime => true;

    public override SampleStatus Update(double seconds, double[] readings, double[]? inputs) =>
        tilt.Update(AfterWalking(seconds) * BoardPeriod, readings);

    public override Review[] CreateReviews() => [new TiltVerdict(tilt, Definition.Imu!.Gravity ?? Imu.G)];
}
