using EdgeEstimator.Design;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>
/// How bad a row is: its squared error where the truth is known, and otherwise how unusual its reading is.
/// </summary>
internal sealed class TroubleGauge
{
    /// <summary>A restart counts as much as a handful of spikes, and a missing reading as a small one.</summary>
    private const double OfReset = 40;
    private const double OfMissing = 1;

    /// <summary>A reading within three times the usual distance from the estimate is no trouble.</summary>
    private const double OrdinarySquared = 9;
    private const double Forgetting = 0.01;

    private double _usualSquare;

    public double Of(ReplayRow row)
    {
        ChannelEstimate first = row.Channel(0);
        if (double.IsFinite(first.Truth))
        {
            return first.Error * first.Error;
        }

        if (double.IsNaN(first.Reading))
        {
            return row.IsStale ? 0 : OfMissing;
        }

        // The logarithm keeps one wild spike from outweighing a long struggle.
        double square = first.Residual * first.Residual,
            ordinary = _usualSquare > 0 ? OrdinarySquared * _usualSquare : square;
        _usualSquare =
            _usualSquare > 0
                ? double.Lerp(_usualSquare, Math.Min(square, ordinary), Forgetting)
                : (first.Deviation * first.Deviation) + square;
        return row.Status == SampleStatus.Reset ? OfReset
            : square > ordinary ? Math.Log(square / ordinary)
            : 0;
    }
}
