using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Plane;

/// <summary>
/// The current output observer of a tag that keeps its velocity and measures ranges to anchors. It takes the ranges one
/// at a time, so that each may be missing or rejected, and it finds the tag by itself.
/// </summary>
public class RangeObserver : PlaneEstimator
{
    private const double Unknown = 1e9;

    /// <summary>A rejected range adds one to the doubt, and a good one takes this much away.</summary>
    private const double Reassurance = 0.25;

    /// <summary>A tag that is newly found may cross the distance over which ranges bend in this many periods.</summary>
    private const double PeriodsToCross = 10;

    /// <summary>How each range of the last sample missed its prediction, and the variance that was expected of that.</summary>
    internal readonly double[] Misses,
        Variances;

    private readonly RangeEquations _equations;
    private readonly RangeNoise _noise;
    private readonly Locator _locator;
    private readonly FactoredCovariance _covariance;
    private readonly SampleStatus[] _statuses;
    private readonly double[] _x,
        _correction,
        _gain,
        _a,
        _q;
    private readonly double _plantNoise,
        _slowDrift,
        _gateSquared;
    private readonly int _n;
    private double _doubt,
        _coasted;
    private bool _isFound;

    /// <summary>Creates an observer that has seen no sample yet.</summary>
    /// <param name="info">A model with a channel for each anchor.</param>
    /// <param name="places">The x, y and z of each anchor in turn.</param>
    /// <param name="offsets">By how much each anchor's range reads too long.</param>
    /// <param name="settings">What else is known. Later changes to it have no effect.</param>
    public RangeObserver(ModelInfo info, double[] places, double[] offsets, RangeSettings settings)
        : base(info)
    {
        int anchors = info.ChannelCount;
        settings.Check();
        _n = 2 * Axes;
        _plantNoise = settings.PlantNoise * settings.PlantNoise;
        _noise = new RangeNoise(settings);
        _slowDrift = settings.SlowDrift * settings.SlowDrift;
        _gateSquared = settings.Gate * settings.Gate;
        _equations = new RangeEquations(
            Axes,
            Arguments.Copy(places, 3 * anchors, "places"),
            Arguments.Copy(offsets, anchors, "offsets"),
            settings
        );
        _locator = new Locator(Axes, anchors, _equations, _noise, settings);
        _covariance = new FactoredCovariance(_n);
        _statuses = new SampleStatus[anchors];
        Misses = new double[anchors];
        Variances = new double[anchors];
        _x = new double[_n];
        _correction = new double[_n];
        _gain = new double[_n];
        _a = new double[_n * _n];
        _q = new double[_n * _n];
        for (int i = 0; i < _n; i++)
        {
            _a[i * (_n + 1)] = 1;
        }

        Reset();
    }

    /// <inheritdoc />
    public sealed override bool IsStale => Info.StaleAfter < _coasted;

    internal sealed override SampleStatus[] ChannelStatuses => _statuses;

    /// <summary>Whether the ranges miss by over twice their stated noise.</summary>
    internal bool IsNoisier => 64 < _noise.PlantFactor;

    internal sealed override double PlaceCovariance => _covariance.Covariance(0, 1);

    /// <summary>What became of one anchor's range in the last sample.</summary>
    public SampleStatus StatusOf(int channel) => _statuses[channel];

    /// <inheritdoc />
    public sealed override void Reset()
    {
        _locator.Reset();
        _noise.Reset();
        _isFound = false;
        _doubt = 0;
        _coasted = double.MaxValue;
        for (int i = 0; i < _n; i++)
        {
            _x[i] = i < Axes ? _equations.Middle(i) : 0;
        }

        for (int anchor = 0; anchor < _statuses.Length; anchor++)
        {
            _statuses[anchor] = SampleStatus.Missing;
        }

        Matrices.Fill(_gain, 1);
        _covariance.SetDiagonal(_gain);
    }

