using EdgeEstimator.Maths;

namespace EdgeEstimator.Tilt;

/// <summary>
/// How the board lies in a frame whose z is up and whose heading is anything. It is a quaternion, which turns without a
/// sine and has no attitude at which it fails.
/// </summary>
internal sealed class Attitude
{
    private readonly Vector _axis = new();

    /// <scratch />
    private readonly Vector _work = new();

    /// <scratch />
    private readonly Vector _seen = new();

    private double _w;

    /// <summary>The frame's z, as the board sees it. The next question overwrites it.</summary>
    public Vector Up => Seen(2);

    /// <summary>The same for the frame's axis 0, 1 or 2.</summary>
    public Vector Seen(int axis)
    {
        Vector seen = _seen;
        seen.X = axis == 0 ? 1 : 0;
        seen.Y = axis == 1 ? 1 : 0;
        seen.Z = axis == 2 ? 1 : 0;
        Rotate(seen, -_w);
        return seen;
    }

    /// <summary>Takes a direction of the board, of any length but zero, to be up.</summary>
    public void Place(Vector up)
    {
        double w = PortableMath.Sqrt(up.Square) + up.Z;
        bool isUpsideDown = w < -1e-5 * up.Z;
        _w = isUpsideDown ? 0 : w;
        _axis.X = isUpsideDown ? 1 : up.Y;
        _axis.Y = isUpsideDown ? 0 : -up.X;
        _axis.Z = 0;
    }

    /// <summary>Turns the frame so that its direction (x, y, 1) becomes up.</summary>
    public void Level(double x, double y)
    {
        _work.X = y;
        _work.Y = -x;
        _work.Z = 0;
        Multiply(_work, 0.5, -0.5);
    }

    /// <summary>Turns the board by a rotation vector in radians, and takes a push that it felt meanwhile into the frame.</summary>
    public void Step(Vector turn, Vector push)
    {
        // The tangent of half the angle, to the fifth power.
        double squared = turn.Dot(turn),
            half = 0.5 + (squared * ((1.0 / 24) + (squared * (1.0 / 240))));
        Multiply(turn, half, half);

        // A reading stands for its whole period, so it is half a turn old.
        push.AddCross(push, turn, half);
        squared = Rotate(push, _w);
        if (2 < squared)
        {
            double inverse = 1 / PortableMath.Sqrt(squared);
            _w *= inverse;
            _axis.Set(_axis, inverse);
        }
    }

    /// <summary>By the quaternion (1, half × turn): from the right, or from the left if the last number is negative.</summary>
    private void Multiply(Vector turn, double half, double signedHalf)
    {
        Vector axis = _axis;
        double w = _w,
            x = axis.X,
            y = axis.Y,
            z = axis.Z;
        _w -= half * ((x * turn.X) + (y * turn.Y) + (z * turn.Z));
        w *= half;
        axis.X += (w * turn.X) + (signedHalf * ((y * turn.Z) - (z * turn.Y)));
        axis.Y += (w * turn.Y) + (signedHalf * ((z * turn.X) - (x * turn.Z)));
        axis.Z += (w * turn.Z) + (signedHalf * ((x * turn.Y) - (y * turn.X)));
    }

    /// <summary>From the board's axes to the frame's, or back if w is reversed. It gives its length squared.</summary>
    private double Rotate(Vector vector, double w)
    {
        // Dividing by the square of the length spares a root.
        double x = _axis.X,
            y = _axis.Y,
            z = _axis.Z,
            square = (w * w) + (x * x) + (y * y) + (z * z),
            twice = 2 / square,
            crossX = twice * ((y * vector.Z) - (z * vector.Y)),
            crossY = twice * ((z * vector.X) - (x * vector.Z)),
            crossZ = twice * ((x * vector.Y) - (y * vector.X));
        vector.X += (w * crossX) + (y * crossZ) - (z * crossY);
        vector.Y += (w * crossY) + (z * crossX) - (x * crossZ);
        vector.Z += (w * crossZ) + (x * crossY) - (y * crossX);
        return square;
    }
}
