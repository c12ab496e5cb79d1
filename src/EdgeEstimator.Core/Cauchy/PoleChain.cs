using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// The density of one state. Its transform F(x) = E[1 / (x - state)] has a pole below the real line for each reading,
/// and is kept in Newton's form, F = (c₁ + (c₂ + ...) / (x - λ₂)) / (x - λ₁), newest pole first. Unlike a sum of simple
/// poles, this form never divides by the distance between two of them, so repeated readings do no harm.
/// </summary>
internal sealed class PoleChain : CauchyDensity
{
    private readonly CauchySystem _system;
    private readonly double _noise;

    /// <summary>The unit of length here, which keeps long products of distances in range.</summary>
    private readonly double _unit;

    // λ = place - j width
    private readonly double[] _places;
    private readonly double[] _widths;
    private double[] _real;
    private double[] _imaginary;
    private double[] _nextReal;
    private double[] _nextImaginary;
    private int _count;
    private double _variance;

    public PoleChain(CauchySystem system, int terms)
        : base(1)
    {
        _system = system;
        for (int i = 0; i < system.Noise.Length; i++)
        {
            _noise += PortableMath.Abs(system.Noise[i]);
        }

        _unit = _noise + PortableMath.Abs(system.SensorScales[0] / system.C[0]);
        _places = new double[terms + 1];
        _widths = new double[terms + 1];
        _real = new double[terms + 1];
        _imaginary = new double[terms + 1];
        _nextReal = new double[terms + 1];
        _nextImaginary = new double[terms + 1];
    }

    public override double Variance(int state) => _variance;

    public override void Start()
    {
        _count = 1;
        _real[0] = 1;
        _places[0] = _imaginary[0] = 0;
        _widths[0] = _system.InitialScales[0] / _unit;
        _variance = double.NaN;
    }

    public override void Predict()
    {
        // A negative A mirrors the density, which conjugates the coefficients.
        double a = _system.A[0],
            stretch = PortableMath.Abs(a),
            mirror = a < 0 ? -1 : 1,
            noise = _noise / _unit,
            power = 1;
        for (int k = 0; k < _count; k++)
        {
            _places[k] *= a;
            _widths[k] = (stretch * _widths[k]) + noise;
            _real[k] *= power;
            _imaginary[k] *= power * mirror;
            power *= a;
        }

        _variance = _noise <= 0 ? a * a * _variance : double.NaN;
    }

    public override bool TryFuse(int channel, double innovation)
    {
        double gain = _system.C[channel] * _unit,
            place = innovation / gain,
            width = PortableMath.Abs(_system.SensorScales[channel] / gain);

        // Old terms grow without bound on an unstable plant, long after they have lost their say, so they go first.
        while (!TryFuseAt(place, width))
        {
            if (_count == 1)
            {
                return false;
            }

            _count -= (_count + 3) / 4;
        }

        return true;
    }

    /// <summary>False, with nothing changed, if overflow or rounding has spoilt the result.</summary>
    private bool TryFuseAt(double place, double width)
    {
        double[] places = _places,
            widths = _widths,
            real = _nextReal,
            imaginary = _nextImaginary;

        // Horner's rule at place + j width. Its partial results are the next coefficients, each one pole further down.
        double re = 0,
            im = 0;
        for (int k = _count - 1; k >= 0; k--)
        {
            double across = place - places[k],
                up = width + widths[k],
                topRe = _real[k] + re,
                topIm = _imaginary[k] + im;
            double inverse = 1 / ((across * across) + (up * up));
            real[k + 1] = re = ((topRe * across) + (topIm * up)) * inverse;
            imaginary[k + 1] = im = ((topIm * across) - (topRe * up)) * inverse;
        }

        // The likelihood of the reading is -Im F / width.
        double scale = PortableMath.Divide(width, im),
            offset = re * scale,
            variance = -scale - (width * width) - (offset * offset);
        if (!(-variance < 0 && variance < double.MaxValue))
        {
            return false;
        }

        double mean = place + offset;
        _count += _count + 1 < places.Length ? 1 : 0;
        for (int k = _count - 1; k > 0; k--)
        {
            places[k] = places[k - 1] - mean;
            widths[k] = widths[k - 1];
            real[k] *= scale;
            imaginary[k] *= scale;
        }

        places[0] = -offset;
        widths[0] = width;
        real[0] = 1;
        imaginary[0] = 0;
        _nextReal = _real;
        _nextImaginary = _imaginary;
        _real = real;
        _imaginary = imaginary;
        Centre[0] += mean * _unit;
        _variance = variance * _unit * _unit;
        return true;
    }
}
