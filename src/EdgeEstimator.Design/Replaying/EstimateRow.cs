using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Replaying;

/// <summary>A row of a log and what the estimator made of it.</summary>
internal sealed class EstimateRow(ModelInfo info)
{
    public double Time { get; set; }

    /// <summary>The seconds since the row before.</summary>
    public double Interval { get; set; }

    public double[] Readings { get; } = new double[info.ChannelCount];

    /// <summary>The true values of the channels; NaN where they are not known.</summary>
    public double[] Truths { get; } = [.. Enumerable.Repeat(double.NaN, info.ChannelCount)];

    public double[] States { get; } = new double[info.StateCount];

    public double[] Deviations { get; } = new double[info.StateCount];

    public SampleStatus Status { get; set; }

    /// <summary>Each channel's own status, if the estimator has those.</summary>
    public SampleStatus[]? Statuses { get; private set; }

    public bool IsStale { get; set; }

    public bool HasFault { get; set; }

    public SampleStatus StatusOf(int channel) => Statuses?[channel] ?? Status;

    public void CopyTo(EstimateRow copy)
    {
        copy.TakeStatuses(Statuses);
        (copy.Time, copy.Interval, copy.Status, copy.IsStale, copy.HasFault) = (Time, Interval, Status, IsStale, HasFault);
        Matrices.Copy(Readings, copy.Readings);
        Matrices.Copy(Truths, copy.Truths);
        Matrices.Copy(States, copy.States);
        Matrices.Copy(Deviations, copy.Deviations);
    }

    public void TakeEstimate(Estimator estimator, SampleStatus status)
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
    }

    private void TakeStatuses(SampleStatus[]? statuses) => statuses?.CopyTo(Statuses ??= new SampleStatus[statuses.Length], 0);
}
