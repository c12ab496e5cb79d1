using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Rows;

/// <summary>
/// Decides from the first rows where time comes from, and then gives each row its time and its interval.
/// </summary>
internal sealed class RowTiming
{
    /// <summary>
    /// Stamps whose spacing is within this factor of --period agree with it, and add their gaps and jitter.
    /// </summary>
    private const double Agreement = 1.5;

    private readonly Timeline? _timeline;
    private readonly LogTally _tally;
    private readonly bool _countsFromFirstRow;
    private readonly double? _tickPeriod;
    private double _origin;
    private double _lastTick = double.NaN;
    private long _count;

    public RowTiming(IEnumerable<Row> rows, LogSurvey survey, LineReader lines, LogTally tally)
    {
        _tally = tally;
        LogOptions options = survey.Options;
        if (survey.Clock is not { } clock)
        {
            Rows = rows;
            Period = survey.ExpectedPeriod ?? 1;
            string basis =
                options.Period is not null || survey.StatedPeriod is null ? "" : ", as the log's preamble says";
            Description =
                $"No time column: rows are {Period:G6} s apart{(survey.ExpectedPeriod is null ? " (assumed; --period sets it)" : basis)}.";
            return;
        }

        IEnumerator<Row> source = rows.GetEnumerator();
        List<Row> first = ReadAhead(source, lines);
        bool isReversed = IsNewestFirst(first, clock.Cycle);
        if (isReversed)
        {
            Shift = Reverse(first, source, clock.CountsFromFirstRow);
        }

        double[] stamps = [.. first.Select(row => row.Stamp)];
        StampSpreader? spreader = StampSpreader.For(stamps, options.Period, survey.ExpectedPeriod);
        Rows = spreader?.Spread(Resume(first, source)) ?? Resume(first, source);
        Period = spreader?.Spacing ?? Timeline.UsualStep(stamps) ?? survey.ExpectedPeriod ?? 1;
        string title = survey.Choice.Time!.Title;
        if (options is { Period: { } given, Time: null } && Math.Max(given / Period, Period / given) > Agreement)
        {
            Description =
                $"Rows are {given:G6} s apart, as --period says, although {title} steps by {Period:G3} s. Leave out --period to go by that column.";
            Period = given;
            return;
        }

        _timeline = new Timeline(stamps.FirstOrDefault(double.IsFinite), Period, clock.Cycle);
        _countsFromFirstRow = clock.CountsFromFirstRow && (spreader is not null || survey.Key is not null);
        string spread = spreader is null
            ? ""
            : $"; rows {(spreader.IsSparse ? "between stamps" : "that share a stamp")} are put {Period:G3} s apart";
        Description =
            $"Time: {title}, {clock.Description}{spread}{(isReversed ? "; the newest row comes first, so they are read from the last" : "")}.";

        // A board steps by whole periods, however late a tick begins.
        _tickPeriod =
            survey.IsOwn && survey.Sequence is not null && Math.Abs((Period / survey.ExpectedPeriod ?? 0) - 1) < 0.05
                ? survey.ExpectedPeriod
                : null;
    }

    /// <summary>Every row, from the first. Call <see cref="Advance"/> with each.</summary>
    public IEnumerable<Row> Rows { get; }

    /// <summary>The usual seconds between the first rows.</summary>
    public double Period { get; }

    public string Description { get; }

    /// <summary>The seconds from the clock's own origin to second 0.</summary>
    public double Shift { get; }

    public (double Time, double Interval) Advance(Row row)
    {
        bool isFirst = _count++ == 0;
        if (_timeline is null)
        {
            return (Math.Round((_count - 1) * Period, 9), isFirst ? 0 : Period);
        }

        if (_timeline.Advance(row.Stamp) is { } oddity)
        {
            _tally.Count(oddity, row.Line);
        }

        _origin = isFirst && _countsFromFirstRow ? _timeline.Time : _origin;
        return (
            _origin == 0 ? _timeline.Time : Math.Round(_timeline.Time - _origin, 9),
            InWholeTicks(_timeline.Interval, row.Tick)
        );
    }

    /// <summary>The rows of the first lines, and further ones until a coarse clock has shown two whole steps.</summary>
    private static List<Row> ReadAhead(IEnumerator<Row> source, LineReader lines)
    {
        List<Row> rows = [];
        int stamps = 0;
        double last = double.NaN;
        while (
            (lines.IsInHead || stamps < 4 || (lines.CanRestart && rows.Count < 500))
            && rows.Count < StampSpreader.LongestRun
            && source.MoveNext()
        )
        {
            rows.Add(source.Current.Copy());
            stamps += !double.IsNaN(source.Current.Stamp) && source.Current.Stamp != last ? 1 : 0;
            last = double.IsNaN(source.Current.Stamp) ? last : source.Current.Stamp;
        }

        return rows;
    }

    /// <summary>
    /// A web service exports so. Nine steps in ten must go back, which no clock that was set would do.
    /// </summary>
    private static bool IsNewestFirst(List<Row> first, double cycle)
    {
        double[] stamps = [.. first.Select(row => row.Stamp).Where(double.IsFinite)];
        double[] steps =
        [
            .. stamps
                .Zip(stamps.Skip(1), (before, after) => after - before)
                .Where(step => step != 0 && (cycle == 0 || Math.Abs(step) < cycle / 2)),
        ];
        return steps.Length >= 5 && steps.Count(step => step < 0) >= 0.9 * steps.Length;
    }

    /// <summary>Adds the rest of the rows and turns all round. It gives the stamp that has become second 0.</summary>
    private static double Reverse(List<Row> rows, IEnumerator<Row> rest, bool countsFromFirstRow)
    {
        while (rest.MoveNext())
        {
            rows.Add(rest.Current.Copy());
        }

        rows.Reverse();
        double oldest = countsFromFirstRow ? rows.First(row => double.IsFinite(row.Stamp)).Stamp : 0;
        rows.ForEach(row => row.Stamp = Math.Round(row.Stamp - oldest, 9));
        return oldest;
    }

    private static IEnumerable<Row> Resume(List<Row> first, IEnumerator<Row> rest)
    {
        using (rest)
        {
            foreach (Row row in first)
            {
                yield return row;
            }

            first.Clear();
            while (rest.MoveNext())
            {
                yield return rest.Current;
            }
        }
    }

    private double InWholeTicks(double interval, double tick)
    {
        double ticked = (tick - _lastTick) * _tickPeriod ?? double.NaN;
        _lastTick = tick;
        return ticked > 0 && Math.Abs(ticked - interval) < _tickPeriod + (0.05 * ticked) ? ticked : interval;
    }
}