    private protected sealed override SampleStatus Step(double seconds, double[] readings)
    {
        bool hasRanges = false,
            wasFound = _isFound;
        for (int anchor = 0; anchor < _statuses.Length; anchor++)
        {
            // A radio that gets no answer often says 0 or -1.
            bool hasRange = Info.Screen.Accepts(readings[anchor]) && -readings[anchor] < 0;
            _locator.Note(anchor, hasRange, readings[anchor], seconds);
            _statuses[anchor] = hasRange ? SampleStatus.Rejected : SampleStatus.Missing;
            hasRanges |= hasRange;
        }

        if (_isFound)
        {
            Predict(seconds);
        }

        bool isLost = !_isFound || !(_covariance.Variance(0) + _covariance.Variance(1) < _locator.Bend),
            searches = hasRanges && (isLost || _statuses.Length + _n < _doubt),
            restarts = searches && _locator.Find(_x, isLost);
        _doubt = searches ? 0 : _doubt;
        if (restarts)
        {
            Restart();
        }

        bool fused = _isFound && Fuse(readings);
        _coasted = fused || restarts ? 0 : _coasted + (seconds / Period);
        return restarts && wasFound ? SampleStatus.Reset
            : fused || restarts ? SampleStatus.Ok
            : hasRanges && _isFound ? SampleStatus.Rejected
            : SampleStatus.Missing;
    }

    private protected sealed override double Mean(int index) => _x[index];

    private protected sealed override double Spread(int index) =>
        _isFound ? PortableMath.Sqrt(_covariance.Variance(index) + (index < Axes ? _slowDrift : 0)) : Unknown;

    /// <summary>The plant's noise over any time has simple factors.</summary>
    private void Predict(double seconds)
    {
        double noise = _plantNoise * _noise.PlantFactor;
        for (int axis = 0; axis < Axes; axis++)
        {
            int place = axis * (_n + 1);
            _x[axis] += seconds * _x[Axes + axis];
            _a[place + Axes] = seconds;
            _q[place] = noise * seconds * seconds * seconds / 12;
            _q[place + Axes] = seconds / 2;
            _q[(Axes + axis) * (_n + 1)] = noise * seconds;
        }

        _covariance.Predict(_a, _q);
    }

    /// <summary>The variances are doubled, because the latest ranges are about to be used again.</summary>
    private void Restart()
    {
        double crossing = PeriodsToCross * Period;
        for (int axis = 0; axis < Axes; axis++)
        {
            _x[axis] = _locator.Place[axis];
            _x[Axes + axis] = 0;
            _gain[axis] = 2 * _locator.Variances[axis];
            _gain[Axes + axis] = _locator.Bend / (crossing * crossing);
        }

        _covariance.SetDiagonal(_gain);
        _isFound = true;
    }

    /// <summary>
    /// Every range is linearised at the prediction. Those nearest to it go first, and narrow the gate for the others.
    /// </summary>
    private bool Fuse(double[] readings)
    {
        bool fused = false;
        Matrices.Fill(_correction, 0);
        for (int anchor = 0; anchor < _statuses.Length; anchor++)
        {
            Misses[anchor] =
                _statuses[anchor] == SampleStatus.Missing ? 0 : readings[anchor] - _equations.Range(anchor, _x);
            Variances[anchor] = 0;
        }

        for (int anchor = Nearest(); anchor >= 0; anchor = Nearest())
        {
            _equations.Range(anchor, _x);
            double miss = Misses[anchor] -= Matrices.Dot(_equations.Slopes, 0, _correction, 0, Axes);
            Variances[anchor] = _covariance.ProjectedVariance(_equations.Slopes, 0, _noise.Variance);
            if (miss * miss < _gateSquared * Variances[anchor])
            {
                _covariance.Observe(_equations.Slopes, 0, _noise.Variance, _gain);
                for (int i = 0; i < _n; i++)
                {
                    _correction[i] += _gain[i] * miss;
                }

                _statuses[anchor] = SampleStatus.Ok;
                _doubt = _doubt < Reassurance ? 0 : _doubt - Reassurance;
                fused = true;
            }
            else
            {
                _doubt += 1;
            }

            _noise.Note(miss, Variances[anchor]);
        }

        for (int i = 0; i < _n; i++)
        {
            _x[i] += _correction[i];
        }

        return fused;
    }

    /// <summary>Among the ranges that are still to be judged; -1 if there is none.</summary>
    private int Nearest()
    {
        int nearest = -1;
        for (int anchor = 0; anchor < _statuses.Length; anchor++)
        {
            if (
                _statuses[anchor] != SampleStatus.Missing
                && Variances[anchor] == 0
                && (nearest < 0 || PortableMath.Abs(Misses[anchor]) < PortableMath.Abs(Misses[nearest]))
            )
            {
                nearest = anchor;
            }
        }

        return nearest;
    }
}
