using EdgeEstimator.Adaptive;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Plane;

/// <summary>
/// Follows fixes with an adaptive estimator for each coordinate, and rejects a false fix whole. If the first state is
/// called latitude, the fixes are degrees north and east, which are followed in metres.
/// </summary>
public class FixEstimator : PlaneEstimator
{
    private readonly FixAxis[] _axes;
    private bool _hasOrigin;

    /// <summary>The last new fix, and the periods since it came.</summary>
    private double _first,
        _second,
        _age;

    /// <summary>Creates an estimator that has seen no sample yet.</summary>
    /// <param name="info">A model with a channel for each coordinate.</param>
    /// <param name="settings">What is known of each coordinate. On the globe, a turn of some 65 km keeps floats exact.</param>
    public FixEstimator(ModelInfo info, AdaptiveSettings settings)
        : base(info)
    {
        Arguments.Require(info.ChannelCount == Axes, "A fix has one channel for each coordinate.");
        var alone = new ModelInfo(
            new[] { "position", "velocity" },
            1,
            0,
            info.PeriodMicroseconds,
            info.StaleAfter,
            new ReadingScreen(),
            0
        );
        _axes = new FixAxis[Axes];
        for (int axis = 0; axis < Axes; axis++)
        {
            _axes[axis] = new FixAxis(alone, settings, info.IsOnGlobe && axis == 1 ? 360 : 0);
        }

        Reset();
    }

    /// <inheritdoc />
    public sealed override bool IsStale => _axes[0].Track.IsStale || _axes[1].Track.IsStale;

    /// <inheritdoc />
    public sealed override void Reset()
    {
        _hasOrigin = false;
        _first = _second = _age = 0;
        for (int axis = 0; axis < Axes; axis++)
        {
            _axes[axis].Reset();
        }
    }

    private protected sealed override SampleStatus Step(double seconds, double[] readings)
    {
        bool isFix =
            Info.Screen.Accepts(readings[0])
            && Info.Screen.Accepts(readings[1])
            && (!Info.IsOnGlobe || Globe.Holds(readings[0], readings[1]));
        isFix = IsNew(seconds, readings, isFix);
        if (Info.IsOnGlobe && isFix && !_hasOrigin)
        {
            MoveOrigin(readings);
        }

        for (int at = 0; at < Axes; at++)
        {
            FixAxis axis = _axes[at];
            axis.Track.Advance(seconds / Period);
            axis.Doubts = isFix && Info.Screen.Accepts(readings[at]) && axis.Track.Doubts(axis.OnTrack(readings[at]));
        }

        // Those that doubt the fix judge it first, each for itself, and the others get it only if none has rejected it.
        bool isRejected = false,
            isReset = false;
        for (int turn = 0; turn < 2 * Axes; turn++)
        {
            int at = turn < Axes ? turn : turn - Axes;
            FixAxis axis = _axes[at];
            if (axis.Doubts == (turn < Axes))
            {
                bool takes = axis.Doubts || (isFix && !isRejected && Info.Screen.Accepts(readings[at]));
                SampleStatus status = axis.Track.Take(takes ? axis.OnTrack(readings[at]) : double.NaN);
                isRejected |= status == SampleStatus.Rejected;
                isReset |= status == SampleStatus.Reset;
            }
        }

        if (Info.IsOnGlobe && isFix && !isRejected)
        {
            MoveOrigin(readings);
        }

        return !isFix ? SampleStatus.Missing
            : isReset ? SampleStatus.Reset
            : isRejected ? SampleStatus.Rejected
            : SampleStatus.Ok;
    }

    private protected sealed override double Mean(int index) =>
        index >= Axes ? _axes[index - Axes].Track.State(1)
        : Info.IsOnGlobe && index == 1 ? Circle.Wrap(_axes[1].Value, -180, 360)
        : _axes[index].Value;

    private protected sealed override double Spread(int index) =>
        index >= Axes ? _axes[index - Axes].Track.Deviation(1) : _axes[index].Track.Deviation(0) / _axes[index].Scale;

    /// <summary>A sketch that prints more often than its receiver's period repeats each fix until the next comes.</summary>
    private bool IsNew(double seconds, double[] readings, bool isFix)
    {
        _age += seconds / Period;
        if (!isFix || (readings[0] == _first && readings[1] == _second && seconds < 0.75 * Period && _age < 1.5))
        {
            return false;
        }

        _first = readings[0];
        _second = readings[1];
        _age = 0;
        return true;
    }

    private void MoveOrigin(double[] readings)
    {
        for (int axis = 0; axis < Axes; axis++)
        {
            if (Info.Screen.Accepts(readings[axis]))
            {
                _axes[axis].MoveOrigin(readings[axis], !_hasOrigin);
            }
        }

        _hasOrigin = true;
        _axes[0].Scale = Globe.MetresNorth(readings[0]);
        _axes[1].Scale = Globe.MetresEast(readings[0]);
    }
}
