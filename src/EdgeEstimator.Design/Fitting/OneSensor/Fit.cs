namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>The result of fitting a log of one sensor or of several.</summary>
internal abstract record Fit
{
    /// <summary>What the user should know of it, besides the model.</summary>
    public abstract IEnumerable<string> Remarks { get; }

    /// <summary>The fit of one position sensor on its own.</summary>
    public abstract FittedModel Of(int channel);

    /// <param name="source">What the log is called.</param>
    /// <param name="unit">The unit of its readings, if it has one.</param>
    public abstract string ToToml(string source, string? unit);
}
