using EdgeEstimator.Adaptive;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>
/// One position sensor together with the aids. The same sensor's unaided estimate runs beside it: that knows the
/// sensor's noise, gives a place to start from, and takes over while the aid is lost.
/// </summary>
internal sealed class AidedTrack
{
    /// <summary>
    /// When so many readings in a row suit the unaided estimate and not this one, the aid has slipped.
    /// </summary>
    private const int ReadingsToSlip = 6;

    /// <summary>A slip within this many readings of the last raises the doubt in the bias by this factor.</summary>
    private const int SlipMemory = 300;
    private const double SlipDoubt = 10;

    /// <summary>As in the adaptive estimator, a reading beyond three standard deviations counts for less.</summary>
    private const double OddSurprise = 9;

    /// <summary>
    /// A filter that is this many times less sure than a reading, in variance, would lose its digits in fusing it.
    /// </summary>
    private const double Vague = 1e8;

    /// <summary>
    /// The aid is suspect while its misses over the last eight readings are twice as large as expected, and
    /// as the unaided ones.
    /// </summary>
    private const double Forgetting = 1.0 / 8;
    private const double SuspectSquared = 4;
    private const double ClearedSquared = 1.2;

    /// <summary>No miss counts for more than ten standard deviations, so that a glitch is forgiven soon.</summary>
    private const double LargestSquared = 100;

    public readonly AidedFilter Filter = new();

    /// <summary>The last reading less its prediction, and the variance that was expected of that.</summary>
    public double Innovation,
        InnovationVariance;

    private readonly Reckoner _path;
    private readonly AdaptiveEstimator _alone;
    private readonly double _period,
        _delay,
        _lag,
        _gateSquared,
        _turn;
    private readonly int _jumpReadings;
    private double _last,
        _lastVariance,
        _lastDoubt,
        _aidedMisses,
        _unaidedMisses;
    private int _misses,
        _sinceSlip;
    private bool _isPlaced,
        _wasLost,
        _hasJumped;

    public AidedTrack(Reckoner path, AdaptiveEstimator alone, PositionChannel channel, double period)
    {
        _path = path;
        _alone = alone;
        _period = period;
        _delay = channel.Delay;
        _lag = channel.Delay - path.Leading.Delay;
        _gateSquared = channel.Settings.Gate * channel.Settings.Gate;
        _turn = channel.Settings.Turn;
        _jumpReadings = channel.Settings.JumpReadings;
    }

    /// <summary>Whether the path is whole as far back as this sensor looks.</summary>
    public bool IsAided => _isPlaced && !_wasLost;

    /// <summary>
    /// Whether the aid has lately led away from readings that the unaided estimate foresaw, as a frozen
    /// or clipping one does.
    /// </summary>
    public bool IsSuspect { get; private set; }

    public bool HasEstimate => _isPlaced && !IsSuspect;

    public double Position =>
        _path.PositionBefore(-_path.Leading.Delay)
        + Filter.Position
        + (_delay * (Filter.Velocity + (0.5 * _delay * Filter.Acceleration)));

    public double Velocity =>
        _path.Velocity + (_path.Accelerating * _path.Leading.Delay) + Filter.Velocity + (_delay * Filter.Acceleration);

    public double Variance =>
        Filter.Ppp
        + (
            _delay
            * ((2 * Filter.Ppv) + (_delay * Filter.Pvv) + ((IsByRate ? 1 : _delay * _delay) * _path.Leading.Doubt))
        );

    public double VelocityVariance =>
        Filter.Pvv + (IsByRate ? _path.Leading.PresentVariance : _delay * _path.Leading.Doubt);

    /// <summary>How far the leading aid's bias has been found to be off.</summary>
    public double BiasError => -(IsByRate ? Filter.Velocity : Filter.Acceleration);

    public double BiasVariance => IsByRate ? Filter.Pvv : Filter.Paa;

    private bool IsByRate => _path.Rate != null;

    public void Reset()
    {
        double bias = _path.Leading.BiasVariance;
        Filter.Reset(IsByRate ? bias : 0, IsByRate ? 0 : bias);
        _isPlaced = _hasJumped = IsSuspect = false;
        _wasLost = true;
        _last = _lastVariance = _lastDoubt = _aidedMisses = _unaidedMisses = _misses = 0;
        _sinceSlip = SlipMemory;
    }

    /// <summary>Follows the reckoner's step.</summary>
    public void Advance(double seconds)
    {
        _wasLost |= _path.Leading.IsLost || _path.SinceLost == 0;
        if (!_isPlaced)
        {
            return;
        }

        NoiseLevels levels = _alone.Levels;
        double biasDrift = _path.Leading.BiasDriftVariance * seconds;
        Filter.Move(seconds);
        Filter.Ppp += IsByRate ? _path.Doubt : _path.Doubt * seconds * seconds * (1.0 / 3);
        Filter.Pvv += IsByRate ? biasDrift : _path.Doubt;
        Filter.Paa += IsByRate ? 0 : biasDrift;
        if (levels.Drifts)
        {
            Filter.Fade(levels.DriftKeptOver(seconds / _period), levels.Drift);
        }

        // A path that has been lost for very long leaves the range of doubles.
        if (!(Filter.Ppp < ReadingScreen.Limit * ReadingScreen.Limit))
        {
            Reset();
        }
    }

    /// <summary>Precedes <see cref="Reckoner.Recentre"/>.</summary>
    public void Recentre()
    {
        Filter.Position += _path.Position - (_path.Velocity * _lag);
        Filter.Velocity += _path.Velocity;
    }

