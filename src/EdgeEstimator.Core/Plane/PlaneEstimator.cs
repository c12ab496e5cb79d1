using EdgeEstimator.Maths;

namespace EdgeEstimator.Plane;

/// <summary>
/// Estimates a place with two or three coordinates. Its states are those, their velocities and the speed, and on the
/// globe also the course.
/// </summary>
public abstract class PlaneEstimator : Estimator
{
    internal const double DegreesInARadian = 57.29577951308232;

    /// <summary>The deviation of a course that could be any, in radians.</summary>
    private const double AnyCourse = 1.8138;

    /// <summary>A longer wait counts as this many periods, so that no variance overflows.</summary>
    private const double LongestWait = 1e5;

    internal readonly int Axes;
    internal readonly double Period;

    private readonly int _speedAxes;

    private protected PlaneEstimator(ModelInfo info)
        : base(info)
    {
        Axes = (info.StateCount - 1) / 2;
        Period = info.PeriodMicroseconds / 1e6;
        _speedAxes = info.IsOnGlobe ? 2 : Axes;
        Arguments.Require(
            (Axes == 2 || Axes == 3)
                && info.StateCount == (2 * Axes) + (info.IsOnGlobe ? 2 : 1)
                && info.InputCount == 0,
            "A place has two or three coordinates, a velocity for each, a speed, and on the globe a course."
        );
    }

    /// <inheritdoc />
    public sealed override double State(int index) =>
        !IsState(index) ? double.NaN
        : index < 2 * Axes ? Mean(index)
        : index == 2 * Axes ? Speed()
        : Circle.Wrap(DegreesInARadian * PortableMath.Atan2(Mean(Axes + 1), Mean(Axes)), 0, 360);

    /// <inheritdoc />
    public sealed override double Deviation(int index)
    {
        if (!IsState(index))
        {
            return double.NaN;
        }

        if (index < 2 * Axes)
        {
            return Spread(index);
        }

        // The speed errs along the way, and the course across it. At rest every way counts alike.
        bool isCourse = index != 2 * Axes;
        double speed = Speed(),
            variance = 0;
        for (int axis = 0; axis < _speedAxes; axis++)
        {
            double along = speed <= 0 ? 0.7 : Mean(Axes + axis) / speed,
                spread = Spread(Axes + axis);
            variance += (isCourse ? 1 - (along * along) : along * along) * spread * spread;
        }

        double deviation = variance < 0 ? 0 : PortableMath.Sqrt(variance);
        return isCourse
            ? DegreesInARadian * (deviation < AnyCourse * speed ? deviation / speed : AnyCourse)
            : deviation;
    }

    /// <inheritdoc />
    public sealed override SampleStatus Update(double[] readings, double[]? inputs) => Update(Period, readings);

    /// <summary>Advances by the seconds since the last sample, which need not be the period, and takes in a sample.</summary>
    /// <exception cref="System.ArgumentException">There are too few readings. Nothing has changed then.</exception>
    public SampleStatus Update(double seconds, double[] readings)
    {
        RequireSample(readings, null);
        double longest = LongestWait * Period;
        return Step(-seconds < 0 ? (seconds < longest ? seconds : longest) : 0, readings);
    }

    private protected abstract SampleStatus Step(double seconds, double[] readings);

    /// <summary>A coordinate or, after those, a velocity.</summary>
    private protected abstract double Mean(int index);

    /// <summary>Its standard deviation.</summary>
    private protected abstract double Spread(int index);

    private double Speed()
    {
        double squared = 0;
        for (int axis = 0; axis < _speedAxes; axis++)
        {
            double velocity = Mean(Axes + axis);
            squared += velocity * velocity;
        }

        return PortableMath.Sqrt(squared);
    }
}
