namespace EdgeEstimator.Linear;

/// <summary>Small operations on row-major arrays.</summary>
internal static class Matrices
{
    public static double Dot(double[] left, int leftOffset, double[] right, int rightOffset, int length)
    {
        double sum = 0;
        for (int i = 0; i < length; i++)
        {
            sum += left[leftOffset + i] * right[rightOffset + i];
        }

        return sum;
    }

    /// <summary>result = A x + B u. The result may not be x.</summary>
    public static void Advance(double[] a, double[] x, double[] b, double[] u, double[] result)
    {
        int inA = 0,
            inB = 0;
        for (int i = 0; i < result.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < u.Length; j++)
            {
                sum += b[inB++] * u[j];
            }

            for (int j = 0; j < x.Length; j++)
            {
                sum += a[inA++] * x[j];
            }

            result[i] = sum;
        }
    }

    public static void Copy(double[] source, double[] target)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = source[i];
        }
    }

    public static void Fill(double[] target, double value)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = value;
        }
    }

    /// <summary>Keeps each known input, and the last value of each that is not given.</summary>
    public static void HoldInputs(double[]? inputs, double[] held)
    {
        if (inputs == null)
        {
            return;
        }

        for (int i = 0; i < held.Length; i++)
        {
            if (ReadingScreen.IsSane(inputs[i]))
            {
                held[i] = inputs[i];
            }
        }
    }
}
