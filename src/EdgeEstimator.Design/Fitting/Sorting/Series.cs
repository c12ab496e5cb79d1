namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>
/// One channel of a log, in memory. Each row has the seconds since the one before, and a reading that may be NaN.
/// </summary>
internal sealed record Series(double[] Intervals, double[] Readings, double Period)
{
    public int Count => Readings.Length;

    /// <summary>
    /// Rows at which the signal starts afresh, because it jumped or because the rows before are left out.
    /// </summary>
    public bool[] Breaks { get; init; } = new bool[Readings.Length];

    /// <summary>The same rows, with some readings turned to NaN.</summary>
    public Series Blank(Func<int, bool> blanks) =>
        this with
        {
            Readings = [.. Readings.Select((reading, row) => blanks(row) ? double.NaN : reading)],
        };

    /// <summary>Only the rows that have a reading.</summary>
    public Series Compact()
    {
        var intervals = new List<double>(Count);
        double waited = 0;
        for (int row = 0; row < Count; row++)
        {
            waited += Intervals[row];
            if (!double.IsNaN(Readings[row]))
            {
                intervals.Add(intervals.Count == 0 ? 0 : waited);
                waited = 0;
            }
        }

        return new Series([.. intervals], [.. Readings.Where(double.IsFinite)], Period)
        {
            Breaks = [.. Breaks.Where((_, row) => !double.IsNaN(Readings[row]))],
        };
    }

    public Series Part(Range rows) => new(Intervals[rows], Readings[rows], Period) { Breaks = Breaks[rows] };

    /// <summary>One row in every few.</summary>
    public Series Thin(int stride) =>
        new(
            [.. Intervals.Chunk(stride).Select(chunk => chunk.Sum())],
            [.. Readings.Chunk(stride).Select(chunk => chunk[^1])],
            Period * stride
        )
        {
            Breaks = [.. Breaks.Chunk(stride).Select(chunk => chunk.Contains(true))],
        };

    /// <summary>A few stretches from all over the series, which stand for it in a search.</summary>
    public Series Excerpt(int rows, int stretches)
    {
        if (Count <= rows)
        {
            return this;
        }

        int length = rows / stretches;
        int Start(int stretch) => (int)((long)stretch * (Count - length) / Math.Max(stretches - 1, 1));
        return Pick([
            .. Enumerable.Range(0, stretches).SelectMany(stretch => Enumerable.Range(Start(stretch), length)),
        ]);
    }

    /// <summary>At most so many rows, in stretches that each begin a little before a row of interest.</summary>
    public Series Around(Func<int, bool> isOfInterest, int rows)
    {
        const int Lead = 100,
            Stretch = 500;
        var chosen = new List<int>();
        for (int row = 0; row < Count && chosen.Count < rows; row++)
        {
            if (isOfInterest(row))
            {
                int first = Math.Max(row - Lead, chosen.Count == 0 ? 0 : chosen[^1] + 1);
                chosen.AddRange(Enumerable.Range(first, Math.Min(Stretch, Count - first)));
                row = chosen[^1];
            }
        }

        return Pick([.. chosen]);
    }

    private Series Pick(int[] rows) =>
        new([.. rows.Select(row => Intervals[row])], [.. rows.Select(row => Readings[row])], Period)
        {
            Breaks = [.. rows.Select((row, i) => Breaks[row] || i == 0 || rows[i - 1] != row - 1)],
        };
}
