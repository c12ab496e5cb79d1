using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>
/// Writes y = Γ (C + Σ ξᵢ Cᵢ) x + v, with Γ the channels that work, as a mean plus uncorrelated random parts.
/// </summary>
internal sealed class RandomSensor
{
    private readonly double[] _statedC;
    private readonly double[] _statedSuccess;
    private readonly double[] _noise;
    private readonly double[] _success;
    private readonly Root _root;
    private readonly int _m;
    private bool _failTogether;

    /// <param name="channels">How many there are.</param>
    /// <param name="c">C.</param>
    /// <param name="noise">Its random parts, one matrix after another.</param>
    /// <param name="success">One chance for all channels, or one for each.</param>
    /// <param name="root">
    /// The square root to use, whose last bit decides whether a board that is flashed already still agrees.
    /// </param>
    public RandomSensor(int channels, double[] c, double[] noise, double[] success, Root root)
    {
        _root = root;
        _m = channels;
        _statedC = c;
        _statedSuccess = success;
        _noise = noise;
        _success = new double[channels];
        C = new double[c.Length];
        Reset();
    }

    public delegate double Root(double value);

    public double[] C { get; }

    /// <summary>
    /// How many matrices <see cref="Write"/> gives: each stated part, and each channel's failure of it and of C.
    /// </summary>
    public int PartCount => (_noise.Length / C.Length * (_m + 1)) + _m;

    public void Reset()
    {
        Matrices.Copy(_statedC, C);
        SetSuccess(_statedSuccess);
    }

    public void SetSuccess(double[] success)
    {
        bool fits = success.Length == 1 || success.Length == _m;
        for (int j = 0; fits && j < success.Length; j++)
        {
            fits = success[j] <= 1 && -success[j] <= 0;
        }

        if (!fits)
        {
            RefuseSuccess();
        }

        _failTogether = success.Length == 1;
        for (int j = 0; j < _m; j++)
        {
            _success[j] = success[_failTogether ? 0 : j];
        }
    }

    public void Write(double[] mean, double[] parts)
    {
        int size = C.Length,
            n = size / _m;
        Matrices.Fill(parts, 0);
        for (int j = 0; j < _m; j++)
        {
            double chance = _success[j],
                failure = _root(chance * (1 - chance));
            for (int at = j * n, failed = _noise.Length + (_failTogether ? 0 : j * size); at < (j + 1) * n; at++)
            {
                mean[at] = chance * C[at];
                parts[failed + at] = failure * C[at];
                for (int part = 0; part < _noise.Length; part += size)
                {
                    parts[part + at] = chance * _noise[part + at];
                    parts[failed + ((part + size) * _m) + at] = failure * _noise[part + at];
                }
            }
        }
    }

    private static void RefuseSuccess() =>
        throw new ArgumentException("success must hold one chance from 0 to 1, or one for each channel.");
}
