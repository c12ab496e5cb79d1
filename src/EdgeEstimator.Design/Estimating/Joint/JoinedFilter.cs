using EdgeEstimator.Joint;
using EdgeEstimator.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Joint;

/// <summary>
/// A Kalman filter of z = (x, d, p), where d is the disturbance that is about to act. It stays in factors throughout,
/// because an unknown without a prior has a variance that would swamp every sum of covariances.
/// </summary>
internal sealed class JoinedFilter
{
    private readonly JointSystem _system;
    private readonly int _n;

    private readonly double[] _view;
    private readonly FactoredCovariance _covariance;
    private readonly SequentialUpdate _update;

    public JoinedFilter(JointSystem system)
    {
        _system = system;
        (_n, Size) = (system.StateCount, system.Info.StateCount);
        int disturbances = system.DisturbanceCount;
        double Kept(int i) => i < _n + disturbances ? system.Correlations[i - _n] : 1;
        double OfPlant(int i, int j) =>
            j < _n ? system.A[(i * _n) + j]
            : j < _n + disturbances ? system.E[(i * disturbances) + j - _n]
            : system.Psi[(i * system.ParameterCount) + j - _n - disturbances];
        Transition = Table(Size, Size, (i, j) => i < _n ? OfPlant(i, j)
            : i == j ? Kept(i)
            : 0);
        double[] noise = Blocks(system.Q, i => (1 - (Kept(i) * Kept(i))) * system.Variances[i]);
        _view = Table(system.Info.ChannelCount, Size, (i, j) => j < _n ? system.C[(i * _n) + j] : 0);
        NoiseFactors = new double[Size * Size];
        FactoredCovariance.Factor(noise, Size, NoiseFactors);
        _covariance = new FactoredCovariance(Size);
        _update = new SequentialUpdate(Size, system.Info.ChannelCount);
        Mean = new double[Size];
    }

    public int Size { get; }

    public double[] Transition { get; }

    public double[] NoiseFactors { get; }

    public double[] Mean { get; private set; }

    /// <summary>The factors of the covariance, packed.</summary>
    public double[] Factors
    {
        get
        {
            var packed = new double[Size * (Size + 1) / 2];
            _covariance.Pack(packed, 0);
            return packed;
        }
    }

    public static double[] Table(int rows, int columns, Func<int, int, double> entry) =>
        CreateMatrix.Dense(rows, columns, entry).ToRowMajorArray();

    public void Start(bool knowsState)
    {
        double[] covariance = Blocks(_system.InitialCovariance, i => _system.Variances[i]);
        for (int i = 0; i < _n && !knowsState; i++)
        {
            covariance[i * (Size + 1)] += _system.Variances[i];
        }

        Mean = [.. _system.Means];
        _covariance.Set(covariance);
    }

    public void Predict(double[] inputs)
    {
        Mean = Advance(Mean, inputs);
        _covariance.Predict(Transition, NoiseFactors);
    }

    /// <summary>What a mean becomes in one step. The unknowns fade toward their own means.</summary>
    public double[] Advance(double[] mean, double[] inputs) =>
        [
            .. Enumerable
                .Range(0, Size)
                .Select(i =>
                    Matrices.Dot(Transition, i * Size, mean, 0, Size)
                    + (
                        i < _n
                            ? Matrices.Dot(_system.B, i * inputs.Length, inputs, 0, inputs.Length)
                            : (1 - Transition[i * (Size + 1)]) * _system.Means[i]
                    )
                ),
        ];

    /// <summary>Takes in the channels whose bits are set.</summary>
    public void Fuse(double[] readings, int channels)
    {
        double[] innovations =
        [
            .. readings.Select(
                (reading, j) => (channels >> j & 1) == 0 ? 0 : reading - Matrices.Dot(_view, j * Size, Mean, 0, Size)
            ),
        ];
        _update.Fuse(_covariance, _view, _system.R, innovations, channels);
        Mean = [.. Mean.Zip(_update.Correction, (value, change) => value + change)];
    }

    private double[] Blocks(double[] ofStates, Func<int, double> ofUnknown)
    {
        double Entry(int i, int j) =>
            i < _n && j < _n ? ofStates[(i * _n) + j]
            : i == j ? ofUnknown(i)
            : 0;
        return Table(Size, Size, Entry);
    }
}
