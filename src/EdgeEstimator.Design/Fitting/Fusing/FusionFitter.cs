using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Fitting.Sorting;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>One column of a log of several sensors, on the rows that all share, and perhaps the same at rest.</summary>
internal sealed record FeedLog(string Name, Measure Measure, Recording Log, Recording? Still = null);

/// <summary>
/// Finds the model of several sensors. Each position sensor is fitted as if it were alone. Then every sensor is held
/// against the first, for its unit, delay and bias.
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

        double period = SortedLog.PeriodOf(logs[0].Log.Intervals);
        List<PositionFit> positions = [];
        foreach (FeedLog log in logs.Where(log => log.Measure == Measure.Position).Select(log => WithJitter(log, logs)))
        {
            progress?.Invoke($"Fitting {log.Name}");
            positions.Add(positions is [] ? PositionFit.Of(log, period) : positions[0]);
            (positions[0], positions[^1]) = positions is [var only] ? (only, only) : positions[0].Beside(log, period);
        }

        int best = positions.IndexOf(positions.Where(fit => !fit.Feed.IsBackup).MinBy(fit => fit.Deviation)!);
        List<FittedFeed> aids = [];
        foreach (FeedLog log in logs.Where(log => log.Measure != Measure.Position))
        {
            progress?.Invoke($"Fitting {log.Name}");

            // Dead reckoning rests on the first aid that is used, so that one tells what is left to the sensor.
            (FittedFeed aid, PositionFit shown) = new AidFit(log, positions[best], period).Find();
            positions[best] = aids.All(earlier => earlier.Objection is not null) ? shown : positions[best];
            aids.Add(aid);
        }

        return new FusedFit(period, logs[0].Log.Readings.Length, [.. positions.Select(fit => fit.Feed), .. aids], best);
    }

    /// <summary>
    /// A sonar that never changes shows no noise, and is given half that of the roughest other sensor.
    /// </summary>
    private static FeedLog WithJitter(FeedLog log, IReadOnlyList<FeedLog> all)
    {
        static double[] Present(FeedLog column) => [.. column.Log.Readings.Where(double.IsFinite)];
        IEnumerable<double> noises =
            from readings in all.Where(other => other.Measure == Measure.Position).Select(Present)
            select readings.Length < SortedLog.LeastReadings ? 0 : Roughness.Noise(readings, 2);
        var jitter = new Normal(0, Present(log).Distinct().Count() == 1 ? 0.5 * noises.Max() : 0, new Random(1));
        return log with { Log = log.Log with { Readings = [.. log.Log.Readings.Select(at => at + jitter.Sample())] } };
    }
}
