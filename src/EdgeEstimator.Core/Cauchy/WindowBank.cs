using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// The density of two states. Terms multiply with each reading, so a new window starts at every one, from the moments
/// that the oldest window gives. A window moves to a larger table as it ages, and ends when there is none.
/// A new window has the right moments but far too sharp a peak, which does no harm only if the plant is soon forgotten.
/// Otherwise the first window, which is exact, is the only one, and a sum of Gaussians carries on from it.
/// </summary>
internal sealed class WindowBank : CauchyDensity
{
    public const int LongestWindow = 10;

    private static readonly double[] Identity = { 1, 0, 0, 1 };

    private readonly CauchySystem _system;

    /// <summary>Table k has room for k readings. The last reading of a window needs no table.</summary>
    private readonly TermTable[] _tables;
    private readonly TermUpdate _update;
    private readonly UnseenNoise _unseen;
    private readonly GaussianSum? _sum;
    private readonly double[] _noises;

    /// <summary>From the tables' coordinates to the present state.</summary>
    private readonly double[] _toState = new double[4];
    private readonly double[] _view = new double[4];
    private readonly double[] _map = new double[4];

    // The moments, in the tables' coordinates.
    private double _firstMean;
    private double _secondMean;
    private double _firstVariance;
    private double _covariance;
    private double _secondVariance;

    public WindowBank(CauchySystem system, int window)
        : base(2)
    {
        int columns = system.Noise.Length / 2,
            mostNoises = 2 + ((window - 1) * columns);
        _system = system;
        _tables = new TermTable[window];
        _tables[0] = new TermTable(1, 0);
        for (int age = 1; age < window; age++)
        {
            _tables[age] = new TermTable((int)TermsAfter(age, columns), 2 + ((age - 1) * (columns + 1)));
        }

        _update = new TermUpdate(_tables[window - 1].Stride + mostNoises, _tables[window - 1].Capacity);
        _unseen = new UnseenNoise(mostNoises);
        _sum = PlantMemory.Outlasts(system, window) ? new GaussianSum() : null;
        _noises = new double[2 * mostNoises];
    }

    /// <summary>A reading adds a term on every line, and each noise adds a line through every term.</summary>
    public static double TermsAfter(int readings, int noiseColumns)
    {
        double terms = 3,
            lines = 3;
        for (int age = 1; age < readings; age++)
        {
            lines += noiseColumns * terms;
            terms += lines++;
        }

        return terms;
    }

    public override double Variance(int state)
    {
        double first = _toState[2 * state],
            second = _toState[(2 * state) + 1];
        double variance =
            (first * first * _firstVariance) + (2 * first * second * _covariance) + (second * second * _secondVariance);
        return _unseen.Touches(state) ? double.NaN
            : variance < 0 ? 0
            : variance;
    }

    public override void Start()
    {
        for (int age = 1; age < _tables.Length; age++)
        {
            _tables[age].TermCount = 0;
        }

        _tables[0].SetPoint(0, 0);
        _sum?.Start();
        _firstVariance = _covariance = _secondVariance = 0;
        Matrices.Copy(Identity, _toState);
        _unseen.Clear();
        _unseen.Add(_system.InitialScales[0], 0);
        _unseen.Add(0, _system.InitialScales[1]);
    }

    public override void Predict()
    {
        Multiply(_system.A, _toState, _map);
        Matrices.Copy(_map, _toState);
        _unseen.Transform(_system.A);
        for (int at = 0; at < _system.Noise.Length; at += 2)
        {
            _unseen.Add(_system.Noise[at], _system.Noise[at + 1]);
        }
    }

