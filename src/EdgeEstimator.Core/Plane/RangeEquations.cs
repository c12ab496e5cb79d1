using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Plane;

/// <summary>What each anchor's range should be at a place, and its derivatives.</summary>
internal sealed class RangeEquations
{
    /// <summary>The derivatives of the last range by each coordinate, and then zeros for the velocities.</summary>
    public readonly double[] Slopes = new double[6];
    public readonly double Scale;

    private readonly double[] _places,
        _offsets;
    private readonly double _height;
    private readonly int _axes;

    public RangeEquations(int axes, double[] places, double[] offsets, RangeSettings settings)
    {
        _axes = axes;
        _places = places;
        _offsets = offsets;
        _height = settings.Height;
        Scale = settings.Scale;
    }

    public double Range(int anchor, double[] place)
    {
        double x = place[0] - _places[3 * anchor],
            y = place[1] - _places[(3 * anchor) + 1],
            z = (_axes == 3 ? place[2] : _height) - _places[(3 * anchor) + 2],
            distance = PortableMath.Sqrt((x * x) + (y * y) + (z * z)),
            slope = FactoredCovariance.Divide(Scale, distance);
        Slopes[0] = slope * x;
        Slopes[1] = slope * y;
        Slopes[2] = _axes == 3 ? slope * z : 0;
        return (Scale * distance) + _offsets[anchor];
    }

    /// <summary>One coordinate of the anchors' middle.</summary>
    public double Middle(int axis)
    {
        double sum = 0;
        for (int anchor = 0; anchor < _offsets.Length; anchor++)
        {
            sum += _places[(3 * anchor) + axis];
        }

        return sum / _offsets.Length;
    }
}
