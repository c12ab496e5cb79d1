using System.CommandLine;
using EdgeEstimator.Cli.Fitting;
using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Replaying;

internal static class ReplayCommand
{
    public static Command Create()
    {
        Command command = Command("replay", "Run the estimator over a log, and print its estimates as CSV.", "replay my.log --plot my.png > estimates.csv");
        var log = new LogArguments(command);
        Option<string> model = Text("--model", "MODEL", "A model file, or the name of an example. The default is to fit one to the log.");
        Option<string[]> inputs = LogArguments.Columns("--input", "The column of a known input, once for each.");
        Option<string[]> truths = LogArguments.Columns("--truth", "A column of true values, to measure the readings and the estimate against; once for each channel.");
        Option<bool> smooth = Flag("--smooth", "Use later readings too for each estimate.");
        Option<string> plot = Text("--plot", "FILE", "Draw the result, as .png or .svg.");
        Option<string> from = Text("--from", "TIME", "Draw from this time on, as in 12.5, 5min or 2025-03-15.");
        Option<string> to = Text("--to", "TIME", "Draw up to this time.");
        Option<string> still = LogArguments.Still();
        Array.ForEach<Option>([model, still, inputs, truths, smooth, plot, from, to], command.Add);
        command.SetAction(parsed =>
        {
            LogOptions options = log.OptionsOf(parsed) with { Inputs = parsed.GetValue(inputs) ?? [], Truths = parsed.GetValue(truths) ?? [] };
            return Run(log.PathOf(parsed), options, parsed.GetValue(model), parsed.GetValue(still), parsed.GetValue(smooth), new PlotRequest(parsed.GetValue(plot), parsed.GetValue(from), parsed.GetValue(to)));
        });
        return command;
    }

    private static int Run(string path, LogOptions options, string? modelName, string? stillPath, bool smooths, PlotRequest plot)
    {
        if (plot is { Path: null, From: not null } or { Path: null, To: not null })
        {
            throw new InputException("--from and --to zoom the picture. Add --plot FILE.");
        }

        if (modelName is not null && stillPath is not null)
        {
            throw new InputException("--still shapes a model that is being fitted, and --model is one already. Leave one out, or make a new model with `edge-estimator fit LOG --still REST.log`.");
        }

        Figure.CheckPath("--plot", plot.Path, path, modelName, stillPath);
        Model? model = modelName is null ? null : LoadModel(modelName);
        if (model is null && options.Truths.Count > 1)
        {
            throw new InputException($"--truth is given {options.Truths.Count} times, but a fitted model has 1 position. Give it once.");
        }

        options = model is null ? options : LogArguments.For(model, options);
        using LogReader log = LogReader.Open(path, options);
        Messages.Say(log.Assumptions);
        Zoom zoom = Zoom.Parse(plot.From, plot.To, log.Origin);
        LogFit? fit = null;
        if (model is null)
        {
            fit = new LogFit(log, options, stillPath, new FitRequest());
            model = Model.Parse(fit.Toml, "the fitted model");
            Messages.Say("With no --model, this one is used; `edge-estimator fit` prints it to keep:\n" + string.Join('\n', fit.Toml.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => "  " + line)));
        }

        string[] names = [.. log.Values.Select(column => column.Title)];
        ReplayPicture? picture = plot.Path is null ? null : new ReplayPicture(model, log.Values, zoom) { Origin = log.Origin };
        Replay replay;
        using (var output = new CsvOutput(Files.OpenStandardOutput(), model.Info, model.Definition.Feeds.Count))
        {
            replay = new Replay(model, smooths, [output, .. picture is null ? [] : new IRowSink[] { picture }], options.Truths.Count) { Names = names };
            WarnOfMismatch(log, model, replay);
            log.Waiting = output.Send;
            TakeRows(log, fit, replay, smooths);
        }

        foreach (string remark in log.Remarks)
        {
            Messages.Say(remark);
        }

        if (log.Rows == 0)
        {
            throw new InputException($"{log.Source} has no whole row with these columns.");
        }

        foreach (string line in replay.Summary())
        {
            Messages.Say(line);
        }

        Messages.Alarm(log.Tally.Warning);
        string plant = model.Definition.Settings.Adapts ? "" : $", {model.Definition.Plant.Kind.Word()} plant";
        picture?.Save(plot.Path!, $"{Path.GetFileName(log.Source)}: {model.Definition.Settings.Kind.Word()} estimator{plant}", smooths);
        return ExitCode.Success;
    }

    private static void TakeRows(LogReader log, LogFit? fit, Replay replay, bool smooths)
    {
        using (new ProgressLine(() => $"Replaying: {log.Rows:N0} rows{(log.Progress is { } share ? $", {100 * share:0}%" : "")}", printsMeanwhile: !smooths))
        {
            if (fit is not null)
            {
                replay.TakeAll(fit);
            }

            double[]? inputs = log.Inputs.Length == 0 ? null : log.Inputs;
            while (log.Read())
            {
                replay.Take(log.Time, log.Interval, log.Readings, inputs, log.Truths);
            }
        }

        replay.Finish();
    }

    private static void WarnOfMismatch(LogReader log, Model model, Replay replay)
    {
        double period = model.Definition.Period, periods = log.Period / period;
        if (model.Info.InputCount > 0 && log.Inputs.Length == 0)
        {
            Messages.Say("warning: the model has known inputs and no --input is given, so they are taken to be zero.");
        }

        if (replay.FollowsRealTime ? periods is < 0.03 or > 30 : Math.Abs(periods - 1) > 0.1)
        {
            Messages.Say($"warning: rows are about {log.Period:G3} s apart, and the model's period is {period:G3} s. {(replay.FollowsRealTime ? "" : "This model advances by whole periods. ")}Check the period and --time-unit.");
        }

        foreach ((int channel, Feed feed) in model.Definition.Feeds.Index().Skip(1).Where(feed => feed.Item is { Measure: Measure.Position, Factor: 1 }))
        {
            if (log.Values[channel].Unit is { } own && model.Definition.Sensor.Unit is { } common && Quantities.Factor(own, common) is not (null or 1) and double factor)
            {
                Messages.Say($"warning: {log.Values[channel].Title} is in {own}, and the model takes it for {common}. Set factor = {factor:G6} under [{feed.Section}].");
            }
        }

        if (log.Values[0].Unit is { } logged && model.Definition.Sensor.Unit is { } modelled && Quantities.Factor(logged, modelled) is not (null or 1))
        {
            Messages.Say($"warning: the log says that its readings are in {logged}, and the model takes them for {modelled}. Set unit = \"{logged}\" under [sensor].");
        }
    }

    private sealed record PlotRequest(string? Path, string? From, string? To);
}
