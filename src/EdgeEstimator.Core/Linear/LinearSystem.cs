namespace EdgeEstimator.Linear;

/// <summary>
/// The numbers that the host works out for a linear filter. Matrices are row-major; an empty one is absent.
/// </summary>
internal sealed class LinearSystem
{
    private static readonly double[] None = new double[0];

    public LinearSystem(ModelInfo info) => Info = info;

    public ModelInfo Info { get; }

    /// <summary>The states that are reported, and after them the sensor's drifts, which are not.</summary>
    public int StateCount => C.Length / Info.ChannelCount;

    public double[] A { get; set; } = None;

    public double[] B { get; set; } = None;

    public double[] Q { get; set; } = None;

    /// <summary>The mean of C, where C is random.</summary>
    public double[] C { get; set; } = None;

    public double[] R { get; set; } = None;

    /// <summary>Absent if the filter is to start from the first good reading.</summary>
    public double[] InitialState { get; set; } = None;

    public double[] InitialCovariance { get; set; } = None;

    /// <summary>Variances so wide that they stand for knowing nothing.</summary>
    public double[] UnknownVariances { get; set; } = None;

    /// <summary>Each state's variance when it is known from just enough readings.</summary>
    public double[] RoughVariances { get; set; } = None;

    /// <summary>
    /// For each channel, the change of state that leaves its reading as it is and raises the next by one.
    /// </summary>
    public double[] SlopeDirections { get; set; } = None;

    /// <summary>The random parts of A, one matrix after another.</summary>
    public double[] ANoise { get; set; } = None;

    /// <summary>The random parts of C, sensor failure among them.</summary>
    public double[] CNoise { get; set; } = None;

    /// <summary>Steps after which the state's second moment no longer changes; negative if never.</summary>
    public int MomentSettlingSteps { get; set; } = -1;

    /// <summary>The judges' gate in deviations, or 0 to fuse every usable reading.</summary>
    public double Gate { get; set; }

    public bool WatchesForFreezes { get; set; }

    public bool FailsToZero { get; set; }

    /// <summary>For each channel, a bit for every other channel that measures the same thing.</summary>
    public int[] Witnesses { get; set; } = new int[0];

    /// <summary>The span after which the reading wraps, or 0.</summary>
    public double Turn { get; set; }

    public double TurnStart { get; set; }

    /// <summary>The state that wraps with the reading.</summary>
    public int WrappedState { get; set; }

    /// <summary>Report the state as predicted before each sample.</summary>
    public bool ReportsPrediction { get; set; }

    /// <summary>Null for gains worked out in every step.</summary>
    public GainTable? Table { get; set; }

    public bool HasRandomParameters => ANoise.Length > 0 || CNoise.Length > 0;

    /// <summary>Whether a settled step needs neither the prediction nor the innovation, and so can skip both.</summary>
    public bool CanMergeSettledStep => Table != null && Gate == 0 && Turn == 0 && !ReportsPrediction;

    /// <summary>
    /// The same system with matrices of its own, and with nothing that counts on their staying as they are.
    /// </summary>
    public LinearSystem CopyWithoutTable()
    {
        var copy = (LinearSystem)MemberwiseClone();
        copy.A = Arguments.Copy(A, A.Length, "A");
        copy.B = Arguments.Copy(B, B.Length, "B");
        copy.Q = Arguments.Copy(Q, Q.Length, "Q");
        copy.C = Arguments.Copy(C, C.Length, "C");
        copy.R = Arguments.Copy(R, R.Length, "R");
        copy.Table = null;
        copy.MomentSettlingSteps = -1;
        return copy;
    }
}
