using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Maths;
using EdgeEstimator.Plane;

namespace EdgeEstimator.Design.Estimating.Plane;

/// <summary>Says whether a place was followed, which anchors were not believed, and how far it lay from any true place.</summary>
internal sealed class PlaneVerdict(PlaneEstimator estimator) : Review
{
    private const double TooMany = 0.2;

    private readonly long[] _heard = new long[estimator.Info.ChannelCount],
        _rejected = new long[estimator.Info.ChannelCount];
    private long _used,
        _resets,
        _noisier,
        _scored,
        _coordinates,
        _withinTwo;
    private double _squares;

    public override void Add(ReplayRow row)
    {
        _used += row.Status is SampleStatus.Ok or SampleStatus.Reset ? 1 : 0;
        _noisier += estimator is RangeObserver { IsNoisier: true } ? 1 : 0;
        _resets += row.Status is SampleStatus.Reset ? 1 : 0;
        for (int channel = 0; channel < _heard.Length; channel++)
        {
            _heard[channel] += row.StatusOf(channel) == SampleStatus.Missing ? 0 : 1;
            _rejected[channel] += row.StatusOf(channel) == SampleStatus.Rejected ? 1 : 0;
        }

        bool isScored = _used > 0 && double.IsFinite(row.Truths[0] + row.Truths[1]);
        _scored += isScored ? 1 : 0;
        for (int axis = 0; isScored && axis < estimator.Axes && double.IsFinite(row.Truths[axis]); axis++)
        {
            bool isDegrees = estimator.Info.IsOnGlobe && axis < 2;
            double error = Circle.Difference(row.States[axis], row.Truths[axis], isDegrees ? 360 : 0);
            _squares += Math.Pow(
                error
                    * (
                        !isDegrees ? 1
                        : axis == 0 ? Globe.MetresNorth(row.States[0])
                        : Globe.MetresEast(row.States[0])
                    ),
                2
            );
            _withinTwo += Math.Abs(error) <= 2 * row.Deviations[axis] ? 1 : 0;
            _coordinates++;
        }
    }

    public override IEnumerable<string> Say(IReadOnlyList<ChannelFacts> channels)
    {
        bool hasAnchors = estimator is RangeObserver;
        double share = (double)_rejected.Sum() / _heard.Sum();
        yield return _used == 0
            ? $"There is no usable track: {(hasAnchors ? "too few anchors ever answered together" : "no row holds a fix")}."
        : share > TooMany || _resets > 1 + (TooMany * TooMany * _used)
            ? $"The model does not fit: it rejects {100 * share:0}% of the readings, and starts again {_resets} times. {(hasAnchors ? "Check each anchor's name and place." : "Check the columns and their times.")}"
        : _noisier > TooMany * _used
            ? $"The model does not fit: on {_noisier} rows the ranges miss by far more than its noise. Fit one to this log, and check each anchor's place."
        : $"The model fits: it rejects {100 * share:0.#}% of the readings.";
        foreach (
            int anchor in Enumerable
                .Range(0, hasAnchors && _used > 0 ? _heard.Length : 0)
                .Where(at => _rejected[at] >= TooMany * _heard[at])
        )
        {
            yield return _heard[anchor] == 0
                ? $"warning: {channels[anchor].Name} has no ranges."
                : $"warning: {100.0 * _rejected[anchor] / _heard[anchor]:0}% of the ranges of {channels[anchor].Name} are rejected. Check its place, and its view of the tag.";
        }

        if (_scored > 0)
        {
            yield return $"Distance from the truth: RMSE {Math.Sqrt(_squares / _scored):G4}{(estimator.Info.IsOnGlobe ? " m" : "")}, over {_scored} rows; {100.0 * _withinTwo / _coordinates:0.0}% of coordinates within two deviations.";
        }
    }
}
