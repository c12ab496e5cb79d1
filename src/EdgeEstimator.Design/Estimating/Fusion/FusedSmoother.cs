using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Fusion;

/// <summary>
/// Smooths several sensors by running a second estimator backward in time, and joining at each row what the two
/// believe.
/// </summary>
internal sealed class FusedSmoother(ModelDefinition definition, FusionEstimator forward) : Smoother
{
    private readonly SpooledList<(ReplayRow Row, Belief Past)> _rows = new(
        (writer, kept) =>
        {
            writer.Pack(kept.Row);
            kept.Past.Pack(writer);
        },
        reader => (reader.UnpackRow(forward.Info), Belief.Unpack(reader))
    );

    public override void Add(ReplayRow row, double[]? inputs) => _rows.Add((row, BeliefOf(forward)));

    public override IEnumerable<ReplayRow> Smooth(Action<double> progress)
    {
        (Feed Feed, int Shift)[] channels = [.. definition.Feeds.Select(Reversed)];
        ModelDefinition reversed = definition with { Feeds = [.. channels.Select(channel => channel.Feed)] };
        FusionRunner runner = new FusionDesign(reversed).Start(reversed);
        FusionEstimator backward = runner.Fused;
        double[] readings = new double[channels.Length];
        bool prefersFuture = false;
        for (int k = _rows.Count - 1; k >= 0; k--)
        {
            double seconds = k + 1 < _rows.Count ? _rows[k + 1].Row.Interval : 0;
            Belief future = Earlier(backward, seconds);
            for (int channel = 0; channel < readings.Length; channel++)
            {
                readings[channel] = ReadingFor(k, channel, channels[channel].Shift);
            }

            SampleStatus status = runner.Update(seconds, readings, null);
            (ReplayRow row, Belief past) = _rows[k];
            Belief alone = Earlier(backward, 0);

            // After a jump each pass is late on its own side, and it is the one that rejects the readings.
            bool isRejected = row.Status == SampleStatus.Rejected;
            bool isDecided = isRejected != (status == SampleStatus.Rejected);
            bool areApart = past.IsApartFrom(alone, definition.Sensor.Turn);
            prefersFuture = isDecided ? isRejected : prefersFuture;
            if (alone.IsTracking && (!past.IsTracking || (areApart && prefersFuture)))
            {
                Write(row, alone, backward);
            }
            else if (future.IsTracking && !areApart && !past.IsApartFrom(future, definition.Sensor.Turn))
            {
                Write(row, Join(past, future), backward);
            }

            progress(1 - ((double)k / _rows.Count));
        }

        return _rows.Select(kept => kept.Row);
    }

    public override void Dispose() => _rows.Dispose();

    private static Belief BeliefOf(FusionEstimator estimator)
    {
        (double position, double velocity) = (estimator.Deviation(0), estimator.Deviation(1));
        SensorTrack anchor = estimator.Anchor;
        return new Belief(
            anchor.Follower.Alone.IsTracking,
            estimator.State(0),
            estimator.State(1),
            position * position,
            Math.Clamp(anchor.Follower.Correlation, -0.99, 0.99) * position * velocity,
            velocity * velocity,
            Math.Clamp(anchor.BiasVariance / anchor.Variance, 0, 1)
        );
    }

    /// <summary>The belief of the backward pass, carried on by some seconds and turned to forward time.</summary>
    private static Belief Earlier(FusionEstimator backward, double seconds)
    {
        (Belief later, Follower follower) = (BeliefOf(backward), backward.Anchor.Follower);
        double gain = follower.IsAided ? (backward.Path!.Accelerating + follower.Filter.Acceleration) * seconds : 0;
        return later with
        {
            Position = later.Position + ((later.Velocity + (0.5 * gain)) * seconds),
            Velocity = -later.Velocity - gain,
            Ppp = later.Ppp + (seconds * ((2 * later.Ppv) + (seconds * later.Pvv))),
            Ppv = -later.Ppv - (seconds * later.Pvv),
        };
    }

    /// <summary>
    /// Both passes take the velocity from the same readings of a rate, so there the second adds nothing.
    /// </summary>
    private Belief Join(Belief past, Belief future) =>
        forward.Path is { IsByRate: true, Leading.IsUsed: true }
            ? (past with { Ppv = 0 }).Join(future with { Ppv = 0 }, definition.Sensor.Turn) with
            {
                Pvv = Math.Min(past.Pvv, future.Pvv),
            }
            : past.Join(future, definition.Sensor.Turn);

    /// <summary>
    /// A channel as the backward pass sees it, and by how many rows its readings move. A late reading would come early
    /// there, so it is given on the row before it was taken. An aid's reading holds from the other end of its period.
    /// </summary>
    private (Feed Feed, int Shift) Reversed(Feed feed, int channel)
    {
        Aid? aid = feed.Measure switch
        {
            Measure.Rate => forward.Path!.Rate,
            Measure.Acceleration => forward.Path!.Acceleration,
            _ => null,
        };
        double[] intervals =
        [
            .. _rows
                .Take(1000)
                .Select(kept => kept.Row.Interval)
                .Where(interval => interval > 0)
                .DefaultIfEmpty(definition.Period)
                .Order(),
        ];
        double step = intervals[intervals.Length / 2],
            rows = (feed.Delay / step) - (aid is null ? 0 : Math.Max(Math.Round(aid.Rhythm.Period / step), 1));
        int shift = (int)Math.Clamp(Math.Ceiling(rows - 1e-6), -1000, 1000),
            sign = feed.Measure == Measure.Rate ? -1 : 1;
        double delay = Math.Clamp((shift - rows) * step, 0, definition.Period);
        return (
            feed with
            {
                Factor = sign * feed.Factor,
                Bias = channel > 0 && aid is null ? forward.State(channel + 1) : sign * feed.Bias,
                Delay = delay < 1e-4 * step ? 0 : delay,
            },
            shift
        );
    }

    private double ReadingFor(int row, int channel, int shift) =>
        row + shift >= 0 && row + shift < _rows.Count ? _rows[row + shift].Row.Readings[channel] : double.NaN;

    private void Write(ReplayRow row, Belief belief, FusionEstimator backward)
    {
        Sensor sensor = definition.Sensor;
        row.States[0] =
            sensor.Turn == 0 ? belief.Position : Circle.Wrap(belief.Position, sensor.TurnStart, sensor.Turn);
        row.States[1] = belief.Velocity;
        row.Deviations[0] = Math.Sqrt(Math.Max(belief.Ppp, 0));
        row.Deviations[1] = Math.Sqrt(Math.Max(belief.Pvv, 0));

        // A bias is taken from the pass that knows it better.
        for (int state = 2; state < row.States.Length; state++)
        {
            if (
                definition.Feeds[state - 1].Measure is var measure and not Measure.Position
                && backward.Deviation(state) < row.Deviations[state]
            )
            {
                row.States[state] = measure == Measure.Rate ? -backward.State(state) : backward.State(state);
                row.Deviations[state] = backward.Deviation(state);
            }
        }
    }
}
