using EdgeEstimator.Gaps;

namespace EdgeEstimator.Design.Estimating.Gaps;

/// <summary>
/// Predicts a channel's next reading by the paper's equations 1 and 11, from the autocorrelations of its equations 15
/// and 16. Those need not be a possible signal's, so the predictor can be unstable.
/// </summary>
internal sealed class NormalEquations(int window, int largestOrder, double correlation)
{
    private readonly double[] _ring = new double[window];

    /// <summary>For each lag, the sum of the window's products. They are kept up only during an outage.</summary>
    private readonly double[] _products = new double[largestOrder + 1];
    private readonly double[] _covariances = new double[largestOrder + 1];
    private readonly double[] _weights = new double[largestOrder + 1];
    private int _next,
        _count;
    private double _origin,
        _sum;
    private bool _hasSums;

    public void Reset()
    {
        _next = _count = 0;
        _hasSums = false;
    }

    /// <summary>
    /// Takes a real or a predicted reading. With neither, the window starts again, since it must be evenly spaced.
    /// </summary>
    public void Add(double reading, bool isReal)
    {
        if (!ReadingScreen.IsSane(reading))
        {
            Reset();
            return;
        }

        _hasSums &= !isReal;
        if (_hasSums && _count == _ring.Length)
        {
            Count(_count - 1, -1, -1);
        }

        _ring[_next] = reading;
        _next = (_next + 1) % _ring.Length;
        _count += _count < _ring.Length ? 1 : 0;
        if (_hasSums)
        {
            Count(0, 1, 1);
        }
    }

    /// <summary>NaN if too few readings have come.</summary>
    public double Predict()
    {
        if (_count < LinearPredictor.LeastReadings)
        {
            return double.NaN;
        }

        if (!_hasSums)
        {
            SumAfresh();
        }

        int order = Solve(WorkOutCovariances());
        double prediction = order == 0 ? _origin + Recent(0) : 0;
        for (int lag = 1; lag <= order; lag++)
        {
            prediction += _weights[lag] * (_origin + Recent(lag - 1));
        }

        return prediction;
    }

    /// <summary>From the origin, so that a far one costs the sums no digits.</summary>
    private double Recent(int age) => _ring[(_next - 1 - age + _ring.Length) % _ring.Length] - _origin;

    private void SumAfresh()
    {
        _origin = _ring[(_next - 1 + _ring.Length) % _ring.Length];
        _sum = 0;
        EdgeEstimator.Linear.Matrices.Fill(_products, 0);
        for (int age = 0; age < _count; age++)
        {
            Count(age, 1, 1);
        }

        _hasSums = true;
    }

    /// <summary>
    /// Adds or takes away one reading's products with those that are older, or with those that are newer.
    /// </summary>
    private void Count(int age, int toward, int sign)
    {
        double value = sign * Recent(age);
        _sum += value;
        for (int lag = 0; lag < _products.Length && age >= 0 && age < _count; lag++, age += toward)
        {
            _products[lag] += value * Recent(age);
        }
    }

    /// <summary>
    /// Gives the order by the paper's second algorithm: 2m + 1, for the first lag m that correlates too little.
    /// </summary>
    private int WorkOutCovariances()
    {
        int order = (_count - 1) / 2 < _weights.Length - 1 ? (_count - 1) / 2 : _weights.Length - 1;
        double mean = _sum / _count,
            ends = 0;
        for (int lag = 0; lag <= order; lag++)
        {
            _covariances[lag] = ((_products[lag] - (mean * ((2 * _sum) - ends))) / (_count - lag)) + (mean * mean);
            ends += Recent(lag) + Recent(_count - 1 - lag);
            order = (2 * lag) + 1 < order && _covariances[lag] < correlation * _covariances[0] ? (2 * lag) + 1 : order;
        }

        return order;
    }

    /// <summary>
    /// Levinson and Durbin's recursion. It gives the order that it reached, which is less if the
    /// equations are singular.
    /// </summary>
    private int Solve(int order)
    {
        double error = _covariances[0];
        for (int stage = 1; stage <= order; stage++)
        {
            if (error == 0)
            {
                return stage - 1;
            }

            double miss = _covariances[stage];
            for (int lag = 1; lag < stage; lag++)
            {
                miss -= _weights[lag] * _covariances[stage - lag];
            }

            double reflection = _weights[stage] = miss / error;
            for (int low = 1, high = stage - 1; low <= high; low++, high--)
            {
                double first = _weights[low];
                _weights[low] = first - (reflection * _weights[high]);
                _weights[high] -= low == high ? 0 : reflection * first;
            }

            error *= 1 - (reflection * reflection);
        }

        return order;
    }
}
