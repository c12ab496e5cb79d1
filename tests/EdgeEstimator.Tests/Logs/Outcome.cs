using EdgeEstimator.Design;
using EdgeEstimator.Design.Running;

namespace EdgeEstimator.Tests.Logs;

/// <summary>How a replay's estimates compare with the truth, from the second second on.</summary>
internal sealed class Outcome(double[] truth, double turn) : IRowSink
{
    private const int Unscored = 50;
    private const int HalfASecond = 25;

    private readonly List<(double Error, double Deviation, double Velocity)> _rows = [];

    public double Error => Rms(Scored);

    /// <summary>On the rows where the target has been still for half a second.</summary>
    public double ErrorAtRest => Rms(Scored.Where(row => truth[row] == truth[row - HalfASecond]));

    public double LargestError => Scored.Max(row => Math.Abs(_rows[row].Error));

    public double FirstError => Math.Abs(_rows[0].Error);

    /// <summary>The share of errors within two deviations.</summary>
    public double Coverage => Scored.Average(row => Math.Abs(_rows[row].Error) <= 2 * _rows[row].Deviation ? 1.0 : 0);

    public IEnumerable<double> Velocities => _rows.Select(row => row.Velocity);

    private IEnumerable<int> Scored => Enumerable.Range(Unscored, _rows.Count - Unscored);

    public void Add(ReplayRow row)
    {
        double error = row.States[0] - truth[_rows.Count];
        _rows.Add(
            (turn == 0 ? error : Math.IEEERemainder(error, turn), row.Deviations[0], row.States.ElementAtOrDefault(1))
        );
    }

    private double Rms(IEnumerable<int> rows) => Math.Sqrt(rows.Average(row => _rows[row].Error * _rows[row].Error));
}
