using EdgeEstimator.Design.Simulation.MonteCarlo;

namespace EdgeEstimator.Design;

/// <summary>How one estimator did on one quantity, over all runs of a comparison. Shares run from 0 to 1.</summary>
public sealed class EstimatorScore
{
    private readonly ErrorTally _errors;

    internal EstimatorScore(Score score, (string Name, ErrorTally Errors) quantity, double nanoseconds) =>
        (Estimator, FlaggedShare, (State, _errors), StepNanoseconds) = (
            score.Name,
            score.FlaggedShare,
            quantity,
            nanoseconds
        );

    /// <summary>The estimator's name.</summary>
    public string Estimator { get; }

    /// <summary>The quantity's name.</summary>
    public string State { get; }

    /// <summary>The mean of the squared errors.</summary>
    public double MeanSquare => _errors.MeanSquare;

    /// <summary>The same over the samples that had no reading; NaN if there were none.</summary>
    public double GapMeanSquare => _errors.GapMeanSquare;

    /// <summary>
    /// The mean square by which the error jumped at the first reading after the outage; NaN if there was no outage.
    /// </summary>
    public double ReturnMeanSquare => _errors.ReturnMeanSquare;

    /// <summary>The median size of the errors.</summary>
    public double Median => _errors.Median;

    /// <summary>The share of errors within two reported standard deviations.</summary>
    public double Coverage => _errors.Coverage;

    /// <summary>The share of samples for which it gave no estimate.</summary>
    public double ShareWithoutEstimate => _errors.ShareWithoutEstimate;

    /// <summary>The share of runs in which it reported a fault or divergence.</summary>
    public double FlaggedShare { get; }

    /// <summary>The time of one step on this machine.</summary>
    public double StepNanoseconds { get; }

    /// <summary>Rising sizes of error, each with the share of errors that are no larger.</summary>
    public IEnumerable<(double Size, double Share)> Spread() => _errors.Spread();
}
