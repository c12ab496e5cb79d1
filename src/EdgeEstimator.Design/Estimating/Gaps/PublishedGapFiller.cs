namespace EdgeEstimator.Design.Estimating.Gaps;

/// <summary>
/// Khan, Fekri and Gu's algorithm as they print it, for simulate to compare with: each lost reading is predicted by the
/// normal equations and fused as if it were real. It keeps to the core's rules, so that it can be checked on nanoCLR.
/// </summary>
internal sealed class PublishedGapFiller : Estimator
{
    private readonly Estimator _filter;
    private readonly NormalEquations[] _predictors;
    private readonly double[] _readings;

    public PublishedGapFiller(Estimator filter, int window, int largestOrder, double correlation)
        : base(filter.Info)
    {
        _filter = filter;
        _readings = new double[Info.ChannelCount];
        _predictors = new NormalEquations[Info.ChannelCount];
        for (int j = 0; j < _predictors.Length; j++)
        {
            _predictors[j] = new NormalEquations(window, largestOrder, correlation);
        }
    }

    public override bool IsStale => _filter.IsStale;

    public override double State(int index) => _filter.State(index);

    public override double Deviation(int index) => _filter.Deviation(index);

    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        bool hasReal = false;
        for (int j = 0; j < _readings.Length; j++)
        {
            bool isReal = Info.Screen.Accepts(readings[j]);
            hasReal |= isReal;
            _readings[j] = isReal ? readings[j] : _predictors[j].Predict();
            _predictors[j].Add(_readings[j], isReal);
        }

        SampleStatus status = _filter.Update(_readings, inputs);
        return hasReal ? status : SampleStatus.Missing;
    }

    public override void Reset()
    {
        _filter.Reset();
        foreach (NormalEquations predictor in _predictors)
        {
            predictor.Reset();
        }
    }
}
