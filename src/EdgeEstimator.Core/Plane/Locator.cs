using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Plane;

/// <summary>
/// Finds a tag from each anchor's latest range alone, by robust least squares from several sides. An old range counts
/// for less, since the tag may have moved.
/// </summary>
internal sealed class Locator
{
    private const int PlainSteps = 3,
        Steps = 8;

    /// <summary>A range that misses by three deviations is half a misfit.</summary>
    private const double HalfMisfit = 9;

    /// <summary>Between a place and its mirror image the first is kept, unless the second fits better by this.</summary>
    private const double Margin = 0.05;

    private const double Never = 1e12;

    public readonly double[] Place,
        Variances;

    /// <summary>The square of a distance over which the ranges bend too much to be linearised: a third of a usual one.</summary>
    public double Bend;

    private readonly RangeEquations _equations;
    private readonly FactoredCovariance _covariance;
    private readonly double[] _ranges,
        _ages,
        _trial,
        _step,
        _gain;
    private readonly RangeNoise _noise;
    private readonly double _wander;
    private readonly int _axes;

    public Locator(int axes, int anchors, RangeEquations equations, RangeNoise noise, RangeSettings settings)
    {
        _axes = axes;
        _equations = equations;
        _noise = noise;
        _wander = settings.Scale * settings.Scale * settings.PlantNoise * settings.PlantNoise;
        _covariance = new FactoredCovariance(axes);
        _ranges = new double[anchors];
        _ages = new double[anchors];
        Place = new double[axes];
        Variances = new double[axes];
        _trial = new double[axes];
        _step = new double[axes];
        _gain = new double[axes];
        Reset();
    }

    public void Reset()
    {
        Matrices.Fill(_ranges, 0);
        Matrices.Fill(_ages, Never);
        Bend = 0;
    }

    /// <summary>Notes an anchor's range, or that it had none for so many seconds more.</summary>
    public void Note(int anchor, bool hasRange, double range, double seconds)
    {
        _ranges[anchor] = hasRange ? range : _ranges[anchor];
        _ages[anchor] = hasRange ? 0 : _ages[anchor] + seconds;
    }

    /// <summary>Whether it finds a <see cref="Place"/> that is to be believed more than the present one.</summary>
    public bool Find(double[] present, bool isLost)
    {
        int fresh = 0;
        double sum = 0;
        for (int anchor = 0; anchor < _ranges.Length; anchor++)
        {
            fresh += IsFresh(anchor) && fresh < _ranges.Length ? 1 : 0;
            sum += IsFresh(anchor) ? PortableMath.Abs(_ranges[anchor]) : 0;
        }

        if (fresh <= _axes && fresh < _ranges.Length)
        {
            return false;
        }

        double reach = sum / fresh / _equations.Scale,
            best = Never;
        for (int start = 0; start <= 2 * _axes; start++)
        {
            for (int axis = 0; axis < _axes; axis++)
            {
                _trial[axis] =
                    start == 0
                        ? present[axis]
                        : _equations.Middle(axis)
                            + (
                                start == axis + 1 ? reach
                                : start == _axes + axis + 1 ? -reach
                                : 0
                            );
            }

            Descend(reach * reach);
            double misfit = Misfit(_trial);
            if (misfit + Margin < best)
            {
                best = misfit;
                for (int axis = 0; axis < _axes; axis++)
                {
                    Place[axis] = _trial[axis];
                    Variances[axis] = _covariance.Variance(axis);
                }
            }
        }

        // Any ranges meet somewhere, as many as there are axes. It takes more to give up a track.
        double now = Misfit(present);
        bool isFound = isLost ? best < Never : best < 0.6 * (fresh - _axes) && best + 0.5 < now;
        if (!isFound && _axes < fresh && fresh - now < _axes + 0.5)
        {
            _noise.NoteStalemate();
        }

        Bend = isFound ? reach * reach / 9 : Bend;
        return isFound;
    }

    private double Variance(int anchor) => _noise.Variance + (_wander * _ages[anchor] * _ages[anchor]);

    private bool IsFresh(int anchor) =>
        _ages[anchor] < Never && Variance(anchor) < (4 * _noise.Variance) + (_ranges[anchor] * _ranges[anchor] / 4);

    /// <summary>Gauss and Newton's steps, each as a Kalman filter that knows little. The later ones let strays go.</summary>
    private void Descend(double damping)
    {
        for (int step = 0; step < Steps; step++)
        {
            Matrices.Fill(_step, damping);
            _covariance.SetDiagonal(_step);
            Matrices.Fill(_step, 0);
            for (int anchor = 0; anchor < _ranges.Length; anchor++)
            {
                if (IsFresh(anchor))
                {
                    double miss = _ranges[anchor] - _equations.Range(anchor, _trial),
                        left = miss - Matrices.Dot(_equations.Slopes, 0, _step, 0, _axes);
                    _covariance.Observe(
                        _equations.Slopes,
                        0,
                        Variance(anchor) + (step < PlainSteps ? 0 : miss * miss),
                        _gain
                    );
                    for (int axis = 0; axis < _axes; axis++)
                    {
                        _step[axis] += _gain[axis] * left;
                    }
                }
            }

            for (int axis = 0; axis < _axes; axis++)
            {
                _trial[axis] += _step[axis];
            }
        }
    }

    /// <summary>About how many of the ranges do not fit a place.</summary>
    private double Misfit(double[] place)
    {
        double sum = 0;
        for (int anchor = 0; anchor < _ranges.Length; anchor++)
        {
            double miss = _ranges[anchor] - _equations.Range(anchor, place);
            sum += IsFresh(anchor) ? miss * miss / ((miss * miss) + (HalfMisfit * Variance(anchor))) : 0;
        }

        return sum;
    }
}
