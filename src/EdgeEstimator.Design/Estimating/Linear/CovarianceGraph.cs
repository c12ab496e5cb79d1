namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>
/// Chooses the covariances that a gain table holds. Starting from the settled one, it keeps adding the covariance
/// that a sensor with occasional losses would most often need and that no row is yet near enough to.
/// </summary>
internal sealed class CovarianceGraph
{
    private const double AssumedLoss = 0.25;

    /// <summary>Short outages from the settled state always get exact rows.</summary>
    private const int ExactMisses = 3;
    private const double NegligibleTraffic = 1e-5;

    private readonly CovarianceMap _map;
    private readonly double _tolerance;

    /// <summary>Two a row, the hit and then the miss.</summary>
    private readonly List<Edge> _edges = [];

    public CovarianceGraph(CovarianceMap map, double[] settled, double tolerance, int mostRows)
    {
        _map = map;
        _tolerance = tolerance;
        Add(settled);
        for (int row = 0; row < ExactMisses; row++)
        {
            Add(_edges[(2 * row) + 1].Exact);
        }

        while (Rows.Count < mostRows && BusiestExit() is { } exit)
        {
            Add(exit.Exact);
        }

        BreakCycles();
    }

    public List<double[]> Rows { get; } = [];

    /// <summary>In the form of <see cref="EdgeEstimator.Linear.GainTable.Links"/>.</summary>
    public short[] Links =>
        [.. _edges.Select(edge => (short)(edge.Distance <= _tolerance ? edge.Nearest : ~edge.Nearest))];

    private void Add(double[] covariance)
    {
        Rows.Add(covariance);
        _edges.Add(new Edge(_map.After(covariance, hit: true)));
        _edges.Add(new Edge(_map.After(covariance, hit: false)));
        for (int at = 0; at < _edges.Count; at++)
        {
            // Older edges have only the new row to try. None but the settled hit may stay put, or small
            // changes would never add up.
            for (int row = at / 2 == Rows.Count - 1 ? 0 : Rows.Count - 1; row < Rows.Count; row++)
            {
                double distance = _map.Distance(_edges[at].Exact, Rows[row]);
                if (distance < _edges[at].Distance && (row != at / 2 || at == 0))
                {
                    (_edges[at].Nearest, _edges[at].Distance) = (row, distance);
                }
            }
        }

        (_edges[0].Nearest, _edges[0].Distance) = (0, 0);
    }

    private Edge? BusiestExit()
    {
        const int Steps = 40;
        double[] share = new double[Rows.Count],
            traffic = new double[_edges.Count];
        share[0] = 1;
        for (int step = 0; step < Steps; step++)
        {
            var next = new double[Rows.Count];
            for (int at = 0; at < _edges.Count; at++)
            {
                double flow = share[at / 2] * (at % 2 == 0 ? 1 - AssumedLoss : AssumedLoss);
                next[_edges[at].Nearest] += flow;
                traffic[at] += _edges[at].Distance <= _tolerance ? 0 : flow / Steps;
            }

            share = next;
        }

        double most = traffic.Max();
        return most > NegligibleTraffic ? _edges[Array.IndexOf(traffic, most)] : null;
    }

    /// <summary>
    /// Hits must end at the settled row, and misses must leave the table, or the deviation would stop changing.
    /// </summary>
    private void BreakCycles()
    {
        for (int at = 1; at < _edges.Count; at++)
        {
            int kind = at % 2;
            Edge edge = _edges[at];
            for (int step = 0; step < Rows.Count && (kind == 0 || edge.Distance <= _tolerance); step++)
            {
                edge = _edges[(2 * edge.Nearest) + kind];
                if (edge == _edges[at])
                {
                    (edge.Nearest, edge.Distance) = (kind == 0 ? 0 : edge.Nearest, double.PositiveInfinity);
                    break;
                }
            }
        }
    }

    private sealed class Edge(double[] exact)
    {
        /// <summary>Where this edge really leads.</summary>
        public double[] Exact => exact;

        public int Nearest { get; set; }

        public double Distance { get; set; } = double.PositiveInfinity;
    }
}
