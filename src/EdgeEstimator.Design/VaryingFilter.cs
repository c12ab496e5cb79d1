using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design;

/// <summary>
/// <c>kalman</c>, <c>scoo</c> or <c>robust</c> with matrices that may change between samples. Give each row by row in
/// one array, or null to keep it. Nothing allocates, and a call that throws changes nothing.
/// </summary>
/// <remarks>
/// It keeps to the core's rules and is checked on nanoCLR, but it is made from a model, which an ESP32 cannot read.
/// </remarks>
public sealed class VaryingFilter : Estimator
{
    private const double Rounding = 1e-9;

    private readonly LinearSystem _original;
    private readonly LinearSystem _system;
    private readonly RandomSensor? _sensor;
    private readonly LinearFilter _filter;
    private readonly RestartGuide? _guide;
    private readonly double[] _scratch;
    private bool _hasNewMatrices;

    /// <param name="system">The model's numbers, which stay as they are.</param>
    /// <param name="sensor">For scoo, what its mean and random parts of C are made from.</param>
    internal VaryingFilter(LinearSystem system, RandomSensor? sensor)
        : base(system.Info)
    {
        _original = system;
        _system = system.CopyWithoutTable();
        _sensor = sensor;
        if (sensor != null)
        {
            _system.CNoise = new double[sensor.PartCount * system.C.Length];
            sensor.Write(_system.C, _system.CNoise);
        }

        _guide = system.Gate == 0 ? null : new RestartGuide(_system);
        _guide?.Refresh();
        _filter = new LinearFilter(_system);
        int largest = Info.StateCount < Info.ChannelCount ? Info.ChannelCount : Info.StateCount;
        _scratch = new double[largest * largest];
    }

    /// <inheritdoc />
    public override bool IsStale => _filter.IsStale;

    /// <summary>Sets the matrices that lead from the last sample to the next, and onwards.</summary>
    /// <exception cref="ArgumentException">
    /// A matrix has the wrong size or is not finite, or q is no covariance.
    /// </exception>
    public void SetPlant(double[]? a, double[]? b, double[]? q)
    {
        int n = Info.StateCount;
        Check(a, n * n, 'a');
        Check(b, n * Info.InputCount, 'b');
        Check(q, n * n, 'q');
        CheckCovariance(q, n, mayBeZero: true);
        Place(a, n, _system.A, _system.StateCount);
        Place(b, Info.InputCount, _system.B, Info.InputCount);
        Place(q, n, _system.Q, _system.StateCount);
        _hasNewMatrices = true;
    }

    /// <summary>Sets the matrices of the next sample, and onwards.</summary>
    /// <exception cref="ArgumentException">The same; for robust a variance must be above zero.</exception>
    public void SetSensor(double[]? c, double[]? r)
    {
        int m = Info.ChannelCount;
        Check(c, m * Info.StateCount, 'c');
        Check(r, m * m, 'r');
        CheckCovariance(r, m, mayBeZero: _system.Gate == 0);
        Place(c, Info.StateCount, _sensor == null ? _system.C : _sensor.C, _system.StateCount);
        Place(r, m, _system.R, m);
        _hasNewMatrices = true;
    }

    /// <summary>
    /// Sets scoo's chance that a reading holds the signal: one for all channels, which then fail
    /// together, or one for each.
    /// </summary>
    /// <exception cref="ArgumentException">The count is wrong, or a chance is not from 0 to 1.</exception>
    /// <exception cref="InvalidOperationException">
    /// The estimator is not scoo, or its model has no x0 or has a wrap.
    /// </exception>
    public void SetSuccess(double[] success)
    {
        if (_sensor == null)
        {
            RefuseSuccess();
            return;
        }

        _sensor.SetSuccess(success);
        _hasNewMatrices = true;
    }

    /// <inheritdoc />
    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        RequireSample(readings, inputs);

        // Several matrices are often set for one sample, and what follows from them is worked out once.
        if (_hasNewMatrices)
        {
            _hasNewMatrices = false;
            _sensor?.Write(_system.C, _system.CNoise);
            _guide?.Refresh();
            _filter.TakeNewMatrices();
        }

        return _filter.Update(readings, inputs);
    }

    /// <inheritdoc />
    public override double State(int index) => _filter.State(index);

    /// <inheritdoc />
    public override double Deviation(int index) => _filter.Deviation(index);

    /// <summary>Forgets every sample, and goes back to the model's matrices.</summary>
    public override void Reset()
    {
        Matrices.Copy(_original.A, _system.A);
        Matrices.Copy(_original.B, _system.B);
        Matrices.Copy(_original.Q, _system.Q);
        Matrices.Copy(_original.C, _system.C);
        Matrices.Copy(_original.R, _system.R);
        _sensor?.Reset();
        _hasNewMatrices = true;
        _filter.Reset();
    }

    /// <summary>The matrix is named by a letter, because loading a string allocates on nanoFramework.</summary>
    private static void Check(double[]? values, int length, char name)
    {
        if (values != null && !Arguments.AreFinite(values, length))
        {
            RefuseMatrix(name, length);
        }
    }

    /// <summary>Eliminates one row after another. What is left of a covariance is one too, but for rounding.</summary>
    private void CheckCovariance(double[]? covariance, int size, bool mayBeZero)
    {
        for (int i = 0; covariance != null && i < size; i++)
        {
            double variance = covariance[i * (size + 1)],
                rest = variance;
            bool fits = mayBeZero || 0 < variance;
            for (int j = 0; j < i; j++)
            {
                double entry = covariance[(i * size) + j],
                    slack = Rounding * variance * covariance[j * (size + 1)],
                    asymmetry = entry - covariance[(j * size) + i],
                    pivot = _scratch[j * (size + 1)];
                for (int k = 0; k < j; k++)
                {
                    entry -= _scratch[(i * size) + k] * _scratch[(j * size) + k] * _scratch[k * (size + 1)];
                }

                fits &= asymmetry * asymmetry <= slack && (pivot != 0 || entry * entry <= slack);
                _scratch[(i * size) + j] = pivot == 0 ? 0 : entry / pivot;
                rest -= _scratch[(i * size) + j] * entry;
            }

            _scratch[i * (size + 1)] = rest <= Rounding * variance ? 0 : rest;
            if (!fits || variance < 0 || rest < -Rounding * variance)
            {
                RefuseCovariance();
            }
        }
    }

    private static void RefuseSuccess() =>
        throw new InvalidOperationException(
            "Only scoo takes a chance of success, and it needs x0 and P0, and no wrap."
        );

    private static void RefuseMatrix(char name, int length) =>
        throw new ArgumentException(name.ToString() + " must hold " + length.ToString() + " finite numbers.");

    private static void RefuseCovariance() =>
        throw new ArgumentException(
            "q and r must be symmetric, with no variance below zero and no correlation beyond 1. For robust, r's variances must be above zero."
        );

    /// <summary>
    /// Writes the top left corner, since a sensor's drifts are further states that the caller does not see.
    /// </summary>
    private static void Place(double[]? values, int width, double[] target, int targetWidth)
    {
        for (int at = 0; values != null && at < values.Length; at++)
        {
            target[(at / width * targetWidth) + (at % width)] = values[at];
        }
    }
}
