using EdgeEstimator.Design.Estimating;

namespace EdgeEstimator.Design;

/// <summary>
/// An estimator for readings that come when they come, which can also look ahead and show its workings.
/// No member allocates. Use an instance from one thread at a time.
/// </summary>
public sealed class Tracker
{
    private readonly Runner _runner;
    private readonly double[] _readings;
    private double _secondsUnbelieved;

    /// <summary>Creates a tracker that has seen no sample yet.</summary>
    public Tracker(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        _runner = model.Start();
        _readings = new double[model.Info.ChannelCount];
        Reset();
    }

    /// <summary>The model's names, sizes and period.</summary>
    public ModelInfo Info => _runner.Estimator.Info;

    /// <inheritdoc cref="Estimator.IsStale" />
    public bool IsStale =>
        _runner.CountsRows
            ? _secondsUnbelieved > (Info.StaleAfter + 1e-6) * Info.PeriodMicroseconds / 1e6
            : _runner.Estimator.IsStale;

    /// <inheritdoc cref="Estimator.HasFault" />
    public bool HasFault => _runner.Estimator.HasFault;

    /// <summary>Takes in a reading of the first channel, or NaN if there is none.</summary>
    /// <param name="reading">In the model's unit.</param>
    /// <param name="elapsed">
    /// The time since the sample before. A model of discrete steps rounds it to whole periods, and to at least one.
    /// </param>
    public SampleStatus Update(double reading, TimeSpan elapsed)
    {
        Array.Fill(_readings, double.NaN);
        _readings[0] = reading;
        return Update(_readings, elapsed, null);
    }

    /// <summary>Takes in a sample of every channel.</summary>
    /// <param name="readings">One value a channel; NaN where there is none.</param>
    /// <param name="elapsed">The time since the sample before.</param>
    /// <param name="inputs">Known inputs that act from this sample to the next. Null keeps the last.</param>
    public SampleStatus Update(double[] readings, TimeSpan elapsed, double[]? inputs)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(elapsed, TimeSpan.Zero);
        if (readings.Length != Info.ChannelCount || (inputs is not null && inputs.Length != Info.InputCount))
        {
            throw new ArgumentException($"The model takes {Info.ChannelCount} readings and {Info.InputCount} inputs.");
        }

        readings.CopyTo(_readings, 0);
        SampleStatus status = _runner.Update(elapsed.TotalSeconds, _readings, inputs);
        _secondsUnbelieved = status is SampleStatus.Ok or SampleStatus.Reset
            ? 0
            : _secondsUnbelieved + elapsed.TotalSeconds;
        return status;
    }

    /// <inheritdoc cref="Estimator.State" />
    public double State(int index) => _runner.Estimator.State(Checked(index));

    /// <inheritdoc cref="Estimator.Deviation" />
    public double Deviation(int index) => _runner.Estimator.Deviation(Checked(index));

    /// <summary>
    /// The covariance of two states' errors. Between different states it is NaN, except for adaptive,
    /// robust, kalman and scoo.
    /// </summary>
    public double Covariance(int first, int second) => _runner.Covariance(Checked(first), Checked(second));

    /// <summary>
    /// How far the last reading lay from its prediction, and the standard deviation that was expected of that.
    /// Both are NaN if there was no usable reading or no prediction yet, and for coo, cauchy, joint, filled
    /// gaps and a fused aid.
    /// </summary>
    public (double Value, double Deviation) Innovation(int channel = 0) =>
        channel >= 0 && channel < _readings.Length
            ? _runner.Innovation(channel, _readings[channel])
            : throw new ArgumentOutOfRangeException(nameof(channel), $"The model has {_readings.Length} channels.");

    /// <summary>Where a state will be if no reading comes, and how sure that is. The tracker stays as it is.</summary>
    /// <exception cref="NotSupportedException">The estimator is coo, cauchy or joint, or fills gaps.</exception>
    public (double Value, double Deviation) Predict(TimeSpan ahead, int state = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(ahead, TimeSpan.Zero);
        return _runner.Predict(ahead.TotalSeconds, Checked(state));
    }

    /// <inheritdoc cref="Estimator.Reset" />
    public void Reset()
    {
        _runner.Reset();
        _secondsUnbelieved = double.PositiveInfinity;
        Array.Fill(_readings, double.NaN);
    }

    private int Checked(int state) =>
        state >= 0 && state < Info.StateCount
            ? state
            : throw new ArgumentOutOfRangeException(nameof(state), $"The model has {Info.StateCount} states.");
}
