using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// Sums the derivatives of a characteristic function at zero. Beyond its last kink a term is g exp(j w·ν) with
/// complex w, and adds g, g w and g w wᵀ. The true sums are real, so what is left of their imaginary parts
/// measures rounding error.
/// </summary>
internal sealed class TermMoments
{
    /// <summary>A variance is refused if rounding may have changed it by this share.</summary>
    private const double Tolerance = 1e-3;

    /// <floats>5e-7</floats>
    private const double Rounding = 1e-15;

    private double _total;
    private double _firstSum;
    private double _secondSum;
    private double _firstSquares;
    private double _products;
    private double _secondSquares;
    private double _firstLeft;
    private double _secondLeft;
    private double _firstBulk;
    private double _secondBulk;

    /// <summary>One over φ(0).</summary>
    public double Scale { get; private set; }

    public double FirstMean { get; private set; }

    public double SecondMean { get; private set; }

    public double FirstVariance { get; private set; }

    public double Covariance { get; private set; }

    public double SecondVariance { get; private set; }

    /// <summary>
    /// False if the second variance is only an upper bound, as when a far reading has moved the first coordinate alone.
    /// </summary>
    public bool IsExact { get; private set; }

    public void Clear() =>
        _total =
            _firstSum =
            _secondSum =
            _firstSquares =
            _products =
            _secondSquares =
            _firstLeft =
            _secondLeft =
            _firstBulk =
            _secondBulk =
                0;

    public void Add(double re, double im, double firstRe, double firstIm, double secondRe, double secondIm)
    {
        double oneRe = (re * firstRe) - (im * firstIm),
            oneIm = (re * firstIm) + (im * firstRe);
        double twoRe = (re * secondRe) - (im * secondIm),
            twoIm = (re * secondIm) + (im * secondRe);
        double size = PortableMath.Abs(re) + PortableMath.Abs(im);
        _total += re;
        _firstSum += oneRe;
        _secondSum += twoRe;
        _firstSquares += (oneRe * firstRe) - (oneIm * firstIm);
        _products += (oneRe * secondRe) - (oneIm * secondIm);
        _secondSquares += (twoRe * secondRe) - (twoIm * secondIm);
        _firstLeft += (oneRe * firstIm) + (oneIm * firstRe);
        _secondLeft += (twoRe * secondIm) + (twoIm * secondRe);
        _firstBulk += size * ((firstRe * firstRe) + (firstIm * firstIm));
        _secondBulk += size * ((secondRe * secondRe) + (secondIm * secondIm));
    }

    /// <summary>False if not even the first variance can be trusted.</summary>
    public bool TryFinish()
    {
        if (!(-_total < 0))
        {
            return false;
        }

        Scale = 1 / _total;
        FirstMean = _firstSum * Scale;
        SecondMean = _secondSum * Scale;
        FirstVariance = (_firstSquares * Scale) - (FirstMean * FirstMean);
        Covariance = (_products * Scale) - (FirstMean * SecondMean);
        SecondVariance = (_secondSquares * Scale) - (SecondMean * SecondMean);
        double firstError = ErrorOf(_firstLeft, _firstBulk),
            secondError = ErrorOf(_secondLeft, _secondBulk);
        IsExact =
            secondError - (Tolerance * SecondVariance) <= 0
            && (Covariance * Covariance) - ((1 + Tolerance) * FirstVariance * SecondVariance) <= 0;
        if (
            !(
                firstError - (Tolerance * FirstVariance) < 0
                && FirstVariance + PortableMath.Abs(SecondVariance) + secondError < Coasting.LargestSize
            )
        )
        {
            return false;
        }

        if (!IsExact)
        {
            double least = Covariance * (Covariance / FirstVariance);
            SecondVariance = (SecondVariance < least ? least : SecondVariance) + secondError;
        }

        return true;
    }

    private double ErrorOf(double left, double bulk) => (PortableMath.Abs(left) + (Rounding * bulk)) * Scale;
}
