using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>
/// x' = A x + B u + w with w ~ Q, over one step or as rates. B has no columns if there are no inputs.
/// </summary>
internal sealed record Dynamics(Matrix<double> A, Matrix<double> B, Matrix<double> Q)
{
    public bool IsFinite => new[] { A, B, Q }.All(matrix => matrix.ForAll(value => Math.Abs(value) < 1e100));
}

/// <summary>The [plant] section. Step holds the dynamics over one period.</summary>
internal sealed record Plant(PlantKind Kind, IReadOnlyList<string> StateNames, Dynamics Step)
{
    /// <summary>The dynamics in continuous time; null for a plant that moves in whole periods.</summary>
    public Dynamics? Rates { get; init; }

    public Vector<double>? X0 { get; init; }

    public Matrix<double>? P0 { get; init; }

    public IReadOnlyList<Matrix<double>> ANoise { get; init; } = [];

    /// <summary>The states that are degrees, and come round after 360.</summary>
    public IReadOnlyList<string> Angles { get; init; } = [];

    public int StateCount => StateNames.Count;

    public int InputCount => Step.B.ColumnCount;

    public static Plant FromContinuous(PlantKind kind, IReadOnlyList<string> names, Dynamics rates, double period) =>
        new(kind, names, new Discretiser(rates).Over(period).ToDynamics()) { Rates = rates };
}
