using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;

namespace EdgeEstimator.Design.Estimating.Fusion;

internal sealed class FusionRunner(ModelDefinition definition, FusionEstimator fused) : MotionRunner(definition, fused)
{
    public FusionEstimator Fused => fused;

    protected override AdaptiveEstimator Leading => fused.Anchor.Follower.Alone;

    protected override double Together => fused.Anchor.Follower.Correlation * fused.Deviation(0) * fused.Deviation(1);

    public override SampleStatus Update(double seconds, double[] readings, double[]? inputs) =>
        fused.Update(AfterWalking(seconds) * BoardPeriod, readings);

    public override (double Value, double Deviation) Innovation(int channel, double reading) =>
        channel < fused.Tracks.Length
        && fused.StatusOf(channel) != SampleStatus.Missing
        && fused.Tracks[channel].Follower is { InnovationVariance: > 0 } follower
            ? (follower.Innovation, Math.Sqrt(follower.InnovationVariance))
            : Unknown;

    public override Smoother CreateSmoother() => new FusedSmoother(Definition, fused);

    public override Review[] CreateReviews() =>
        fused.Path?.Leading.IsUsed == true
            ? [new FeedTally(Definition, fused.Info), new AidVerdict(Definition, fused)]
            : [new FeedTally(Definition, fused.Info), .. fused.Tracks.Select(VerdictOn)];

    private Verdict VerdictOn(SensorTrack track, int channel)
    {
        // It is no flaw of a sensor's model that another has overruled it.
        Sighting? See(ReplayRow row) =>
            track is { IsAtItsLimit: true } or { IsBelieved: true, Status: SampleStatus.Rejected }
                ? null
                : new(
                    track.Says,
                    track.Status == SampleStatus.Ok ? Innovation(channel, track.Says) : Unknown,
                    track.Residual
                );
        return new Verdict(Definition.Alone(Definition.Feeds[channel]), channel, See)
        {
            IsNamed = fused.Tracks.Length > 1,
        };
    }
}
