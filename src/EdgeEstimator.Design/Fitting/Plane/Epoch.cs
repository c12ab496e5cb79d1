using EdgeEstimator.Design.Fitting.OneSensor;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Plane;

/// <summary>The ranges of all anchors at one moment, with the true coordinates that are known. The rest are NaN.</summary>
internal sealed record Epoch(double[] Ranges, double[] Truth)
{
    private const int Most = 600;

    /// <summary>Where the tag is thought to have been.</summary>
    public double[] Place { get; } = new double[3];

    /// <summary>Anchors often take turns, so a range between two of an anchor's own is drawn from those.</summary>
    public static Epoch[] Spread(Recording[] anchors, Func<int, double[]> truthOf)
    {
        double now = 0;
        double[] times = [.. anchors[0].Intervals.Select(interval => now += interval)];
        int every = 1 + (times.Length / Most);
        int[] rows = [.. Enumerable.Range(0, times.Length).Where(row => row % every == 0)];
        double[] Between(double[] ranges)
        {
            int[] heard = [.. Enumerable.Range(0, ranges.Length).Where(row => double.IsFinite(ranges[row]))];
            double longest = 2.5 * heard.Zip(heard.Skip(1), (one, next) => times[next] - times[one]).Median();
            return Array.ConvertAll(rows, row => Array.BinarySearch(heard, row) is var at && at >= 0 ? ranges[row]
                : ~at > 0
                && ~at < heard.Length
                && (heard[~at - 1], heard[~at]) is var (last, next)
                && times[next] - times[last] <= longest
                    ? double.Lerp(ranges[last], ranges[next], (times[row] - times[last]) / (times[next] - times[last]))
                : double.NaN);
        }

        double[][] columns = [.. anchors.Select(anchor => Between(anchor.Readings))];
        return [.. rows.Select((row, at) => new Epoch([.. columns.Select(column => column[at])], truthOf(row)))];
    }
}
