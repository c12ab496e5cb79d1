using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Fusion;

/// <summary>
/// Judges a replay in which an aid drives the estimate. That is meant to part from the readings for moments, so it is
/// judged by what lasts: how often the two fall out, and whether they move by the same amounts.
/// </summary>
internal sealed class AidVerdict(ModelDefinition definition, FusionEstimator estimator) : Review
{
    private const int LeastCount = 20;

    /// <summary>
    /// The shares of the time that may pass in lasting disagreements, and of the readings that may be rejected.
    /// </summary>
    private const double MostParted = 0.25;
    private const double MostRejected = 0.5;

    /// <summary>
    /// Sensor and aid are compared by their means over so many seconds, and at least so many readings.
    /// </summary>
    private const double SpanSeconds = 0.5;
    private const int SpanReadings = 4;

    /// <summary>
    /// Where the aid explains the first share of the changes, they should be within the second factor of its own.
    /// </summary>
    private const double Clear = 0.7;
    private const double OffScale = 1.5;

    private readonly List<(double Reading, double Path)> _means = [];
    private double _seconds,
        _parted,
        _strays,
        _path,
        _speed,
        _spanSeconds,
        _readingSum,
        _pathSum,
        _reading;
    private double _readings,
        _products,
        _paths;
    private long _believed,
        _rejected,
        _restarts,
        _spans,
        _inSpan;

    private Reckoner Path => estimator.Path!;

    /// <summary>The channel of the aid.</summary>
    private int Channel => Path.IsByRate ? estimator.Tracks.Length : definition.Feeds.Count - 1;

    public override void Add(ReplayRow row)
    {
        SensorTrack anchor = estimator.Anchor;
        _seconds += row.Interval;
        _spanSeconds += row.Interval;
        _path += Path.Distance + (_speed * row.Interval);
        _speed += Path.Gain;
        _rejected += row.Status == SampleStatus.Rejected ? 1 : 0;
        if (anchor is { Status: SampleStatus.Reset, Follower.IsAided: true })
        {
            _restarts++;
            _parted += anchor.Follower.Disagreement.Patience;
        }

        if (Array.Find(estimator.Tracks, track => track.Status == SampleStatus.Ok) is { } believed)
        {
            _believed++;
            _strays += believed.Residual * believed.Residual;
        }

        if (Path.SinceLost == 0)
        {
            _means.Clear();
            _path = _speed = _spanSeconds = _readingSum = _pathSum = _inSpan = 0;
        }
        else if (anchor.Status != SampleStatus.Missing && !anchor.Follower.IsFrozen)
        {
            _reading += Circle.Difference(anchor.Says, _reading, definition.Sensor.Turn);
            Compare();
        }
    }

    public override IEnumerable<string> Say(IReadOnlyList<ChannelFacts> channels) =>
        [Say(channels[Channel].Name, channels[0].Fit is not null, channels[0].IsWorseThanReadings)];

    private string Say(string aid, bool isFitted, bool isWorseThanReadings)
    {
        if (_believed < LeastCount)
        {
            return $"Only {_believed} readings were fused: too few to tell whether the model fits.";
        }

        double slope = _products / _paths;
        bool isClear = _spans >= LeastCount / 2 && _products * _products > Clear * _readings * _paths;
        string? flaw =
            isClear && slope < 0 ? $"the readings move against {aid}, which seems to have the wrong sign"
            : isClear && Math.Abs(Math.Log(slope)) > Math.Log(OffScale)
                ? $"the readings move {slope:G3} times as far as {aid} says, which seems to have another unit"
            : isWorseThanReadings ? "the estimate is further from the truth than the readings are"
            : _restarts > 1 && _parted > MostParted * _seconds
                ? $"{aid} and the readings disagree for seconds on end, {_restarts} times"
            : _rejected > MostRejected * (_believed + _rejected)
                ? $"it rejects {100.0 * _rejected / (_believed + _rejected):0}% of the readings"
            : null;
        return flaw is null
            ? $"The model fits: the readings stray by {Math.Sqrt(_strays / _believed):G3} from an estimate that follows {aid}, and that counts as their error."
            : $"The model does not fit: {flaw}. {(isFitted ? "Check both sensors, and that they measure along one axis." : "`edge-estimator fit` finds a model that suits this log.")}";
    }

    /// <summary>Differences of the means take out the offset and the aid's bias.</summary>
    private void Compare()
    {
        (_readingSum, _pathSum) = (_readingSum + _reading, _pathSum + _path);
        if (++_inSpan < SpanReadings || _spanSeconds < SpanSeconds)
        {
            return;
        }

        _means.Add((_readingSum / _inSpan, _pathSum / _inSpan));
        _spanSeconds = _readingSum = _pathSum = _inSpan = 0;
        int[] weights = Path.IsByRate ? [1, -2, 1] : [-1, 3, -3, 1];
        if (_means.Count == weights.Length)
        {
            double reading = weights.Zip(_means, (weight, mean) => weight * mean.Reading).Sum(),
                path = weights.Zip(_means, (weight, mean) => weight * mean.Path).Sum();
            (_readings, _products, _paths) = (
                _readings + (reading * reading),
                _products + (reading * path),
                _paths + (path * path)
            );
            _spans++;
            _means.RemoveAt(0);
        }
    }
}
