using System;

namespace EdgeEstimator;

/// <summary>Checks what a library user gives to a constructor.</summary>
internal static class Arguments
{
    public static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new ArgumentException(problem);
        }
    }

    /// <summary>A copy of finite numbers that must have a certain length.</summary>
    public static double[] Copy(double[] values, int length, string name)
    {
        var copy = new double[length];
        CopyTo(values, copy, name);
        return copy;
    }

    /// <summary>Overwrites the target, or throws and leaves it as it was.</summary>
    public static void CopyTo(double[] values, double[] target, string name)
    {
        if (!AreFinite(values, target.Length))
        {
            throw new ArgumentException(name + " must hold " + target.Length.ToString() + " finite numbers.");
        }

        Linear.Matrices.Copy(values, target);
    }

    public static bool AreFinite(double[] values, int length)
    {
        bool fits = values.Length == length;
        for (int i = 0; fits && i < length; i++)
        {
            fits = Maths.PortableMath.Abs(values[i]) <= double.MaxValue;
        }

        return fits;
    }
}
