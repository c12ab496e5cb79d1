namespace EdgeEstimator.Tilt;

/// <summary>
/// Three numbers along the axes. Its methods keep the code short for a small chip. Each call costs the interpreter
/// dearly, so what every sample does mostly uses the fields.
/// </summary>
internal sealed class Vector
{
    public double X,
        Y,
        Z;

    public double Square => Dot(this);

    /// <summary>The part along axis 0, 1 or 2, or else NaN.</summary>
    public double Along(int axis) =>
        axis == 0 ? X
        : axis == 1 ? Y
        : axis == 2 ? Z
        : double.NaN;

    public double Dot(Vector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>The square of the distance.</summary>
    public double Apart(Vector other)
    {
        double x = X - other.X,
            y = Y - other.Y,
            z = Z - other.Z;
        return (x * x) + (y * y) + (z * z);
    }

    public void Clear() => X = Y = Z = 0;

    /// <summary>Becomes a multiple of another.</summary>
    public void Set(Vector other, double factor)
    {
        X = other.X * factor;
        Y = other.Y * factor;
        Z = other.Z * factor;
    }

    public void SetDifference(Vector value, Vector from)
    {
        X = value.X - from.X;
        Y = value.Y - from.Y;
        Z = value.Z - from.Z;
    }

    /// <summary>Adds a multiple of another.</summary>
    public void Add(Vector other, double factor)
    {
        X += other.X * factor;
        Y += other.Y * factor;
        Z += other.Z * factor;
    }

    /// <summary>Adds a multiple of the cross product of two others, either of which may be this one.</summary>
    public void AddCross(Vector left, Vector right, double factor)
    {
        double x = (left.Y * right.Z) - (left.Z * right.Y),
            y = (left.Z * right.X) - (left.X * right.Z);
        Z += ((left.X * right.Y) - (left.Y * right.X)) * factor;
        X += x * factor;
        Y += y * factor;
    }
}