    public override bool TryFuse(int channel, double innovation)
    {
        // The new coordinates are the reading's signal and what lies square to it.
        double[] view = _view,
            toState = _toState;
        double scale = _system.SensorScales[channel];
        view[0] = view[3] = _system.C[2 * channel];
        view[1] = _system.C[(2 * channel) + 1];
        view[2] = -view[1];
        Multiply(view, toState, _map);
        int noiseCount = _unseen.TakeSeen(view, _noises);
        bool hasSum = _sum != null && _sum.TryRun(_map, _noises, noiseCount, innovation, scale);
        if (hasSum)
        {
            Part whole = _sum!.Whole;
            Keep(whole.FirstMean, whole.SecondMean, whole.First, whole.Covariance, whole.Second);
        }

        if (!TryAgeWindows(noiseCount, innovation, scale) && !hasSum)
        {
            return false;
        }

        if (_sum == null && _tables[1].TermCount == 0)
        {
            StartWindow(innovation, scale);
        }

        _sum?.Shift(-_firstMean, -_secondMean);
        for (int age = 1; age < _tables.Length; age++)
        {
            _tables[age].Shift(-_firstMean, -_secondMean);
        }

        double length = Matrices.Dot(view, 0, view, 0, 2);
        toState[0] = toState[3] = view[0] / length;
        toState[2] = view[1] / length;
        toState[1] = -toState[2];
        Centre[0] += (toState[0] * _firstMean) + (toState[1] * _secondMean);
        Centre[1] += (toState[2] * _firstMean) + (toState[3] * _secondMean);
        return true;
    }

    private static void Multiply(double[] left, double[] right, double[] product)
    {
        for (int at = 0; at < 4; at++)
        {
            product[at] = (left[at & 2] * right[at & 1]) + (left[(at & 2) + 1] * right[2 + (at & 1)]);
        }
    }

    private void Keep(
        double firstMean,
        double secondMean,
        double firstVariance,
        double covariance,
        double secondVariance
    )
    {
        _firstMean = firstMean;
        _secondMean = secondMean;
        _firstVariance = firstVariance;
        _covariance = covariance;
        _secondVariance = secondVariance;
    }

    /// <summary>
    /// Updates each window, and keeps the moments of the oldest one that rounding has not spoilt, or else
    /// the youngest usable.
    /// </summary>
    private bool TryAgeWindows(int noiseCount, double reading, double scale)
    {
        bool found = false,
            exact = false;
        for (int age = _tables.Length - 1; age >= 0; age--)
        {
            TermTable source = _tables[age];
            if (source.TermCount == 0)
            {
                continue;
            }

            TermTable? target = NextTable(age, noiseCount);
            if (
                (target != null || !exact)
                && _update.TryRun(source, _map, _noises, noiseCount, reading, scale, target)
                && !exact
            )
            {
                TermMoments moments = _update.Moments;
                Keep(
                    moments.FirstMean,
                    moments.SecondMean,
                    moments.FirstVariance,
                    moments.Covariance,
                    moments.SecondVariance
                );
                found = true;
                exact = moments.IsExact;
            }

            source.TermCount = 0;
        }

        return found;
    }

    /// <summary>
    /// The next free table with room. After missing samples there is more noise, so a window may skip some.
    /// </summary>
    private TermTable? NextTable(int age, int noiseCount)
    {
        for (int next = age + 1; next < _tables.Length && _tables[next].TermCount == 0; next++)
        {
            if (TermUpdate.Fits(_tables[age], noiseCount, _tables[next]))
            {
                return _tables[next];
            }
        }

        return null;
    }

    /// <summary>
    /// Finds a centre and two noises that, after this one reading, give exactly the kept mean and covariance.
    /// </summary>
    private void StartWindow(double reading, double scale)
    {
        double miss = (reading - _firstMean) / scale,
            spread = 1 + (miss * miss);
        double width = _firstVariance / (spread * scale),
            lean = _covariance / (spread * scale);
        double rest = _secondVariance - (_covariance * (_covariance / _firstVariance));
        double fork = rest < 1e-12 * _secondVariance ? 0 : PortableMath.Sqrt(rest * width / (spread * (width + scale)));
        _noises[0] = _noises[2] = 0.5 * width;
        _noises[1] = 0.5 * (lean + fork);
        _noises[3] = 0.5 * (lean - fork);
        _tables[0].SetPoint(_firstMean - (miss * width), _secondMean - (miss * lean));
        _update.TryRun(_tables[0], Identity, _noises, 2, reading, scale, _tables[1]);
        _tables[0].TermCount = 0;
    }
}
