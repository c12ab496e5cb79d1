using EdgeEstimator.Design.Estimating.Verdicts;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>The result of fitting a log of one sensor or of several.</summary>
internal abstract record Fit
{
    /// <summary>What the user should know of it, besides the model.</summary>
    public abstract IEnumerable<string> Remarks { get; }

    /// <summary>What the verdict should know of each channel; null for one that was not fitted on its own.</summary>
    public abstract FitFinding?[] Findings { get; }

    /// <param name="source">What the log is called.</param>
    /// <param name="unit">The unit of its readings, if it has one.</param>
    public abstract string ToToml(string source, string? unit);
}
