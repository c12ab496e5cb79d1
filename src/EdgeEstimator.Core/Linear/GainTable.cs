namespace EdgeEstimator.Linear;

/// <summary>
/// Precomputed gains. Each row stands for a covariance that the filter often has after a sample, and names the row
/// that follows a hit and the one that follows a miss. Row 0 is the settled filter.
/// </summary>
internal sealed class GainTable
{
    /// <summary>
    /// Until a sample is missed, the filter joins the table only where that changes no digit that matters.
    /// </summary>
    /// <floats>1e-4</floats>
    internal const double ExactTolerance = 1e-8;

    public GainTable(int states, int channels, double[] rows, short[] links, double tolerance, double[] settledStep)
    {
        Rows = rows;
        Links = links;
        Tolerance = tolerance;
        SettledStep = settledStep;
        GainsAt = channels;
        DeviationsAt = GainsAt + (states * channels);
        FactorsAt = DeviationsAt + states;
        RowLength = FactorsAt + (states * (states + 1) / 2);
    }

    /// <summary>
    /// Row after row: the next sample's innovation variances and gain K, the deviations to report,
    /// and the packed factors.
    /// </summary>
    public readonly double[] Rows;

    /// <summary>
    /// Two a row, for a hit and a miss. A negative link means that no row is near enough, so the filter must work out
    /// its covariance; the complement is the nearest row, which the filter follows to find its way back.
    /// </summary>
    public readonly short[] Links;

    /// <summary>How near a covariance must be to a row's to be taken for it.</summary>
    public readonly double Tolerance;

    /// <summary>
    /// Prediction and update of the settled filter in one: the rows of [K | (I - K C) B | (I - K C) A].
    /// </summary>
    public readonly double[] SettledStep;

    public readonly int GainsAt;
    public readonly int DeviationsAt;
    public readonly int FactorsAt;
    public readonly int RowLength;
}
