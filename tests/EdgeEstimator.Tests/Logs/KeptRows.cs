using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design.Replaying;

namespace EdgeEstimator.Tests.Logs;

internal sealed class KeptRows(ModelInfo info) : IRowSink
{
    public List<EstimateRow> Rows { get; } = [];

    public void Add(EstimateRow row)
    {
        Rows.Add(new EstimateRow(info));
        row.CopyTo(Rows[^1]);
    }
}
