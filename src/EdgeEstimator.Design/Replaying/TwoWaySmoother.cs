using EdgeEstimator.Adaptive;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Replaying;

/// <summary>
/// Smooths the adaptive estimator by running a second one backward in time. At each row one knows the past and the
/// other the future, and the two are weighed by their covariances, as in Fraser and Potter's smoother.
/// </summary>
internal sealed class TwoWaySmoother(Model model, AdaptiveEstimator forward) : Smoother
{
    /// <summary>Estimates that lie five deviations apart are of different tracks, with a jump between them.</summary>
    private const double ApartSquared = 25;

    private readonly List<(EstimateRow Row, Belief Past)> _rows = [];
    private readonly double _turn = model.Definition.Sensor.Turn;
    private readonly double _period = model.Info.PeriodMicroseconds / 1e6;

    public override void Add(EstimateRow row, double[]? inputs) => _rows.Add((row, Belief.Of(forward, forward.Estimate, 1)));

    public override IEnumerable<EstimateRow> Smooth(Action<double> progress)
    {
        var backward = (AdaptiveEstimator)model.CreateEstimator();
        var pacer = new Pacer(model.Definition, backward);
        bool pastLags = false;
        for (int k = _rows.Count - 1; k >= 0; k--)
        {
            (EstimateRow row, Belief past) = _rows[k];
            pacer.Advance(backward, k + 1 < _rows.Count ? _rows[k + 1].Row.Interval : 0);
            Belief future = Belief.Of(backward, backward.Predicted(), -1);
            SampleStatus status = backward.Take(row.Readings[0]);

            // The readings that confirmed a jump were rejected at the time, and lie on the track that came after.
            bool believed = row.Status is SampleStatus.Ok or SampleStatus.Reset;
            bool takesFuture = !past.IsTracking || (!believed && (pastLags ? status != SampleStatus.Rejected || row.Status == SampleStatus.Missing : status == SampleStatus.Ok));
            pastLags = row.Status == SampleStatus.Reset || (pastLags && !believed);
            Write(row, past.IsTracking && future.IsTracking && !AreApart(past, future) ? Join(past, future)
                : takesFuture && future.IsTracking ? Belief.Of(backward, backward.Estimate, -1)
                : past);
            progress(1 - ((double)k / _rows.Count));
        }

        return _rows.Select(kept => kept.Row);
    }

    private bool AreApart(Belief past, Belief future) => Math.Pow(Circle.Difference(future.Position, past.Position, _turn), 2) > ApartSquared * (past.Ppp + future.Ppp);

    private Belief Join(Belief past, Belief future)
    {
        // G = P (P + F)⁻¹,  x += G (f - x),  P = G F
        double pp = past.Ppp + future.Ppp, pv = past.Ppv + future.Ppv, vv = past.Pvv + future.Pvv, determinant = (pp * vv) - (pv * pv);
        if (!(determinant > 1e-12 * pp * vv))
        {
            return past;
        }

        double a = ((past.Ppp * vv) - (past.Ppv * pv)) / determinant, b = ((past.Ppv * pp) - (past.Ppp * pv)) / determinant;
        double c = ((past.Ppv * vv) - (past.Pvv * pv)) / determinant, d = ((past.Pvv * pp) - (past.Ppv * pv)) / determinant;
        double position = Circle.Difference(future.Position, past.Position, _turn), velocity = future.Velocity - past.Velocity;

        // The sensor's drift misleads both alike, so for its share the second view adds nothing.
        return past with
        {
            Position = past.Position + (a * position) + (b * velocity),
            Velocity = past.Velocity + (c * position) + (d * velocity),
            Ppp = double.Lerp((a * future.Ppp) + (b * future.Ppv), Math.Min(past.Ppp, future.Ppp), past.DriftShare),
            Pvv = (c * future.Ppv) + (d * future.Pvv),
        };
    }

    private void Write(EstimateRow row, Belief belief)
    {
        row.States[0] = _turn == 0 ? belief.Position : Circle.Wrap(belief.Position, model.Definition.Sensor.TurnStart, _turn);
        row.States[1] = belief.Velocity / _period;
        row.Deviations[0] = Math.Sqrt(Math.Max(belief.Ppp, 0));
        row.Deviations[1] = Math.Sqrt(Math.Max(belief.Pvv, 0)) / _period;
    }

    /// <summary>An estimate with time counted forward, in periods.</summary>
    private readonly record struct Belief(bool IsTracking, double Position, double Velocity, double Ppp, double Ppv, double Pvv, double DriftShare)
    {
        public static Belief Of(AdaptiveEstimator estimator, Hypothesis estimate, int direction) => new(
            estimator.IsTracking,
            estimate.Position,
            direction * estimate.Velocity,
            estimate.Ppp,
            direction * estimate.Ppv,
            estimate.Pvv,
            estimator.Levels.Drift / (estimator.Levels.Drift + estimator.Levels.Noise));
    }
}
