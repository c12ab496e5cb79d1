using System.CommandLine;
using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Replaying;

internal static class ReplayCommand
{
    public static Command Create()
    {
        Command command = Command(
            "replay",
            "Run the estimator over a log, and print its estimates as CSV.",
            "replay my.log --plot my.png > estimates.csv"
        );
        var log = new LogArguments(command);
        Option<string> model = Text(
            "--model",
            "MODEL",
            "A model file, or the name of an example. The default is to fit one to the log."
        );
        Option<string[]> inputs = LogArguments.Columns("--input", "The column of a known input, once for each.");
        Option<string[]> truths = LogArguments.Columns(
            "--truth",
            "A column of true values, to measure the readings and the estimate against; once for each channel."
        );
        Option<bool> smooth = Flag("--smooth", "Use later readings too for each estimate.");
        Option<string> plot = Text("--plot", "FILE", "Draw the result, as .png or .svg.");
        Option<string> from = Text("--from", "TIME", "Draw from this time on, as in 12.5, 5min or 2025-03-15.");
        Option<string> to = Text("--to", "TIME", "Draw up to this time.");
        Option<string> still = LogArguments.Still();
        Array.ForEach<Option>([model, still, inputs, truths, smooth, plot, from, to], command.Add);
        command.SetAction(parsed =>
        {
            LogOptions options = log.OptionsOf(parsed) with
            {
                Inputs = parsed.GetValue(inputs) ?? [],
                Truths = parsed.GetValue(truths) ?? [],
            };
            return Run(
                log.PathOf(parsed),
                options,
                parsed.GetValue(model),
                parsed.GetValue(still),
                parsed.GetValue(smooth),
                new PlotRequest(parsed.GetValue(plot), parsed.GetValue(from), parsed.GetValue(to))
            );
        });
        return command;
    }

    private static int Run(
        string path,
        LogOptions options,
        string? modelName,
        string? stillPath,
        bool smooths,
        PlotRequest plot
    )
    {
        if (plot is { Path: null, From: not null } or { Path: null, To: not null })
        {
            throw new InputException("--from and --to zoom the picture. Add --plot FILE.");
        }

        if (modelName is not null && stillPath is not null)
        {
            throw new InputException(
                "--still shapes a model that is being fitted, and --model is one already. Leave one out, or make a new model with `edge-estimator fit LOG --still REST.log`."
            );
        }

        Figure.CheckPath("--plot", plot.Path, path, modelName, stillPath);
        Model? model = modelName is null ? null : LoadModel(modelName);
        using LogReader log = model?.OpenLog(path, options) ?? LogReader.Open(path, options);
        Messages.Say(log.Assumptions);
        Zoom zoom = Zoom.Parse(plot.From, plot.To, log);
        Replay replay = model is null ? Fit(log, stillPath) : new Replay(model, log);
        replay.Smooths = smooths;
        Messages.SayAll(replay.Remarks);
        ReplayPicture? picture = plot.Path is null
            ? null
            : new ReplayPicture(replay.Model, log.Columns, zoom) { Origin = log.Origin };
        using (Stream output = Files.OpenStandardOutput())
        using (new ProgressLine(() => Progress(replay, log), printsMeanwhile: true))
        {
            replay.WriteCsv(output, picture is null ? null : picture.Add);
        }

        Messages.SayAll(log.Remarks.Concat(replay.Summary));
        Messages.Alarm(log.Warning);
        picture?.Save(plot.Path!, Title(replay.Model, log), smooths);
        return ExitCode.Success;
    }

    private static Replay Fit(LogReader log, string? stillPath)
    {
        Replay replay = ProgressLine.WhileFitting(log, progress =>
            Replay.Fitted(log, new FitOptions { StillLog = stillPath, Progress = progress })
        );
        Messages.Say("With no --model, this one is used; `edge-estimator fit` prints it to keep:");
        Messages.SayAll(
            replay.Model.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => "  " + line)
        );
        return replay;
    }

    private static string Progress(Replay replay, LogReader log) =>
        replay.Smoothed is { } done
            ? $"Smoothing: {100 * done:0}%"
            : $"Replaying: {log.Rows:N0} rows{(log.Progress is { } share ? $", {100 * share:0}%" : "")}";

    private static string Title(Model model, LogReader log)
    {
        string plant = model.EstimatorKind >= EstimatorKind.Adaptive ? "" : $", {model.PlantKind.Word()} plant";
        return $"{Path.GetFileName(log.Source)}: {model.EstimatorKind.Word()} estimator{plant}";
    }

    private sealed record PlotRequest(string? Path, string? From, string? To);
}
