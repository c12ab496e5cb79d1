namespace EdgeEstimator;

/// <summary>
/// Turns one sample after another into an estimate. Memory is fixed at construction: a step allocates nothing,
/// takes bounded time, and throws for no value of a reading. Use an instance from one thread at a time.
/// </summary>
public abstract class Estimator
{
    private readonly double[] _firstChannel;

    /// <summary>Creates an estimator for the described model.</summary>
    protected Estimator(ModelInfo info)
    {
        Info = info;
        _firstChannel = new double[info.ChannelCount];
        for (int channel = 0; channel < _firstChannel.Length; channel++)
        {
            _firstChannel[channel] = double.NaN;
        }
    }

    /// <summary>The model's names, sizes and period.</summary>
    public ModelInfo Info { get; }

    /// <summary>True before the first fused reading, and after coasting beyond the model's limit.</summary>
    public abstract bool IsStale { get; }

    /// <summary>
    /// True while the estimator's own test says that plant and model disagree: a fault, or divergence.
    /// </summary>
    public virtual bool HasFault => false;

    /// <summary>What became of each channel's last reading; null unless the estimator fuses separate sensors.</summary>
    internal virtual SampleStatus[]? ChannelStatuses => null;

    /// <summary>A bit for each state that is a cause of the fault.</summary>
    internal virtual int FaultSources => 0;

    /// <summary>For a place: the covariance of its first two coordinates.</summary>
    internal virtual double PlaceCovariance => 0;

    /// <summary>Advances one period and takes in a sample.</summary>
    /// <param name="readings">One value a channel; NaN where there is none. Any further ones are passed over.</param>
    /// <param name="inputs">
    /// Known inputs that act from this sample to the next. Null, or NaN in one, keeps the last.
    /// </param>
    /// <exception cref="System.ArgumentException">There are too few readings or inputs. Nothing has changed then.</exception>
    public abstract SampleStatus Update(double[] readings, double[]? inputs);

    /// <summary>Advances one period and takes in a reading of the first channel; NaN if there is none.</summary>
    public virtual SampleStatus Update(double reading)
    {
        _firstChannel[0] = reading;
        return Update(_firstChannel, null);
    }

    /// <summary>The estimate of a state. NaN if there is no such state, or no estimate, as after divergence.</summary>
    public abstract double State(int index);

    /// <summary>The standard deviation of that estimate's error. NaN where none exists.</summary>
    public abstract double Deviation(int index);

    /// <summary>Forgets every sample, as if newly constructed.</summary>
    public abstract void Reset();

    /// <summary>Throws unless there are enough readings, and enough inputs or none. An update calls it first.</summary>
    protected void RequireSample(double[] readings, double[]? inputs)
    {
        if (readings.Length < Info.ChannelCount || (inputs != null && inputs.Length < Info.InputCount))
        {
            throw new System.ArgumentException(
                "The model takes "
                    + Info.ChannelCount.ToString()
                    + " readings and "
                    + Info.InputCount.ToString()
                    + " inputs."
            );
        }
    }

    internal bool IsState(int index) => index >= 0 && index < Info.StateCount;
}
