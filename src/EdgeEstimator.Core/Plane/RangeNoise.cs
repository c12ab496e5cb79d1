namespace EdgeEstimator.Plane;

/// <summary>
/// The variance of a range. It grows beyond what is stated while over a third of the ranges miss widely, as those of
/// anchors with unknown offsets do. Otherwise the observer would keep a few that agree, and reject the rest.
/// </summary>
internal sealed class RangeNoise(RangeSettings settings)
{
    /// <summary>The factor on what is stated begins well below 1, so that chance does not raise the variance.</summary>
    private const double Least = 0.25,
        Most = 1e4;

    private readonly double _stated = settings.SensorNoise * settings.SensorNoise;
    private double _factor = Least;

    public double Variance => _factor < 1 ? _stated : _factor * _stated;

    public void Reset() => _factor = Least;

    public void Note(double miss, double expectedVariance)
    {
        _factor *= miss * miss < 2 * expectedVariance ? 0.97 : 1.06;
        _factor =
            _factor < Least ? Least
            : _factor < Most ? _factor
            : Most;
    }
}
