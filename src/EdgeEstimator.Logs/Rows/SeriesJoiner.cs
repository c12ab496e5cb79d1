namespace EdgeEstimator.Logs.Rows;

/// <summary>Puts the rows of several series side by side, so that each series is a column.</summary>
internal static class SeriesJoiner
{
    /// <summary>Neighbouring rows of one time become one row, until a series comes again.</summary>
    public static IEnumerable<Row> Join(IEnumerable<Row> rows)
    {
        Row? joined = null;
        HashSet<string?> seen = [];
        foreach (Row row in rows)
        {
            if (joined is not null && (row.Stamp == joined.Stamp || double.IsNaN(row.Stamp)) && seen.Add(row.Series))
            {
                for (int i = 0; i < row.Numbers.Length; i++)
                {
                    joined.Numbers[i] = double.IsNaN(row.Numbers[i]) ? joined.Numbers[i] : row.Numbers[i];
                }

                continue;
            }

            if (joined is not null)
            {
                yield return joined;
            }

            joined = row.Copy();
            seen.Clear();
            seen.Add(row.Series);
        }

        if (joined is not null)
        {
            yield return joined;
        }
    }

    /// <summary>Series that follow each other have to be held in memory, to be put in order of time.</summary>
    public static IEnumerable<Row> Interleave(IEnumerable<Row> rows) =>
        rows.Select(row => row.Copy())
            .GroupBy(row => row.Series)
            .SelectMany(series => series.Index())
            .OrderBy(numbered => numbered.Item.Stamp)
            .ThenBy(numbered => numbered.Index)
            .Select(numbered => numbered.Item);
}
