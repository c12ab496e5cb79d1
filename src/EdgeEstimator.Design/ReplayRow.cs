using EdgeEstimator.Design.Running;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design;

/// <summary>A row of a log, and what the estimator made of it.</summary>
public sealed class ReplayRow
{
    private readonly ModelInfo _info;

    internal ReplayRow(ModelInfo info)
    {
        _info = info;
        Readings = new double[info.ChannelCount];
        Truths = new double[info.ChannelCount];
        Array.Fill(Truths, double.NaN);
        States = new double[info.StateCount];
        Deviations = new double[info.StateCount];
    }

    /// <summary>In seconds, as the log has it.</summary>
    public double Time { get; internal set; }

    /// <summary>The seconds since the row before. Unlike the log's own clock, it never runs backwards.</summary>
    public double Interval { get; internal set; }

    /// <summary>What became of the row's readings.</summary>
    public SampleStatus Status { get; internal set; }

    /// <summary>False until there is a reading or an initial state to go by.</summary>
    public bool HasEstimate { get; internal set; }

    /// <inheritdoc cref="Estimator.IsStale" />
    public bool IsStale { get; internal set; }

    /// <inheritdoc cref="Estimator.HasFault" />
    public bool HasFault { get; internal set; }

    /// <summary>For a place, the covariance of its first two coordinates; otherwise 0.</summary>
    public double PlaceCovariance { get; private set; }

    internal int FaultSources { get; set; }

    internal double[] Readings { get; }

    /// <summary>The true values of the channels; NaN where they are not known.</summary>
    internal double[] Truths { get; }

    internal double[] States { get; }

    internal double[] Deviations { get; }

    /// <summary>Each channel's own status, if the estimator has those.</summary>
    internal SampleStatus[]? Statuses { get; set; }

    internal ChannelView[] Views { get; set; } = [];

    /// <inheritdoc cref="Estimator.State" />
    public double State(int index) => States[index];

    /// <inheritdoc cref="Estimator.Deviation" />
    public double Deviation(int index) => Deviations[index];

    /// <summary>
    /// Whether the estimator names this state, a disturbance or a parameter, as a cause of its fault.
    /// </summary>
    public bool IsFaultSource(int index) => (FaultSources >> index & 1) != 0;

    /// <summary>What became of one channel's reading. Only fused sensors have a status each.</summary>
    public SampleStatus StatusOf(int channel) => Statuses?[channel] ?? Status;

    /// <summary>One channel's reading beside the estimate.</summary>
    public ChannelEstimate Channel(int channel) => Views[channel].Compare(this);

    /// <summary>A row that stays as it is when the replay moves on.</summary>
    public ReplayRow Copy()
    {
        var copy = new ReplayRow(_info);
        CopyTo(copy);
        return copy;
    }

    /// <summary>Overwrites an earlier copy from the same replay, which allocates nothing.</summary>
    public void CopyTo(ReplayRow copy)
    {
        copy.TakeStatuses(Statuses);
        (copy.Time, copy.Interval, copy.Status, copy.Views) = (Time, Interval, Status, Views);
        (copy.HasEstimate, copy.IsStale, copy.HasFault) = (HasEstimate, IsStale, HasFault);
        (copy.FaultSources, copy.PlaceCovariance) = (FaultSources, PlaceCovariance);
        Matrices.Copy(Readings, copy.Readings);
        Matrices.Copy(Truths, copy.Truths);
        Matrices.Copy(States, copy.States);
        Matrices.Copy(Deviations, copy.Deviations);
    }

    internal void TakeEstimate(Estimator estimator, SampleStatus status)
    {
        for (int i = 0; i < States.Length; i++)
        {
            States[i] = estimator.State(i);
            Deviations[i] = estimator.Deviation(i);
        }

        Status = status;
        TakeStatuses(estimator.ChannelStatuses);
        IsStale = estimator.IsStale;
        HasFault = estimator.HasFault;
        FaultSources = estimator.FaultSources;
        PlaceCovariance = estimator.PlaceCovariance;
    }

    private void TakeStatuses(SampleStatus[]? statuses) =>
        statuses?.CopyTo(Statuses ??= new SampleStatus[statuses.Length], 0);
}
