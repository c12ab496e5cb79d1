using EdgeEstimator.Fusion;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>The positions that one sensor gives over time. Those of an aid come from dead reckoning.</summary>
/// <param name="Times">In seconds from the log's first row; they never fall.</param>
/// <param name="Positions">None is NaN.</param>
/// <param name="Period">The usual time between two.</param>
internal sealed record Course(double[] Times, double[] Positions, double Period)
{
    /// <summary>Readings that lie more than this many periods apart have an outage between them.</summary>
    private const double LongestGap = 3.5;

    /// <summary>
    /// Counts up wherever dead reckoning lost its aid. Positions of different stretches cannot be compared.
    /// </summary>
    public int[] Stretches { get; init; } = new int[Times.Length];

    /// <summary>The good readings of a position sensor.</summary>
    public static Course Of(SortedLog log) => Of(log, log.Clean.Readings);

    /// <summary>The true values beside them; null if there are none.</summary>
    public static Course? TruthOf(SortedLog log) =>
        log.Errors is { } errors
            ? Of(log, [.. log.Raw.Readings.Zip(errors.Readings, (reading, error) => reading - error)])
            : null;

    /// <summary>Integrates an aid as the core does.</summary>
    public static Course Reckon(Recording log, Measure measure, AidChannel channel, double rowPeriod)
    {
        var aid = new Aid(channel, rowPeriod, holdsGravity: false);
        var path = new Reckoner(
            measure == Measure.Rate ? aid : null,
            measure == Measure.Rate ? null : aid,
            rowPeriod,
            0
        );
        path.Reset();
        var rows = new List<(double Time, double Position, int Stretch)>();
        double time = 0;
        int stretch = 0;
        foreach ((double interval, double reading) in log.Intervals.Zip(log.Readings))
        {
            time += interval;
            path.Advance(interval);
            stretch += aid.IsLost ? 1 : 0;
            _ = measure == Measure.Rate ? path.TakeRate(reading) : path.TakeAcceleration(reading);
            if (!aid.IsLost)
            {
                rows.Add((time, path.Position, stretch));
            }
        }

        return new Course([.. rows.Select(row => row.Time)], [.. rows.Select(row => row.Position)], rowPeriod)
        {
            Stretches = [.. rows.Select(row => row.Stretch)],
        };
    }

    /// <summary>This course at the times of another, less a delay; NaN where it is not known.</summary>
    public Course At(Course other, double delay)
    {
        double[] positions = new double[other.Times.Length];
        int[] stretches = new int[positions.Length];
        for (int i = 0, next = 1; i < positions.Length; i++)
        {
            double time = other.Times[i] - delay;
            while (next < Times.Length - 1 && Times[next] < time)
            {
                next++;
            }

            double span = next < Times.Length ? Times[next] - Times[next - 1] : 0;
            bool isKnown =
                span > 0
                && span < LongestGap * Period
                && time >= Times[next - 1]
                && time <= Times[next]
                && Stretches[next] == Stretches[next - 1];
            positions[i] = isKnown
                ? double.Lerp(Positions[next - 1], Positions[next], (time - Times[next - 1]) / span)
                : double.NaN;
            stretches[i] = isKnown ? Stretches[next] : 0;
        }

        return other with
        {
            Positions = positions,
            Stretches = stretches,
        };
    }

    /// <summary>Only some of the positions.</summary>
    public Course Where(Func<int, bool> keeps) =>
        new([.. Times.Where((_, row) => keeps(row))], [.. Positions.Where((_, row) => keeps(row))], Period);

    private static Course Of(SortedLog log, double[] positions)
    {
        double time = log.Start - log.Clean.Intervals[0];
        return new Course(
            [.. log.Clean.Intervals.Select(interval => time += interval)],
            positions,
            log.Raw.Period
        ).Where(row => !double.IsNaN(positions[row]));
    }
}
