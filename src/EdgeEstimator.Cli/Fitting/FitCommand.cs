using System.CommandLine;
using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Fitting;

internal static class FitCommand
{
    public static Command Create()
    {
        Command command = Command(
            "fit",
            "Find the model of a log, and print it as a model file.",
            "fit my.log > model.toml"
        );
        var log = new LogArguments(command);
        Option<PlantKind?> plant = OneOf(
            "--plant",
            "The preset, for any estimator but adaptive. The default is the one that fits best.",
            PlantKind.RandomWalk,
            PlantKind.ConstantVelocity,
            PlantKind.ConstantAcceleration,
            PlantKind.Oscillator
        );
        Option<EstimatorKind?> estimator = OneOf(
            "--estimator",
            "The estimator. The default is the better of adaptive and robust; kalman gets plain maximum likelihood.",
            EstimatorKind.Adaptive,
            EstimatorKind.Robust,
            EstimatorKind.Kalman,
            EstimatorKind.Scoo
        );
        Option<string> truth = Text(
            "--truth",
            "COL",
            "A column of true values, from which the sensor's errors are learnt."
        );
        Option<string> still = LogArguments.Still();
        Array.ForEach<Option>([still, truth, plant, estimator], command.Add);
        command.SetAction(parsed =>
        {
            LogOptions options = log.OptionsOf(parsed) with
            {
                Truths = parsed.GetValue(truth) is { } column ? [column] : [],
            };
            return Run(
                log.PathOf(parsed),
                options,
                new FitOptions
                {
                    StillLog = parsed.GetValue(still),
                    Plant = parsed.GetValue(plant),
                    Estimator = parsed.GetValue(estimator),
                }
            );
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
                result.AddError(
                    $"fit has no {name} \"{result.Tokens[0].Value}\". Choose from {option.HelpName.Replace("|", ", ", StringComparison.Ordinal)}."
                );
            }

            return chosen;
        };
        return option;
    }

    private static int Run(string path, LogOptions columns, FitOptions options)
    {
        using LogReader log = LogReader.Open(path, columns);
        Messages.Say(log.Assumptions);
        FitResult fit = ProgressLine.WhileFitting(log, progress =>
            Model.FitLog(log, options with { Progress = progress })
        );
        Files.Print(fit.Model.Text);
        foreach (
            string remark in log
                .Remarks.Concat(fit.Remarks)
                .Concat(fit.Model.Warnings.Select(warning => "warning: " + warning))
        )
        {
            Messages.Say(remark);
        }

        Messages.Alarm(log.Warning);
        return ExitCode.Success;
    }
}