    /// <param name="reading">A usable reading.</param>
    /// <param name="alone">What the unaided estimator has just made of it.</param>
    public SampleStatus Take(double reading, SampleStatus alone)
    {
        bool isRepeat = reading == _last,
            isBelieved = alone != SampleStatus.Rejected;
        _last = reading;
        _sinceSlip += _sinceSlip < SlipMemory ? 1 : 0;
        if (_wasLost || !_isPlaced || Vague * _alone.Levels.Noise < Filter.Ppp)
        {
            if (isBelieved && _alone.IsTracking && !_path.Leading.IsLost && _lag <= _path.SinceLost)
            {
                Resume();
            }

            return alone;
        }

        // The unaided estimator knows a frozen sensor, and one that is read too often.
        if (isRepeat && (!isBelieved || _alone.WasHeld))
        {
            return alone;
        }

        double noise = _alone.Levels.Noise;
        Innovation = Circle.Difference(reading, _path.PositionBefore(_lag) + Filter.Position + Filter.Drift, _turn);
        InnovationVariance = Filter.ReadingVariance + noise;

        if (alone == SampleStatus.Ok && !_hasJumped)
        {
            WatchTheAid();
        }

        SampleStatus aided = Judge(alone, noise);
        return IsSuspect ? alone : aided;
    }

    private void WatchTheAid()
    {
        double expected = InnovationVariance + _alone.Levels.Burst,
            largest = LargestSquared * expected;
        double aided = Innovation * Innovation,
            unaided = _alone.Innovation * _alone.Innovation;
        _aidedMisses += ((aided < largest ? aided : largest) - _aidedMisses) * Forgetting;
        _unaidedMisses += ((unaided < largest ? unaided : largest) - _unaidedMisses) * Forgetting;
        IsSuspect = IsSuspect
            ? ClearedSquared * _unaidedMisses < _aidedMisses
            : SuspectSquared * (_unaidedMisses < expected ? expected : _unaidedMisses) < _aidedMisses;

        // What was learnt of the bias from a faulty aid must give way once the aid is sound again.
        double doubt = IsSuspect && BiasVariance < _path.Leading.Variance ? _path.Leading.Variance - BiasVariance : 0;
        Filter.Pvv += IsByRate ? doubt : 0;
        Filter.Paa += IsByRate ? 0 : doubt;
    }

    private SampleStatus Judge(SampleStatus alone, double noise)
    {
        bool isBelieved = alone != SampleStatus.Rejected;

        // What the unaided estimator rejects must fit without the room that coasting has made, or a run of zeros
        // would get in at last.
        if (
            Innovation * Innovation
            < (isBelieved ? _gateSquared * (InnovationVariance + _alone.Levels.Burst) : OddSurprise * _lastVariance)
        )
        {
            _lastVariance =
                _lastVariance == 0 || InnovationVariance < 2 * _lastVariance ? InnovationVariance : 2 * _lastVariance;
            double excess = (Innovation * Innovation / InnovationVariance) - OddSurprise;
            Filter.Fuse(Innovation, excess < 0 ? noise : noise + (InnovationVariance * excess * (1 / OddSurprise)));
            _misses = 0;
            _hasJumped = false;
            return SampleStatus.Ok;
        }

        // A jump that the aid did not feel is more likely false than a slow parting is.
        _hasJumped |= alone == SampleStatus.Reset;
        _misses += isBelieved ? 1 : 0;
        if (_misses < ReadingsToSlip || (_hasJumped && _misses < _jumpReadings))
        {
            return SampleStatus.Rejected;
        }

        Place();
        DoubtTheBias();
        return SampleStatus.Reset;
    }

    private void Resume()
    {
        if (!_isPlaced || _alone.Estimate.Ppp < Filter.Ppp)
        {
            Place();
        }

        _wasLost = false;
    }

    private void Place()
    {
        Hypothesis estimate = _alone.Estimate;
        Filter.PlacePosition(
            estimate.Position - _path.PositionBefore(_lag),
            estimate.Ppp + _alone.Levels.Noise,
            _alone.Levels.Drift
        );
        if (!IsByRate)
        {
            // Noise hides a slow motion from the unaided estimator, which may be too sure of a rest.
            Filter.PlaceVelocity(
                (estimate.Velocity / _period) - _path.Velocity,
                (estimate.Pvv + _alone.Levels.Noise) / (_period * _period)
            );
        }

        _isPlaced = true;
        _hasJumped = false;
        _misses = 0;
    }

    /// <summary>
    /// A wrong bias is the commonest cause of a slip. Its variance grows with each that comes soon after the last,
    /// until the readings can move it.
    /// </summary>
    private void DoubtTheBias()
    {
        double doubt = _path.Leading.Variance + (SlipDoubt * _lastDoubt);

        // A doubt that made the filter vague within one period would keep every reading out of it for good.
        double reach = IsByRate ? _period * _period : _period * _period * _period * _period;
        bool isBearable = doubt * reach < Vague * 1e-2 * _alone.Levels.Noise;
        _lastDoubt =
            _sinceSlip >= SlipMemory ? _path.Leading.Variance
            : isBearable ? doubt
            : _lastDoubt;
        Filter.Pvv += IsByRate ? _lastDoubt : 0;
        Filter.Paa += IsByRate ? 0 : _lastDoubt;
        _sinceSlip = 0;
    }
}
