namespace EdgeEstimator.Plane;

/// <summary>
/// The variance of a range. It grows beyond what is stated while over a third of the ranges miss widely, as those of
/// anchors with unknown offsets do. Otherwise the observer would keep a few that agree, and reject the rest. The
/// tag may also be quicker than is stated, so the plant's noise grows too, and faster.
/// </summary>
internal sealed class RangeNoise(RangeSettings settings)
{
    /// <summary>The factor on what is stated begins well below 1, so that chance does not raise the variance.</summary>
    private const double Least = 0.25,
        Most = 100;

    /// <summary>A miss of twenty deviations is a false range, and says nothing of the noise.</summary>
    private const double Wild = 400;

    private readonly double _stated = settings.SensorNoise * settings.SensorNoise;
    private double _factor = Least;

    public double Variance => _factor < 1 ? _stated : _factor * _stated;

    public double PlantFactor => _factor < 1 ? 1 : _factor * _factor * _factor;

    public void Reset() => _factor = Least;

    /// <summary>Notes that no more ranges fit than would fit anywhere, and that no other place is better.</summary>
    public void NoteStalemate() => _factor = 2 * _factor < Most ? 2 * _factor : Most;

    public void Note(double miss, double expectedVariance)
    {
        _factor *=
            miss * miss < 2 * expectedVariance ? 0.97
            : miss * miss < Wild * expectedVariance ? 1.06
            : 1;
        _factor =
            _factor < Least ? Least
            : _factor < Most ? _factor
            : Most;
    }
}
