using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Nonlinear;

/// <summary>
/// The decisions of the current output observer: what to fuse, when it has diverged, and when to start again. The
/// arithmetic is in <see cref="CurrentOutputObserver"/> or in emitted code, whose constructors end with a reset.
/// </summary>
public abstract class NonlinearObserver : Estimator
{
    // Squared innovations, in deviations. An observer that keeps being surprised is lost, and one this
    // wrong may be so already.
    private const double Surprising = 100;
    private const double Absurd = 1e4;
    private const int SurprisesToHide = 5;
    private const int SurprisesToRestart = 10;

    private readonly double _gateSquared;
    private readonly double[] _inputs;
    private readonly double[]? _predictions;
    private int _coasted;
    private int _surprises;
    private bool _advances;
    private bool _lost;
    private bool _hidden;

    /// <summary>Creates an observer.</summary>
    /// <param name="info">The names and sizes.</param>
    /// <param name="reportsPrediction">True to report the state as predicted before each sample.</param>
    /// <param name="gate">
    /// Samples further off than this many deviations are rejected as false; 0 to trust the sensor.
    /// </param>
    protected NonlinearObserver(ModelInfo info, bool reportsPrediction, double gate)
        : base(info)
    {
        _gateSquared = gate * gate;
        _inputs = new double[info.InputCount];
        _predictions = reportsPrediction ? new double[2 * info.StateCount] : null;
    }

    /// <inheritdoc/>
    public sealed override bool IsStale => _coasted > Info.StaleAfter;

    /// <summary>True while the observer has diverged. Every state and deviation is then NaN.</summary>
    public sealed override bool HasFault => _hidden;

    /// <inheritdoc/>
    public sealed override double State(int index) =>
        _hidden || !IsState(index) ? double.NaN
        : _predictions == null ? Mean(index)
        : _predictions[2 * index];

    /// <inheritdoc/>
    public sealed override double Deviation(int index) =>
        _hidden || !IsState(index)
            ? double.NaN
            : PortableMath.Sqrt(_predictions == null ? Variance(index) : _predictions[(2 * index) + 1]);

    /// <inheritdoc/>
    public sealed override SampleStatus Update(double[] readings, double[]? inputs)
    {
        RequireSample(readings, inputs);
        _lost |= _advances && !_lost && !(Predict(_inputs) < ReadingScreen.Limit * ReadingScreen.Limit);
        _advances = true;
        KeepPrediction();
        int channels = 0,
            count = 0;
        for (int j = 0; j < Info.ChannelCount; j++)
        {
            if (Info.Screen.Accepts(readings[j]))
            {
                channels |= 1 << j;
                count++;
            }
        }

        SampleStatus status = channels == 0 ? SampleStatus.Missing : Judge(readings, channels, count);

        // A reading corrects the current estimate, but one surprise from a trusted sensor is enough to show that the
        // prediction was wrong.
        _hidden =
            _lost
            || status == SampleStatus.Reset
            || _surprises >= (_predictions != null && _gateSquared <= 0 ? 1 : SurprisesToHide);
        _coasted = Coasting.After(_coasted, status == SampleStatus.Ok || status == SampleStatus.Reset);
        Matrices.HoldInputs(inputs, _inputs);
        return status;
    }

    /// <inheritdoc/>
    public sealed override void Reset()
    {
        Start(1);
        KeepPrediction();
        Matrices.Fill(_inputs, 0);
        _coasted = Coasting.Forever;
        _surprises = 0;
        _advances = _lost = _hidden = false;
    }

    /// <summary>Goes back to the initial state, with its covariance multiplied by a factor.</summary>
    protected abstract void Start(double inflation);

    /// <summary>
    /// Advances one period. Returns the sum of the squared states and of the covariance's diagonal factor.
    /// </summary>
    protected abstract double Predict(double[] inputs);

    /// <summary>
    /// Linearises the sensor. Returns the sum of innovation² / variance over the channels whose bits are set.
    /// </summary>
    protected abstract double Assess(double[] readings, int channels);

    /// <summary>Fuses the channels last assessed.</summary>
    protected abstract void Fuse(int channels);

    /// <summary>The present estimate of a state.</summary>
    protected abstract double Mean(int index);

    /// <summary>The variance of that estimate.</summary>
    protected abstract double Variance(int index);

    private SampleStatus Judge(double[] readings, int channels, int count)
    {
        double surprise = _lost ? 0 : Assess(readings, channels);
        bool trusts = _gateSquared <= 0,
            fuses = surprise < (trusts ? Absurd : count * _gateSquared);

        // With a gate, a lone far reading is the sensor's doing and says nothing against the estimate.
        _surprises =
            fuses && (!trusts || surprise < Surprising) ? 0 : _surprises + (trusts && !fuses ? SurprisesToHide : 1);
        if (_lost || _surprises >= SurprisesToRestart)
        {
            return Restart(readings, channels);
        }

        if (!fuses)
        {
            return SampleStatus.Rejected;
        }

        Fuse(channels);
        return SampleStatus.Ok;
    }

    /// <summary>
    /// The plant may be far from its initial state by now, so the covariance widens until the reading is plausible.
    /// </summary>
    private SampleStatus Restart(double[] readings, int channels)
    {
        Start(1);
        Start(1 + Assess(readings, channels));
        _surprises = 0;
        _lost = !(Assess(readings, channels) < Absurd);
        if (_lost)
        {
            return SampleStatus.Rejected;
        }

        Fuse(channels);
        return SampleStatus.Reset;
    }

    private void KeepPrediction()
    {
        for (int i = 0; _predictions != null && 2 * i < _predictions.Length; i++)
        {
            _predictions[2 * i] = Mean(i);
            _predictions[(2 * i) + 1] = Variance(i);
        }
    }
}
