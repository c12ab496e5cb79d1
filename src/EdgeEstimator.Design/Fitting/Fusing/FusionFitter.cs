using EdgeEstimator.Fusion;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>One column of a log of several sensors.</summary>
/// <param name="Name">What messages call the column.</param>
/// <param name="Measure">What it measures.</param>
/// <param name="Log">Its readings, on the rows that all columns share.</param>
/// <param name="Still">The same at rest, if there is such a log.</param>
internal sealed record FeedLog(string Name, Measure Measure, Recording Log, Recording? Still = null);

/// <summary>
/// Finds the model of several sensors. Each position sensor is fitted as if it were alone, so that the others can only
/// add to it. Then every sensor is held against the first, for its unit, delay and bias.
/// </summary>
internal static class FusionFitter
{
    /// <param name="logs">The positions, then at most one rate and one acceleration.</param>
    /// <param name="progress">Is told each stage of the work as it begins.</param>
    /// <exception cref="InputException">A column is too short, or two do not measure the same thing.</exception>
    public static FusedFit Fit(IReadOnlyList<FeedLog> logs, Action<string>? progress = null)
    {
        if (logs.Count > ModelInfo.MaximumChannels)
        {
            throw new InputException(
                $"That is {logs.Count} sensors, and a model holds at most {ModelInfo.MaximumChannels}. Leave out the weakest."
            );
        }

        logs = [.. logs.Select(log => log.Measure == Measure.Position ? WithJitter(log, logs) : log)];
        double period = SortedLog.PeriodOf(logs[0].Log.Intervals),
            longestDelay = 0.98 * Reckoner.LongestDelay * period;
        progress?.Invoke($"Fitting {logs[0].Name}");
        var positions = new List<PositionFit> { PositionFit.OfFirst(logs[0], period) };
        foreach (FeedLog log in logs.Skip(1).Where(log => log.Measure == Measure.Position))
        {
            progress?.Invoke($"Fitting {log.Name}");
            (positions[0], PositionFit other) = positions[0].Beside(log, longestDelay);
            (positions[0], other) = positions[0].Weigh(other, [logs[0].Log, log.Log]);
            positions.Add(other);
        }

        int best = positions
            .Index()
            .Where(position => !position.Item.Feed.IsBackup)
            .MinBy(position => position.Item.Deviation)
            .Index;
        var aids = new List<FittedFeed>();
        foreach (FeedLog log in logs.Where(log => log.Measure != Measure.Position))
        {
            progress?.Invoke($"Fitting {log.Name}");

            // Dead reckoning rests on the first aid that is used, so that one tells what is left to the sensor.
            bool leads = aids.All(aid => aid.Objection is not null);
            (FittedFeed aid, PositionFit aided) = new AidFit(log, positions[best], period, longestDelay).Find(leads);
            aids.Add(aid);
            positions[best] = aided;
        }

        return new FusedFit(
            period,
            logs[0].Log.Readings.Length,
            [.. positions.Select(position => position.Feed), .. aids],
            best
        );
    }

    /// <summary>
    /// A resting sonar may repeat one value throughout, which shows no noise to fit. It is taken to be half as noisy as
    /// the roughest other sensor.
    /// </summary>
    private static FeedLog WithJitter(FeedLog log, IReadOnlyList<FeedLog> all)
    {
        static double[] Present(FeedLog column) => [.. column.Log.Readings.Where(double.IsFinite)];
        if (Present(log).Distinct().Take(2).Count() != 1)
        {
            return log;
        }

        double noise =
            0.5
            * all.Where(other => other.Measure == Measure.Position)
                .Select(Present)
                .Where(readings => readings.Length >= SortedLog.LeastReadings)
                .Select(readings => Roughness.Noise(readings, 2))
                .DefaultIfEmpty()
                .Max();
        var random = new Random(1);
        return log with
        {
            Log = log.Log with
            {
                Readings = [.. log.Log.Readings.Select(reading => reading + (noise * Normal.Sample(random, 0, 1)))],
            },
        };
    }
}
