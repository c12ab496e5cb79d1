namespace EdgeEstimator.Adaptive;

/// <summary>
/// Keeps noise that wanders out of the velocity, when no model describes it. Real motion lasts, so the velocity's
/// swings about its mean count only as far as they have lately lasted for two periods, or stand clear of the noise.
/// </summary>
internal sealed class VelocityCheck
{
    private const double MeanForgetting = 1.0 / 32;

    /// <summary>The sums reach back over about so many periods.</summary>
    private const double Memory = 256;

    private const double Kept = 1 - (1 / Memory);

    /// <summary>Swings that keep this share of themselves for two periods are believed whole.</summary>
    private const double Lasting = 0.7;

    /// <summary>Noise makes swings of no more than this many times its own variance.</summary>
    private const double Clear = 4;

    private double _mean,
        _swing,
        _swingBefore,
        _lasted,
        _squares;

    public void Reset(double velocity)
    {
        _mean = velocity;
        _swing = _swingBefore = _lasted = _squares = 0;
    }

    public void Note(double velocity)
    {
        double before = _swingBefore;
        _swingBefore = _swing;
        _lasted = (_lasted * Kept) + ((_swing = (velocity - _mean) * (1 - MeanForgetting)) * before);
        _squares = (_squares * Kept) + (before * before);
        _mean = velocity - _swing;
    }

    /// <summary>The part of the last velocity that is put down to the noise, whose variance is given.</summary>
    public double Excess(double noise)
    {
        if (_squares <= NoiseLevels.LeastVariance || Lasting * _squares <= _lasted)
        {
            return 0;
        }

        double lasts = _lasted < 0 ? 0 : _lasted / (Lasting * _squares),
            brief = 1 - (lasts * lasts),
            faint = Clear * Memory * noise / _squares;
        return _swing * (faint < brief ? faint : brief);
    }
}
