namespace EdgeEstimator.Logs.Rows;

/// <summary>
/// Gives each row a time of its own where a run of rows has one stamp: because the clock is coarse, because a terminal
/// stamps a batch of lines at once, or because only every so many rows are stamped. It holds one run in memory.
/// </summary>
internal sealed class StampSpreader
{
    /// <summary>An hour's stamp on rows at 50 Hz still fits.</summary>
    public const int LongestRun = 200_000;

    /// <summary>
    /// The stamps have skipped if they step further than this many usual steps, and further than the rows explain.
    /// </summary>
    private const double Skip = 1.5;

    private readonly double _usualStep;
    private readonly bool _isSpacingGiven;

    private StampSpreader(double[] stamps, bool isSparse, double? given, double? expected)
    {
        IsSparse = isSparse;
        int[] starts = StartsOfRuns(stamps);
        (double Step, int Rows)[] runs =
        [
            .. starts
                .Zip(starts.Skip(1), (start, next) => (stamps[next] - stamps[start], next - start))
                .Where(run => run.Item1 > 0),
        ];
        _usualStep =
            runs.Length == 0
                ? double.PositiveInfinity
                : runs.Select(run => run.Step).Order().ElementAt((runs.Length - 1) / 2);
        _isSpacingGiven = given is not null && !isSparse;

        // A coarse clock's first run may have begun before the log did.
        (double Step, int Rows)[] whole = [.. runs.Skip(isSparse ? 0 : 1).Where(run => run.Step <= Skip * _usualStep)];
        double? measured = whole.Length > 0 ? whole.Sum(run => run.Step) / whole.Sum(run => run.Rows) : null;
        double? atMost = runs.Length > 0 ? _usualStep / Math.Max(runs[0].Rows, stamps.Length - starts[^1]) : null;
        Spacing = (_isSpacingGiven ? given : measured) ?? expected ?? atMost ?? 1;
    }

    /// <summary>The usual seconds between the first rows.</summary>
    public double Spacing { get; }

    /// <summary>Whether the rows between stamps have none, and do not repeat one.</summary>
    public bool IsSparse { get; }

    /// <summary>Null if the rows have stamps of their own, bar a few.</summary>
    public static StampSpreader? For(double[] stamps, double? given, double? expected)
    {
        int blanks = stamps.Count(double.IsNaN),
            repeats = stamps.Length - blanks - StartsOfRuns(stamps).Length;
        bool isSparse = blanks >= Math.Max(4, 0.4 * stamps.Length) && blanks < stamps.Length,
            isCoarse = repeats >= Math.Max(10, 0.2 * stamps.Length);
        return isSparse || isCoarse ? new StampSpreader(stamps, !isCoarse, given, expected) : null;
    }

    /// <summary>The rows that bring a new stamp.</summary>
    public static int[] StartsOfRuns(double[] stamps)
    {
        int[] stamped = [.. Enumerable.Range(0, stamps.Length).Where(row => !double.IsNaN(stamps[row]))];
        return [.. stamped.Where((row, at) => at == 0 || stamps[row] != stamps[stamped[at - 1]])];
    }

    public IEnumerable<Row> Spread(IEnumerable<Row> rows)
    {
        double start = double.NaN,
            spacing = Spacing;
        foreach ((List<Row> run, double stamp, double next) in Runs(rows))
        {
            double span = run.Count * spacing,
                step = next - stamp;
            bool endsInGap = !(step > 0) || (step > Skip * _usualStep && step > (IsSparse ? 3 : Skip) * span);
            start = double.IsNaN(start) ? FirstTime(stamp, next, span, endsInGap) : start;
            double end = EndOfRun(start + span, stamp, next, spacing, endsInGap);
            spacing =
                end > start && (!endsInGap || end < start + span) && Math.Abs(end - start - span) > spacing
                    ? (end - start) / run.Count
                    : spacing;
            foreach ((int index, Row row) in run.Index())
            {
                row.Stamp = Math.Round(start + (Math.Max(0, end - start) * index / run.Count), 9);
                yield return row;
            }

            // A stamp that comes again closes a run that grew too long to hold.
            start = endsInGap && step != 0 ? double.NaN : end;
        }
    }

    private static IEnumerable<(List<Row> Run, double Stamp, double Next)> Runs(IEnumerable<Row> rows)
    {
        List<Row> run = [];
        double stamp = double.NaN;
        foreach (Row row in rows)
        {
            double next = double.IsNaN(row.Stamp) ? stamp : row.Stamp;
            if (run.Count > 0 && (!next.Equals(stamp) || run.Count == LongestRun))
            {
                yield return (run, stamp, next);
                run.Clear();
            }

            stamp = next;
            run.Add(row.Copy());
        }

        yield return (run, stamp, double.NaN);
    }

    /// <summary>Rows at the start of the log, or after a gap, lead up to the next stamp.</summary>
    private double FirstTime(double stamp, double next, double span, bool endsInGap) =>
        double.IsNaN(stamp) ? next - span
        : IsSparse || endsInGap ? stamp
        : Math.Max(stamp, next - span);

    /// <summary>The time of the row after a run: where the spacing leads, as far as the stamps allow.</summary>
    private double EndOfRun(double natural, double stamp, double next, double spacing, bool endsInGap)
    {
        if (_isSpacingGiven || (endsInGap && (IsSparse || next == stamp)))
        {
            return natural;
        }

        // A coarse clock shows its next stamp on the first row after it has stepped.
        return endsInGap ? Math.Min(natural, stamp + _usualStep + spacing)
            : IsSparse ? next
            : Math.Clamp(natural, next, next + spacing);
    }
}
