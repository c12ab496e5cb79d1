using EdgeEstimator.Maths;

namespace EdgeEstimator.Tilt;

/// <summary>
/// How the board lies in a frame whose z is up and whose heading is anything. It is a quaternion, which turns without a
/// sine and has no attitude at which it fails.
/// </summary>
internal sealed class Attitude
{
    /// <summary>The frame's z, as the board sees it.</summary>
    public double UpX,
        UpY,
        UpZ;

    /// <summary>Since <see cref="ClearSums"/>: the accelerometer's readings in the frame, summed over time.</summary>
    public double PushX,
        PushY,
        PushZ;

    /// <summary>The sums of those sums, from which follows the mean velocity.</summary>
    public double TravelX,
        TravelY;

    /// <summary>The same for the frame's x and y as the board sees them, which say what a gyro's bias has done.</summary>
    public double Xx,
        Xy,
        Xz,
        Yx,
        Yy,
        Yz;

    private double _w,
        _x,
        _y,
        _z;

    public void ClearSums() => PushX = PushY = PushZ = TravelX = TravelY = Xx = Xy = Xz = Yx = Yy = Yz = 0;

    /// <summary>Takes a direction of the board, of any length but zero, to be up.</summary>
    public void Place(double x, double y, double z)
    {
        double w = PortableMath.Sqrt((x * x) + (y * y) + (z * z)) + z;
        bool isUpsideDown = w < -1e-5 * z;
        Set(isUpsideDown ? 0 : w, isUpsideDown ? 1 : y, isUpsideDown ? 0 : -x, 0);
        ClearSums();
    }

    /// <summary>Turns the frame so that its direction (x, y, 1) becomes up.</summary>
    public void Level(double x, double y)
    {
        x *= 0.5;
        y *= 0.5;
        Set(_w - (y * _x) + (x * _y), _x + (y * _w) - (x * _z), _y - (x * _w) - (y * _z), _z + (y * _y) + (x * _x));
    }

    /// <summary>Turns the board by a rotation vector in radians, and adds a push that it felt meanwhile.</summary>
    public void Step(double x, double y, double z, double seconds, double pushX, double pushY, double pushZ)
    {
        // The tangent of half the angle, to the fifth power.
        double squared = (x * x) + (y * y) + (z * z),
            half = 0.5 + (squared * ((1.0 / 24) + (squared * (1.0 / 240))));
        x *= half;
        y *= half;
        z *= half;
        double qw = _w - (_x * x) - (_y * y) - (_z * z),
            qx = _x + (_w * x) + (_y * z) - (_z * y),
            qy = _y + (_w * y) + (_z * x) - (_x * z),
            qz = _z + (_w * z) + (_x * y) - (_y * x);
        _w = qw;
        _x = qx;
        _y = qy;
        _z = qz;

        // A reading stands for its whole period, so it is half a turn old.
        double ax = pushX + (pushY * z) - (pushZ * y),
            ay = pushY + (pushZ * x) - (pushX * z),
            az = pushZ + (pushX * y) - (pushY * x);

        // Dividing by the square of the length spares a root until the frame is next levelled.
        double twice = 2 / ((qw * qw) + (qx * qx) + (qy * qy) + (qz * qz));
        x = twice * qx;
        y = twice * qy;
        z = twice * qz;
        double xx = x * qx,
            yy = y * qy,
            zz = z * qz,
            xy = x * qy,
            xz = x * qz,
            yz = y * qz;
        x *= qw;
        y *= qw;
        z *= qw;
        PushZ += seconds * (((UpX = xz - y) * ax) + ((UpY = yz + x) * ay) + ((UpZ = 1 - xx - yy) * az));
        qx = seconds * (1 - yy - zz);
        qy = seconds * (xy - z);
        qz = seconds * (xz + y);
        TravelX += seconds * (PushX += (qx * ax) + (qy * ay) + (qz * az));
        Xx += qx;
        Xy += qy;
        Xz += qz;
        qx = seconds * (xy + z);
        qy = seconds * (1 - xx - zz);
        qz = seconds * (yz - x);
        TravelY += seconds * (PushY += (qx * ax) + (qy * ay) + (qz * az));
        Yx += qx;
        Yy += qy;
        Yz += qz;
    }

    private void Set(double w, double x, double y, double z)
    {
        double inverse = 1 / PortableMath.Sqrt((w * w) + (x * x) + (y * y) + (z * z));
        _w = w * inverse;
        _x = x * inverse;
        _y = y * inverse;
        _z = z * inverse;
        UpX = 2 * ((_x * _z) - (_w * _y));
        UpY = 2 * ((_y * _z) + (_w * _x));
        UpZ = 1 - (2 * ((_x * _x) + (_y * _y)));
    }
}
