namespace EdgeEstimator.Design.Running;

/// <summary>
/// Takes the rows of a replay in order. A row is used again after the call, so a sink copies what it needs.
/// </summary>
internal interface IRowSink
{
    void Add(ReplayRow row);
}
