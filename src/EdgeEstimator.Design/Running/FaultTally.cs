namespace EdgeEstimator.Design.Running;

/// <summary>Counts the rows on which the estimator reported a fault, and what it named as the source.</summary>
internal sealed class FaultTally(ModelInfo info)
{
    private readonly long[] _sources = new long[info.StateCount];
    private long _rows;

    public void Add(ReplayRow row)
    {
        if (!row.HasFault)
        {
            return;
        }

        _rows++;
        for (int state = 0; state < _sources.Length; state++)
        {
            _sources[state] += row.IsFaultSource(state) ? 1 : 0;
        }
    }

    /// <summary>Null if there was no fault.</summary>
    public string? Summary()
    {
        string sources = string.Join(
            ", ",
            _sources
                .Index()
                .Where(source => source.Item > 0)
                .Select(source => $"{info.Name(source.Index)} on {source.Item}")
        );
        return _rows == 0
            ? null
            : $"The estimator's own test reports a fault on {_rows} of the rows: see the fault column."
                + (sources == "" ? "" : $" It names {sources}.");
    }
}
