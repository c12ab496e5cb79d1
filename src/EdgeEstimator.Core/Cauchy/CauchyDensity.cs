namespace EdgeEstimator.Cauchy;

/// <summary>
/// The conditional density of the state. It is held relative to its centre, so that a far origin costs no digits.
/// </summary>
internal abstract class CauchyDensity
{
    protected CauchyDensity(int states) => Centre = new double[states];

    /// <summary>The mean after a reading. The owner moves it between readings.</summary>
    public double[] Centre { get; }

    /// <summary>NaN where there is none.</summary>
    public abstract double Variance(int state);

    /// <summary>Becomes the initial density around the centre.</summary>
    public abstract void Start();

    /// <summary>Applies A and adds one period's noise.</summary>
    public abstract void Predict();

    /// <summary>
    /// Takes in a reading, less what the centre predicts. After false, only <see cref="Start"/> makes sense.
    /// </summary>
    public abstract bool TryFuse(int channel, double innovation);
}
