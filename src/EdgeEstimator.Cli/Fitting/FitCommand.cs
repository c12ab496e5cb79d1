using System.CommandLine;
using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Fitting;

internal static class FitCommand
{
    public static Command Create()
    {
        Command command = Command("fit", "Find the model of a log, and print it as a model file.", "fit my.log > model.toml");
        var log = new LogArguments(command);
        Option<PlantKind?> plant = OneOf("--plant", "The preset, for any estimator but adaptive. The default is the one that fits best.", [.. Enum.GetValues<PlantKind>().Where(Presets.Includes)]);
        Option<EstimatorKind?> estimator = OneOf("--estimator", "The estimator. The default is the better of adaptive and robust; kalman gets plain maximum likelihood.", EstimatorKind.Adaptive, EstimatorKind.Robust, EstimatorKind.Kalman, EstimatorKind.Scoo);
        Option<string> truth = Text("--truth", "COL", "A column of true values, from which the sensor's errors are learnt.");
        Option<string> still = LogArguments.Still();
        Array.ForEach<Option>([still, truth, plant, estimator], command.Add);
        command.SetAction(parsed =>
        {
            LogOptions options = log.OptionsOf(parsed) with { Truths = parsed.GetValue(truth) is { } column ? [column] : [] };
            return Run(log.PathOf(parsed), options, parsed.GetValue(still), new FitRequest(parsed.GetValue(plant), parsed.GetValue(estimator)));
        });
        return command;
    }

    private static Option<T?> OneOf<T>(string name, string description, params T[] choices)
        where T : struct, Enum
    {
        Option<T?> option = Choice<T>(name, description);
        option.HelpName = string.Join('|', choices.Select(choice => choice.Word()));
        option.CustomParser = result =>
        {
            T? chosen = choices.Cast<T?>().FirstOrDefault(choice => choice!.Value.Word() == result.Tokens[0].Value);
            if (chosen is null)
            {
                result.AddError($"fit has no {name} \"{result.Tokens[0].Value}\". Choose from {option.HelpName.Replace("|", ", ", StringComparison.Ordinal)}.");
            }

            return chosen;
        };
        return option;
    }

    private static int Run(string path, LogOptions options, string? stillPath, FitRequest request)
    {
        if (stillPath is not null && options.Truths.Count > 0)
        {
            throw new InputException("--still and --truth each teach the sensor's errors. Give one of them; --truth shows more.");
        }

        using LogReader log = LogReader.Open(path, options);
        Messages.Say(log.Assumptions);
        var fit = new LogFit(log, options, stillPath, request, learnsFromTruth: options.Truths.Count > 0);

        // Replaying with the file as printed proves that it loads, and tells how well it fits.
        Model model = Model.Parse(fit.Toml, "the fitted model");
        var replay = new Replay(model, smooths: false, sinks: [], options.Truths.Count) { Names = [.. log.Values.Select(column => column.Title)] };
        replay.TakeAll(fit);
        Files.Print(fit.Toml);
        foreach (string remark in log.Remarks.Concat(replay.Summary()).Concat(model.Design.Warnings.Select(warning => "warning: " + warning)))
        {
            Messages.Say(remark);
        }

        Messages.Alarm(log.Tally.Warning);
        return ExitCode.Success;
    }
}
