using System.Runtime.InteropServices;

namespace EdgeEstimator.Design.Simulation.MonteCarlo;

/// <summary>Sums one estimator's errors in one quantity. A figure with nothing behind it is NaN.</summary>
internal sealed class ErrorTally
{
    /// <summary>
    /// Errors are counted in bins that keep their exponent and eight more bits, which gives the median to 0.2%.
    /// </summary>
    private const int DroppedBits = 44;

    private readonly Dictionary<long, long> _bins = [];
    private long _samples;
    private long _estimates;
    private long _inGaps;
    private long _withDeviation;
    private long _withinTwo;
    private double _squares;
    private double _gapSquares;
    private long _returns;
    private double _returnSquares;

    public double MeanSquare => _squares / _estimates;

    /// <summary>The mean square over samples with no reading.</summary>
    public double GapMeanSquare => _gapSquares / _inGaps;

    /// <summary>The mean square by which the error changed at the first reading after the outage.</summary>
    public double ReturnMeanSquare => _returnSquares / _returns;

    /// <summary>
    /// The share of errors within two of the reported deviations: 0.954 for an honest Gaussian estimate.
    /// </summary>
    public double Coverage => (double)_withinTwo / _withDeviation;

    public double ShareWithoutEstimate => 1 - ((double)_estimates / _samples);

    public double Median => Spread().FirstOrDefault(point => point.Share >= 0.5, (Size: double.NaN, Share: 0)).Size;

    /// <summary>Sizes of error in rising order, each with the share of errors that are no larger.</summary>
    public IEnumerable<(double Size, double Share)> Spread()
    {
        long below = 0;
        foreach ((long bin, long count) in _bins.OrderBy(pair => pair.Key))
        {
            below += count;
            yield return (
                bin == 0 ? 0 : BitConverter.Int64BitsToDouble(((2 * bin) + 1) << (DroppedBits - 1)),
                (double)below / _estimates
            );
        }
    }

    public void Add(double error, double deviation, bool inGap)
    {
        _samples++;
        if (double.IsNaN(error))
        {
            return;
        }

        _estimates++;
        _squares += error * error;
        _inGaps += inGap ? 1 : 0;
        _gapSquares += inGap ? error * error : 0;
        _withDeviation += double.IsNaN(deviation) ? 0 : 1;
        _withinTwo += Math.Abs(error) <= 2 * deviation ? 1 : 0;
        CollectionsMarshal.GetValueRefOrAddDefault(
            _bins,
            BitConverter.DoubleToInt64Bits(Math.Abs(error)) >> DroppedBits,
            out _
        )++;
    }

    public void AddReturn(double jump)
    {
        _returns += double.IsNaN(jump) ? 0 : 1;
        _returnSquares += double.IsNaN(jump) ? 0 : jump * jump;
    }

    public void Add(ErrorTally other)
    {
        _returns += other._returns;
        _returnSquares += other._returnSquares;
        _samples += other._samples;
        _estimates += other._estimates;
        _inGaps += other._inGaps;
        _withDeviation += other._withDeviation;
        _withinTwo += other._withinTwo;
        _squares += other._squares;
        _gapSquares += other._gapSquares;
        foreach ((long bin, long count) in other._bins)
        {
            _bins[bin] = _bins.GetValueOrDefault(bin) + count;
        }
    }
}
