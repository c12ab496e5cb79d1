namespace EdgeEstimator.Design.Models;

/// <summary>
/// What a file says of the ways in which the adaptive estimator's target moves. 0 leaves a number to the estimator.
/// </summary>
/// <param name="Rest">How far the position creeps in a second at rest.</param>
/// <param name="Steady">How much the velocity changes in a second of steady motion.</param>
/// <param name="Sudden">The same in sudden motion.</param>
/// <param name="RestSeconds">How long a rest usually lasts.</param>
internal sealed record Motions(double Rest = 0, double Steady = 0, double Sudden = 0, double RestSeconds = 0);
