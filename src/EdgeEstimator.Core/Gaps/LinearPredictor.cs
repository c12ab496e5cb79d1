using EdgeEstimator.Linear;

namespace EdgeEstimator.Gaps;

/// <summary>
/// Continues one channel from its last readings. Burg's method keeps every reflection coefficient inside (-1, 1), and
/// the predictor runs as a lattice on those coefficients, so it is stable whatever the readings and the rounding.
/// </summary>
internal sealed class LinearPredictor
{
    /// <summary>With fewer readings there is no pattern to continue.</summary>
    public const int LeastReadings = 16;

    /// <floats>0.999999</floats>
    private const double LargestReflection = 1 - 1e-9;

    private readonly double _correlation;
    private readonly double[] _ring;
    private readonly double[] _forward;
    private readonly double[] _backward;
    private readonly double[] _reflections;
    private readonly double[] _lattice;
    private int _next;
    private int _count;
    private int _sinceFit;
    private int _gap;
    private double _mean;

    public LinearPredictor(int window, int largestOrder, double correlation)
    {
        _correlation = correlation;
        _ring = new double[window];
        _forward = new double[window];
        _backward = new double[window];
        _reflections = new double[largestOrder];
        _lattice = new double[largestOrder + 1];
    }

    /// <summary>The order of the last fit, or 0 if there was none.</summary>
    public int Order { get; private set; }

    public void Reset() => _next = _count = _sinceFit = _gap = Order = 0;

    public void Add(double reading)
    {
        // After so long a gap the ring holds more guesses than a fit can bear.
        if (2 * _gap > _count)
        {
            Reset();
        }

        _gap = 0;
        _sinceFit = Coasting.After(_sinceFit, false);
        Push(reading);
    }

    /// <summary>The reading that is due now, or NaN if too few have come.</summary>
    public double Predict()
    {
        if (_count < LeastReadings)
        {
            // Holding the last reading keeps the ring evenly spaced.
            if (_count > 0 && _gap < 2)
            {
                Push(Recent(0));
            }
            else
            {
                Reset();
            }

            _gap = _count == 0 || _count == LeastReadings ? 0 : _gap + 1;
            return double.NaN;
        }

        if (_gap == 0)
        {
            // Scattered single losses would otherwise each pay for a fit.
            if (Order == 0 || _sinceFit > _count / 8)
            {
                Fit();
            }

            LoadLattice();
        }

        double error = 0;
        for (int stage = Order - 1; stage >= 0; stage--)
        {
            error -= _reflections[stage] * _lattice[stage];
            _lattice[stage + 1] = _lattice[stage] + (_reflections[stage] * error);
        }

        _lattice[0] = error;
        _gap += _gap < _ring.Length ? 1 : 0;
        Push(_mean + error);
        return _mean + error;
    }

    private void Push(double value)
    {
        _ring[_next] = value;
        _next = _next + 1 == _ring.Length ? 0 : _next + 1;
        _count += _count < _ring.Length ? 1 : 0;
    }

    private double Recent(int age) => _ring[age < _next ? _next - 1 - age : _next - 1 - age + _ring.Length];

    private void Fit()
    {
        double[] forward = _forward,
            backward = _backward;
        int count = _count;
        double sum = 0;
        for (int i = 0; i < count; i++)
        {
            sum += forward[i] = Recent(count - 1 - i);
        }

        _mean = sum / count;
        for (int i = 0; i < count; i++)
        {
            backward[i] = forward[i] -= _mean;
        }

        Order = ChooseOrder();
        _sinceFit = 0;
        for (int stage = 0; stage < Order; stage++)
        {
            // k = -2 Σ f b / Σ (f² + b²), with b a sample behind f.
            int length = count - stage - 1;
            double power =
                Matrices.Dot(forward, stage + 1, forward, stage + 1, length)
                + Matrices.Dot(backward, 0, backward, 0, length);
            double k = FactoredCovariance.Divide(-2 * Matrices.Dot(forward, stage + 1, backward, 0, length), power);
            _reflections[stage] = k =
                k < -LargestReflection ? -LargestReflection
                : k < LargestReflection ? k
                : LargestReflection;
            for (int i = 0; i < length; i++)
            {
                double f = forward[stage + 1 + i];
                forward[stage + 1 + i] = f + (k * backward[i]);
                backward[i] += k * f;
            }
        }
    }

    /// <summary>
    /// Khan, Fekri and Gu's rule: 2m + 1, for the first lag m whose autocorrelation is below the threshold.
    /// </summary>
    private int ChooseOrder()
    {
        int most = (_count - 1) / 2 < _reflections.Length ? (_count - 1) / 2 : _reflections.Length;
        double threshold = _correlation * Matrices.Dot(_forward, 0, _forward, 0, _count) / _count;
        for (int lag = 1; (2 * lag) + 1 < most; lag++)
        {
            if (Matrices.Dot(_forward, 0, _forward, lag, _count - lag) / (_count - lag) < threshold)
            {
                return (2 * lag) + 1;
            }
        }

        return most;
    }

    /// <summary>Runs the last readings through the lattice, which leaves each stage's backward error in it.</summary>
    private void LoadLattice()
    {
        Matrices.Fill(_lattice, 0);
        for (int age = Order - 1; age >= 0; age--)
        {
            double forward = Recent(age) - _mean,
                backward = forward;
            for (int stage = 0; stage < Order; stage++)
            {
                double earlier = _lattice[stage];
                _lattice[stage] = backward;
                backward = earlier + (_reflections[stage] * forward);
                forward += _reflections[stage] * earlier;
            }
        }
    }
}
