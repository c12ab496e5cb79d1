using EdgeEstimator.Design.Models.Expressions;

namespace EdgeEstimator.Design.Models;

/// <summary>
/// x' = f(x, u) + w and y = h(x) + v. Beside these, the plant's A and the sensor's C are the slopes at x0.
/// </summary>
internal sealed record Equations(VectorFunction F, VectorFunction H)
{
    /// <summary>Where the state of a scalar plant stays.</summary>
    public (double Least, double Most)? Domain { get; init; }
}
