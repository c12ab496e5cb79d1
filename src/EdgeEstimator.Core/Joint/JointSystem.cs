namespace EdgeEstimator.Joint;

/// <summary>
/// x' = A x + B u + E d + Ψ p + w and y = C x + v, with unknown disturbances d and constant parameters p. Matrices are
/// row-major. The host's design works these numbers out, and emitted code holds them.
/// </summary>
public sealed class JointSystem
{
    private static readonly double[] None = new double[0];

    /// <summary>Starts a description. The names are the states, then the disturbances, then the parameters.</summary>
    public JointSystem(ModelInfo info, int disturbanceCount, int parameterCount)
    {
        Info = info;
        DisturbanceCount = disturbanceCount;
        ParameterCount = parameterCount;
    }

    /// <summary>A.</summary>
    public double[] A { get; set; } = None;

    /// <summary>B.</summary>
    public double[] B { get; set; } = None;

    /// <summary>The covariance of w.</summary>
    public double[] Q { get; set; } = None;

    /// <summary>Where the disturbances enter.</summary>
    public double[] E { get; set; } = None;

    /// <summary>Where the parameters enter.</summary>
    public double[] Psi { get; set; } = None;

    /// <summary>C.</summary>
    public double[] C { get; set; } = None;

    /// <summary>The covariance of v.</summary>
    public double[] R { get; set; } = None;

    /// <summary>The prior mean of each estimated quantity.</summary>
    public double[] Means { get; set; } = None;

    /// <summary>The covariance of the state at the first sample.</summary>
    public double[] InitialCovariance { get; set; } = None;

    /// <summary>
    /// Each quantity's prior variance, very wide if it has no prior. A state's is used after it has been lost.
    /// </summary>
    public double[] Variances { get; set; } = None;

    /// <summary>
    /// For each quantity, the variance from the unknowns beyond which the readings have not determined it.
    /// </summary>
    public double[] Limits { get; set; } = None;

    /// <summary>How many further samples a disturbance's estimate waits for.</summary>
    public int Delay { get; set; }

    /// <summary>How many residuals the fault test sums.</summary>
    public int Window { get; set; }

    /// <summary>The sum of squared, whitened residuals above which there is a fault.</summary>
    public double FaultThreshold { get; set; }

    /// <summary>
    /// For each disturbance, its correlation from one step to the next. Empty if every step is a fresh draw.
    /// </summary>
    public double[] Correlations { get; set; } = None;

    /// <summary>
    /// How many standard deviations from its prediction a reading must lie to be taken for a spike; 0 for never.
    /// </summary>
    public double Gate { get; set; }

    /// <summary>
    /// How many variances the square of an unknown must exceed for it to be named as a fault's source; 0 to name none.
    /// </summary>
    public double SourceThreshold { get; set; }

    internal ModelInfo Info { get; }

    internal int DisturbanceCount { get; }

    internal int ParameterCount { get; }

    internal int StateCount => Info.StateCount - DisturbanceCount - ParameterCount;

    /// <summary>A checked copy, whose matrices an estimator may overwrite.</summary>
    internal JointSystem Copy()
    {
        int n = StateCount,
            m = Info.ChannelCount,
            all = Info.StateCount;
        Arguments.Require(
            n > 0 && DisturbanceCount >= 0 && ParameterCount >= 0 && Delay >= 0 && Window > 0,
            "A joint system needs a state, a window, and no negative count or delay."
        );
        return new JointSystem(Info, DisturbanceCount, ParameterCount)
        {
            A = Arguments.Copy(A, n * n, "A"),
            B = Arguments.Copy(B, n * Info.InputCount, "B"),
            Q = Arguments.Copy(Q, n * n, "Q"),
            E = Arguments.Copy(E, n * DisturbanceCount, "E"),
            Psi = Arguments.Copy(Psi, n * ParameterCount, "Psi"),
            C = Arguments.Copy(C, m * n, "C"),
            R = Arguments.Copy(R, m * m, "R"),
            Means = Arguments.Copy(Means, all, "Means"),
            InitialCovariance = Arguments.Copy(InitialCovariance, n * n, "InitialCovariance"),
            Variances = Arguments.Copy(Variances, all, "Variances"),
            Limits = Arguments.Copy(Limits, all, "Limits"),
            Delay = Delay,
            Window = Window,
            FaultThreshold = FaultThreshold,
            Correlations =
                Correlations.Length == 0
                    ? new double[DisturbanceCount]
                    : Arguments.Copy(Correlations, DisturbanceCount, "Correlations"),
            Gate = Gate,
            SourceThreshold = SourceThreshold,
        };
    }
}
