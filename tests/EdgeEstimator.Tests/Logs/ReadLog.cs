using System.Text;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Tests.Logs;

/// <summary>Everything that the reader made of a log.</summary>
internal sealed record ReadLog(double[] Times, double[] Intervals, double[] Readings, LogTally Tally, string Said)
{
    public static ReadLog Of(string text, LogOptions? options = null) =>
        Of(new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    public static ReadLog Of(Stream stream, LogOptions? options = null)
    {
        using var log = new LogReader(stream, "log", options ?? new LogOptions());
        var rows = new List<(double Time, double Interval, double Reading)>();
        while (log.Read())
        {
            rows.Add((log.Time, log.Interval, log.Readings[0]));
        }

        return new ReadLog(
            [.. rows.Select(row => row.Time)],
            [.. rows.Select(row => row.Interval)],
            [.. rows.Select(row => row.Reading)],
            log.Tally,
            string.Join('\n', log.Remarks.Prepend(log.Assumptions))
        );
    }

    public static LogOptions Value(string column) => new() { Values = [column] };

    public void AssertIntervals(params double[] expected) =>
        Assert.Equal(expected, Intervals.Select(interval => Math.Round(interval, 9)));
}
