using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Gaps;

/// <summary>
/// Fills outages by linear prediction. One filter sees only real readings and gives the estimate while they come. Its
/// twin is also fed predicted readings and gives the estimate in an outage, so a guess never counts as a measurement.
/// </summary>
public class GapFiller : Estimator
{
    private readonly Estimator _filter;
    private readonly Estimator _twin;
    private readonly LinearPredictor[] _predictors;
    private readonly double[] _predicted;

    /// <summary>For each state, the greatest squared distance between the two filters in this outage.</summary>
    private readonly double[] _departures;
    private bool _filling;

    /// <summary>Wraps two new filters of the same model.</summary>
    /// <param name="filter">The filter that is given real readings only.</param>
    /// <param name="twin">A second one like it.</param>
    /// <param name="window">How many readings are kept, at least 16.</param>
    /// <param name="largestOrder">The highest order that the predictor may choose, below half the window.</param>
    /// <param name="correlation">The order is 2m + 1, for the first lag m whose autocorrelation is below this.</param>
    public GapFiller(Estimator filter, Estimator twin, int window, int largestOrder, double correlation)
        : base(filter.Info)
    {
        Arguments.Require(
            filter != twin && twin.Info.StateCount == Info.StateCount && twin.Info.ChannelCount == Info.ChannelCount,
            "Give two separate filters of one model."
        );
        Arguments.Require(
            window >= LinearPredictor.LeastReadings && largestOrder > 0 && 2 * largestOrder < window,
            "The window must be 16 or more, and the order below half of it."
        );
        _filter = filter;
        _twin = twin;
        _predicted = new double[Info.ChannelCount];
        _departures = new double[Info.StateCount];
        _predictors = new LinearPredictor[Info.ChannelCount];
        for (int j = 0; j < _predictors.Length; j++)
        {
            _predictors[j] = new LinearPredictor(window, largestOrder, correlation);
        }
    }

    /// <inheritdoc/>
    public override bool IsStale => _filter.IsStale;

    /// <inheritdoc/>
    public override double State(int index) => _filling ? _twin.State(index) : _filter.State(index);

    /// <summary>
    /// In an outage, that of coasting, widened by how far the predicted readings have pulled the estimate from it.
    /// </summary>
    public override double Deviation(int index)
    {
        double coasting = _filter.Deviation(index);
        return _filling && IsState(index) ? PortableMath.Sqrt((coasting * coasting) + _departures[index]) : coasting;
    }

    /// <inheritdoc/>
    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        RequireSample(readings, inputs);
        SampleStatus status = _filter.Update(readings, inputs);
        bool outage = status == SampleStatus.Missing || status == SampleStatus.Rejected,
            predicts = false;
        for (int j = 0; j < _predictors.Length; j++)
        {
            if (status == SampleStatus.Reset)
            {
                _predictors[j].Reset();
            }

            if (outage || !Info.Screen.Accepts(readings[j]))
            {
                _predicted[j] = _predictors[j].Predict();
                predicts |= ReadingScreen.IsSane(_predicted[j]);
            }
            else
            {
                _predictors[j].Add(readings[j]);
            }
        }

        _twin.Update(outage ? _predicted : readings, inputs);
        if (outage && predicts)
        {
            TrackDepartures();
        }

        _filling = outage && predicts;
        return status;
    }

    /// <inheritdoc/>
    public override void Reset()
    {
        _filter.Reset();
        _twin.Reset();
        _filling = false;
        for (int j = 0; j < _predictors.Length; j++)
        {
            _predictors[j].Reset();
        }
    }

    private void TrackDepartures()
    {
        if (!_filling)
        {
            Matrices.Fill(_departures, 0);
        }

        for (int i = 0; i < _departures.Length; i++)
        {
            double distance = _twin.State(i) - _filter.State(i);
            _departures[i] = distance * distance < _departures[i] ? _departures[i] : distance * distance;
        }
    }
}
