using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>
/// A, B and Q over some stretch of time, in reusable row-major arrays so that a long log allocates nothing.
/// </summary>
internal sealed class Interval(int states, int inputs)
{
    private readonly double[] _product = new double[states * Math.Max(states, inputs)];
    private readonly double[] _noise = new double[states * states];

    public double[] A { get; } = new double[states * states];

    public double[] B { get; } = new double[states * inputs];

    public double[] Q { get; } = new double[states * states];

    public static Interval Of(Dynamics step)
    {
        var interval = new Interval(step.A.RowCount, step.B.ColumnCount);
        step.A.ToRowMajorArray().CopyTo(interval.A, 0);
        step.B.ToRowMajorArray().CopyTo(interval.B, 0);
        step.Q.ToRowMajorArray().CopyTo(interval.Q, 0);
        return interval;
    }

    public Dynamics ToDynamics() => new(ToMatrix(A, states), ToMatrix(B, inputs), ToMatrix(Q, states));

    /// <summary>
    /// Becomes a step taken a number of times, at least once, in time that grows with the logarithm of that number.
    /// </summary>
    public Interval Repeat(Interval step, long times)
    {
        step.A.CopyTo(A, 0);
        step.B.CopyTo(B, 0);
        step.Q.CopyTo(Q, 0);
        for (int bit = (int)long.Log2(times) - 1; bit >= 0; bit--)
        {
            Append(this);
            if ((times >> bit & 1) != 0)
            {
                Append(step);
            }
        }

        return this;
    }

    /// <summary>
    /// Becomes this stretch followed by another, which may be itself, with the inputs held throughout.
    /// </summary>
    public void Append(Interval next)
    {
        // Q = A₂ Q₁ A₂ᵀ + Q₂
        Multiply(next.A, Q, states);
        for (int i = 0; i < states; i++)
        {
            for (int j = i; j < states; j++)
            {
                _noise[(i * states) + j] = _noise[(j * states) + i] =
                    next.Q[(i * states) + j]
                    + EdgeEstimator.Linear.Matrices.Dot(_product, i * states, next.A, j * states, states);
            }
        }

        _noise.CopyTo(Q, 0);

        // B = A₂ B₁ + B₂
        Multiply(next.A, B, inputs);
        for (int i = 0; i < B.Length; i++)
        {
            B[i] = _product[i] + next.B[i];
        }

        Multiply(next.A, A, states);
        _product.AsSpan(0, A.Length).CopyTo(A);
    }

    private void Multiply(double[] square, double[] right, int columns)
    {
        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                double sum = 0;
                for (int k = 0; k < states; k++)
                {
                    sum += square[(i * states) + k] * right[(k * columns) + j];
                }

                _product[(i * columns) + j] = sum;
            }
        }
    }

    private Matrix<double> ToMatrix(double[] values, int columns) =>
        CreateMatrix.Dense(states, columns, (i, j) => values[(i * columns) + j]);
}
