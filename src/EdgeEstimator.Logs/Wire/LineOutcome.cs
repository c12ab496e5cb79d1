namespace EdgeEstimator.Logs.Wire;

internal enum LineOutcome
{
    /// <summary>It did not hold a number for each channel.</summary>
    Unreadable,

    /// <summary>The labels that are asked for have not all come yet.</summary>
    Incomplete,

    Sample,
}
