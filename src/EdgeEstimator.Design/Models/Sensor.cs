using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>The [sensor] section: y = C x + v with v ~ R, and the ways in which it fails.</summary>
internal sealed record Sensor(Matrix<double> C, Matrix<double> R)
{
    public string? Unit { get; init; }

    public (double Least, double Most)? Range { get; init; }

    public IReadOnlyList<double> FailureCodes { get; init; } = [];

    /// <summary>The span after which readings wrap, or 0.</summary>
    public double Turn { get; init; }

    public bool DetectsStuck { get; init; } = true;

    /// <summary>Whether a leap to zero is taken for a dead sensor.</summary>
    public bool FailsToZero { get; init; } = true;

    /// <summary>True if the file gives no noise. R is then 1, and serves only the simulator.</summary>
    public bool LearnsNoise { get; init; }

    public Drift? Drift { get; init; }

    /// <summary>A second drift, which lasts too long to be told from the motion.</summary>
    public Drift? SlowDrift { get; init; }

    public Drift[] Drifts => [.. new[] { Drift, SlowDrift }.OfType<Drift>().Where(drift => drift.Deviation > 0)];

    /// <summary>
    /// The chance that a reading holds the signal: one number if all channels fail together, else one each.
    /// </summary>
    public IReadOnlyList<double> Success { get; init; } = [1];

    public IReadOnlyList<Matrix<double>> CNoise { get; init; } = [];

    public Wiring Wiring { get; init; } = new();

    public int ChannelCount => R.RowCount;

    /// <summary>Where a turn begins: at the low end of the valid range, if it has one, or else at zero.</summary>
    public double TurnStart => Range is (double least, _) && double.IsFinite(least) ? least : 0;

    public ReadingScreen Screen =>
        new(Range?.Least ?? -ReadingScreen.Limit, Range?.Most ?? ReadingScreen.Limit, [.. FailureCodes]);

    public double SuccessOf(int channel) => Success[Success.Count == 1 ? 0 : channel];
}
