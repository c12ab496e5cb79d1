using EdgeEstimator.Design;
using EdgeEstimator.Design.Running;

namespace EdgeEstimator.Tests.Logs;

internal sealed class KeptRows(ModelInfo info) : IRowSink
{
    public List<ReplayRow> Rows { get; } = [];

    public void Add(ReplayRow row)
    {
        Rows.Add(new ReplayRow(info));
        row.CopyTo(Rows[^1]);
    }
}
