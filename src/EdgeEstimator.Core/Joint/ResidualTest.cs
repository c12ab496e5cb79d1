namespace EdgeEstimator.Joint;

/// <summary>
/// Sums the last squared, whitened residuals. With no disturbance or parameter acting, the sum is chi-squared.
/// </summary>
internal sealed class ResidualTest
{
    private readonly double[] _squares;
    private readonly double _threshold;
    private int _next;
    private double _sum;

    public ResidualTest(int window, double threshold)
    {
        _squares = new double[window];
        _threshold = threshold;
    }

    public bool Fails => _threshold < _sum;

    public void Reset()
    {
        Linear.Matrices.Fill(_squares, 0);
        _sum = _next = 0;
    }

    public void Add(double square)
    {
        // The cap changes no verdict, and keeps a huge residual from leaving its rounding error in the running sum.
        square = square < 2 * _threshold ? square : 2 * _threshold;
        _sum += square - _squares[_next];
        _squares[_next] = square;
        _next = _next + 1 == _squares.Length ? 0 : _next + 1;
    }
}
