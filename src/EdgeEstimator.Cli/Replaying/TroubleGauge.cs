using EdgeEstimator.Design.Replaying;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>How bad a row is: its squared error where the truth is known, and otherwise how unusual its reading is.</summary>
internal sealed class TroubleGauge(ChannelView view, ReadingScreen screen)
{
    /// <summary>A restart counts as much as a handful of spikes, and a missing reading as a small one.</summary>
    private const double OfReset = 40;
    private const double OfMissing = 1;

    /// <summary>A reading within three times the usual distance from the estimate is no trouble.</summary>
    private const double OrdinarySquared = 9;
    private const double Forgetting = 0.01;

    private double _usualSquare;

    public double Of(EstimateRow row)
    {
        double estimate = view.Estimate(row).Value;
        if (double.IsFinite(row.Truths[0]))
        {
            return Math.Pow(view.Difference(estimate, row.Truths[0]), 2);
        }

        if (!screen.Accepts(row.Readings[0]))
        {
            return row.IsStale ? 0 : OfMissing;
        }

        // The logarithm keeps one wild spike from outweighing a long struggle.
        double square = Math.Pow(view.Difference(row.Readings[0], estimate), 2), ordinary = _usualSquare > 0 ? OrdinarySquared * _usualSquare : square;
        _usualSquare = _usualSquare > 0 ? double.Lerp(_usualSquare, Math.Min(square, ordinary), Forgetting) : Math.Pow(view.Estimate(row).Deviation, 2) + square;
        return row.Status == SampleStatus.Reset ? OfReset : square > ordinary ? Math.Log(square / ordinary) : 0;
    }
}
