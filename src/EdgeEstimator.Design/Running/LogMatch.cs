using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Design.Running;

/// <summary>Whether a log and a model go together.</summary>
internal static class LogMatch
{
    /// <summary>Checks that the columns which are given suit a model, and says how many are left to find.</summary>
    public static LogOptions OptionsFor(Model model, LogOptions options)
    {
        options = model.Design.Match(options);
        if (options.Position.Count + options.Anchors.Count > 0)
        {
            return options with { ModelPeriod = model.Definition.Period };
        }

        // With no aid named, --value may list every channel.
        IReadOnlyList<Feed> feeds = model.Definition.Feeds;
        string[] needed =
        [
            .. feeds.Where(feed => feed.Measure != Measure.Position).Select(feed => "--" + feed.Section),
        ];
        string[] named =
        [
            .. new[]
            {
                options.Rate is null ? null : "--rate",
                options.Acceleration is null ? null : "--acceleration",
            }.OfType<string>(),
        ];
        bool listsAll = named is [] && (options.Values is [] || options.Values.Count == model.Info.ChannelCount);
        if (!listsAll && !named.SequenceEqual(needed))
        {
            throw new InputException(
                needed is []
                    ? $"The model has no use for {named[0]}. Leave out --model to fit one that has."
                    : $"The model needs {string.Join(" and ", needed)}, and no other aid. Name {(needed.Length == 1 ? "its column" : "their columns")} so."
            );
        }

        int values = model.Info.ChannelCount - named.Length;
        CheckCount("--value", options.Values.Count, values, "channel");
        CheckCount("--input", options.Inputs.Count, model.Info.InputCount, "input");
        CheckCount("--truth", options.Truths.Count, feeds is [] ? values : 1, feeds is [] ? "channel" : "position");
        return options with { Channels = values, ModelPeriod = model.Definition.Period };
    }

    /// <summary>What does not go together, and does not stop a replay.</summary>
    public static IEnumerable<string> Warnings(Model model, LogReader log, bool followsRealTime)
    {
        double period = model.Definition.Period,
            periods = log.Period / period;
        if (model.Info.InputCount > 0 && log.Inputs.Length == 0)
        {
            yield return "warning: the model has known inputs and no --input is given, so they are taken to be zero.";
        }

        if (followsRealTime ? periods is < 0.03 or > 30 : Math.Abs(periods - 1) > 0.1)
        {
            string pace = followsRealTime ? "" : "This model advances by whole periods. ";
            yield return $"warning: rows are about {log.Period:G3} s apart, and the model's period is {period:G3} s. {pace}Check the period and --time-unit.";
        }

        foreach (string warning in model.Anchors is [] ? [] : model.Warnings)
        {
            yield return $"warning: {warning}";
        }

        foreach (string warning in model.Definition.Imu is { } imu ? ImuMatch.Warnings(imu, log) : [])
        {
            yield return warning;
        }

        if (FactorOf(log.Columns[0], model) is not null)
        {
            yield return $"warning: the log says that its readings are in {log.Columns[0].Unit}, and the model takes them for {model.Unit}. Set unit = \"{log.Columns[0].Unit}\" under [sensor].";
        }

        foreach ((Feed feed, LogColumn column) in model.Definition.Feeds.Zip(log.Columns).Skip(1))
        {
            if (feed is { Measure: Measure.Position, Factor: 1 } && FactorOf(column, model) is { } factor)
            {
                yield return $"warning: {column.Title} is in {column.Unit}, and the model takes it for {model.Unit}. Set factor = {factor:G6} under [{feed.Section}].";
            }
        }
    }

    /// <summary>Null unless the column is known to be in another unit than the model.</summary>
    private static double? FactorOf(LogColumn column, Model model) =>
        column.Unit is { } logged
        && model.Unit is { } modelled
        && Quantities.Factor(logged, modelled) is not 1 and double factor
            ? factor
            : null;

    private static void CheckCount(string option, int given, int wanted, string noun)
    {
        if (given > 0 && given != wanted)
        {
            throw new InputException(
                $"{option} is given {(given == 1 ? "once" : $"{given} times")}, but the model has {wanted} {noun}{(wanted == 1 ? "" : "s")}. Give it once for each."
            );
        }
    }

    public static void RequireTruths(LogReader log)
    {
        bool isPlace = log.Options.Position.Count + log.Options.Anchors.Count > 0;
        if (isPlace && (log.Truths.Length == 1 || log.Truths.Length > Math.Min(log.Readings.Length, 3)))
        {
            throw new InputException("--truth takes the true coordinates of the place, as in --truth true_x,true_y.");
        }
    }

    public static void RequireLength(double[] sample, int row, int channels)
    {
        if (sample.Length != channels)
        {
            throw new InputException(
                $"The sample at index {row} has {sample.Length} readings, and should have {channels}."
            );
        }
    }

    public static void RequireUnread(LogReader log)
    {
        if (log.Rows > 0)
        {
            throw new InvalidOperationException(
                $"{log.Source} has been read already. Open it again, or use Replay.Fitted to fit and replay in one pass."
            );
        }
    }
}
