using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Adaptive;

/// <summary>
/// Smooths the adaptive estimator by running a second one backward in time. At each row one knows the past and the
/// other the future, and the two are weighed by their covariances, as in Fraser and Potter's smoother.
/// </summary>
internal sealed class TwoWaySmoother(ModelDefinition definition, AdaptiveEstimator forward) : Smoother
{
    private readonly SpooledList<(ReplayRow Row, Belief Past, bool IsHeld)> _rows = new(Pack, reader =>
        (reader.UnpackRow(forward.Info), Belief.Unpack(reader), reader.ReadBoolean())
    );

    /// <summary>Rows that take the backward pass's estimate if an earlier reading bears that out.</summary>
    private readonly List<(int Row, Belief Future)> _inDoubt = [];
    private readonly double _turn = definition.Sensor.Turn;
    private readonly double _period = forward.Info.PeriodMicroseconds / 1e6;

    public override void Add(ReplayRow row, double[]? inputs) =>
        _rows.Add((row, BeliefOf(forward, forward.Estimate, 1), row.Status == SampleStatus.Ok && forward.WasHeld));

    public override IEnumerable<ReplayRow> Smooth(Action<double> progress)
    {
        AdaptiveRunner runner = new AdaptiveDesign(definition).Start(definition);
        AdaptiveEstimator backward = runner.Filter;
        for (int k = _rows.Count - 1; k >= 0; k--)
        {
            Smooth(k, backward, runner);
            if (_rows[k].Row.Status == SampleStatus.Reset)
            {
                // Nothing carries across a jump.
                k = Backdate(k, backward, runner);
                _inDoubt.Clear();
                backward.Reset();
            }

            progress(1 - ((double)k / _rows.Count));
        }

        return _rows.Select(kept => kept.Row);
    }

    public override void Dispose() => _rows.Dispose();

    private static void Pack(BinaryWriter writer, (ReplayRow Row, Belief Past, bool IsHeld) kept)
    {
        writer.Pack(kept.Row);
        kept.Past.Pack(writer);
        writer.Write(kept.IsHeld);
    }

    /// <summary>Time is in periods.</summary>
    private static Belief BeliefOf(AdaptiveEstimator estimator, Hypothesis estimate, int direction) =>
        new(
            estimator.IsTracking,
            estimate.Position,
            direction * estimate.Velocity,
            estimate.Ppp,
            direction * estimate.Ppv,
            estimate.Pvv,
            estimator.Levels.Drift / (estimator.Levels.Drift + estimator.Levels.Noise)
        );

    private static bool IsBelieved(ReplayRow row) => row.Status is SampleStatus.Ok or SampleStatus.Reset;

    private void Smooth(int k, AdaptiveEstimator backward, AdaptiveRunner runner)
    {
        (ReplayRow row, Belief past, bool isHeld) = _rows[k];
        runner.Advance(k + 1 < _rows.Count ? _rows[k + 1].Row.Interval : 0);
        Belief future = BeliefOf(backward, backward.Predicted(), -1);

        // A reading counts only if both passes believe it, except that the first few had no track to be held against.
        // A held sample counts on its first row, which the backward pass meets last.
        SampleStatus status = backward.Take(
            (IsBelieved(row) && !isHeld) || !past.IsTracking ? row.Readings[0] : double.NaN
        );
        Belief alone = BeliefOf(backward, backward.Estimate, -1);
        if (!future.IsTracking || !past.IsTracking)
        {
            Write(row, future.IsTracking ? alone : past);
        }
        else if (past.IsApartFrom(future, _turn) || status == SampleStatus.Rejected)
        {
            // The forward pass was misled only if the two come together again with no jump between.
            Write(row, past);
            _inDoubt.Add((k, alone));
        }
        else
        {
            Write(row, past.Join(future, _turn));
            if (status == SampleStatus.Ok)
            {
                Settle();
            }
        }

        if (status == SampleStatus.Reset)
        {
            _inDoubt.Clear();
        }
    }

    /// <summary>
    /// The readings that confirmed a jump were rejected at the time, and lie on the track after it.
    /// Gives the first of them.
    /// </summary>
    private int Backdate(int reset, AdaptiveEstimator backward, AdaptiveRunner runner)
    {
        int first = reset;
        _inDoubt.Clear();
        for (
            int k = reset - 1, left = Math.Max(definition.Settings.JumpReadings - 1, 2);
            k >= 0 && left > 0 && (!IsBelieved(_rows[k].Row) || SlippedThrough(k));
            k--
        )
        {
            ReplayRow row = _rows[k].Row;
            runner.Advance(_rows[k + 1].Row.Interval);
            Belief future = BeliefOf(backward, backward.Predicted(), -1);
            double reading = row.Readings[0],
                miss = Math.Abs(Circle.Difference(reading, future.Position, _turn));
            bool isOnNewTrack =
                miss < Math.Abs(Circle.Difference(reading, _rows[k].Past.Position, _turn))
                && backward.Take(reading) == SampleStatus.Ok;
            _inDoubt.Add((k, isOnNewTrack ? BeliefOf(backward, backward.Estimate, -1) : future));
            if (isOnNewTrack || IsBelieved(row))
            {
                Settle();
                (first, left) = (k, left - 1);
            }
        }

        return first;
    }

    /// <summary>
    /// Whether a reading was believed only because coasting had opened the gate. A reset straight after
    /// shows it to be false.
    /// </summary>
    private bool SlippedThrough(int k) =>
        k > 0
        && _rows[k].Row.Status == SampleStatus.Ok
        && !IsBelieved(_rows[k - 1].Row)
        && _rows[k - 1].Past.Ppp > Belief.ApartSquared * _rows[k].Past.Ppp;

    private void Settle()
    {
        _inDoubt.ForEach(pair => Write(_rows[pair.Row].Row, pair.Future));
        _inDoubt.Clear();
    }

    private void Write(ReplayRow row, Belief belief)
    {
        row.States[0] = _turn == 0 ? belief.Position : Circle.Wrap(belief.Position, definition.Sensor.TurnStart, _turn);
        row.States[1] = belief.Velocity / _period;
        row.Deviations[0] = Math.Sqrt(Math.Max(belief.Ppp, 0) + forward.Levels.SlowDrift);
        row.Deviations[1] = Math.Sqrt(Math.Max(belief.Pvv, 0)) / _period;
    }
}
