using EdgeEstimator.Linear;

namespace EdgeEstimator.Nonlinear;

/// <summary>Zhai, Yaz and Jeong's current output observer, for any plant and sensor with derivatives.</summary>
public sealed class CurrentOutputObserver : NonlinearObserver
{
    private readonly NonlinearPlant _plant;
    private readonly bool _linearizesAtPrediction;
    private readonly double[] _qFactors;
    private readonly double[] _r;
    private readonly double[] _initialState;
    private readonly double[] _initialFactors;
    private readonly FactoredCovariance _covariance;
    private readonly SequentialUpdate _update;
    private readonly double[] _x;
    private readonly double[] _predicted;
    private readonly double[] _next;
    private readonly double[] _a;
    private readonly double[] _c;
    private readonly double[] _innovations;
    private readonly double[] _factors;

    /// <summary>Creates an observer that has seen no sample yet. Matrices are row-major.</summary>
    /// <param name="info">The names and sizes.</param>
    /// <param name="plant">f and h.</param>
    /// <param name="q">The covariance of w.</param>
    /// <param name="r">The covariance of v.</param>
    /// <param name="initialState">The state at the first sample.</param>
    /// <param name="initialCovariance">Its covariance.</param>
    /// <param name="linearizesAtPrediction">
    /// True for the published form. False linearises f at the corrected estimate, which diverges far less.
    /// </param>
    /// <param name="reportsPrediction">True to report the state as predicted before each sample.</param>
    /// <param name="gate">
    /// Samples further off than this many deviations are rejected as false; 0 to trust the sensor.
    /// </param>
    public CurrentOutputObserver(
        ModelInfo info,
        NonlinearPlant plant,
        double[] q,
        double[] r,
        double[] initialState,
        double[] initialCovariance,
        bool linearizesAtPrediction = false,
        bool reportsPrediction = false,
        double gate = 0
    )
        : base(info, reportsPrediction, gate)
    {
        int n = info.StateCount,
            m = info.ChannelCount;
        _plant = plant;
        _linearizesAtPrediction = linearizesAtPrediction;
        _qFactors = new double[n * n];
        FactoredCovariance.Factor(Arguments.Copy(q, n * n, "q"), n, _qFactors);
        _r = Arguments.Copy(r, m * m, "r");
        _initialState = Arguments.Copy(initialState, n, "initialState");
        _covariance = new FactoredCovariance(n);
        _covariance.Set(Arguments.Copy(initialCovariance, n * n, "initialCovariance"));
        _initialFactors = new double[n * (n + 1) / 2];
        _covariance.Pack(_initialFactors, 0);
        _factors = new double[_initialFactors.Length];
        _update = new SequentialUpdate(n, m);
        _x = new double[n];
        _predicted = new double[n];
        _next = new double[n];
        _a = new double[n * n];
        _c = new double[m * n];
        _innovations = new double[m];
        Reset();
    }

    /// <inheritdoc/>
    protected override void Start(double inflation)
    {
        Matrices.Copy(_initialState, _x);
        Matrices.Copy(_x, _predicted);
        Matrices.Copy(_initialFactors, _factors);
        for (int left = _x.Length, diagonal = 0; left > 0; diagonal += left--)
        {
            _factors[diagonal] *= inflation;
        }

        _covariance.Unpack(_factors, 0);
    }

    /// <inheritdoc/>
    protected override double Predict(double[] inputs)
    {
        int n = _x.Length;
        _plant.Advance(_linearizesAtPrediction ? _predicted : _x, inputs, _next, _a);

        // As published: f(predicted) + A (corrected - predicted).
        for (int at = 0; _linearizesAtPrediction && at < _a.Length; at++)
        {
            _next[at / n] += _a[at] * (_x[at % n] - _predicted[at % n]);
        }

        Matrices.Copy(_next, _x);
        Matrices.Copy(_next, _predicted);
        _covariance.Predict(_a, _qFactors);
        return _covariance.Size + Matrices.Dot(_x, 0, _x, 0, n);
    }

    /// <inheritdoc/>
    protected override double Assess(double[] readings, int channels)
    {
        int m = _innovations.Length;
        double surprise = 0;
        _plant.Measure(_x, _innovations, _c);
        for (int j = 0; j < m; j++)
        {
            double innovation = _innovations[j] = readings[j] - _innovations[j];
            if ((channels & (1 << j)) != 0)
            {
                surprise += FactoredCovariance.Divide(
                    innovation * innovation,
                    _covariance.ProjectedVariance(_c, j * _x.Length, _r[j * (m + 1)])
                );
            }
        }

        return surprise;
    }

    /// <inheritdoc/>
    protected override void Fuse(int channels)
    {
        _update.Fuse(_covariance, _c, _r, _innovations, channels);
        for (int i = 0; i < _x.Length; i++)
        {
            _x[i] += _update.Correction[i];
        }
    }

    /// <inheritdoc/>
    protected override double Mean(int index) => _x[index];

    /// <inheritdoc/>
    protected override double Variance(int index) => _covariance.Variance(index);
}
