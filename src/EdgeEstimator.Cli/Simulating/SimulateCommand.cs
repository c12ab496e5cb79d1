using System.CommandLine;
using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Simulating;

internal sealed class SimulateCommand
{
    private const int UsualRuns = 100;
    private const int UsualSamples = 1000;

    private readonly Argument<string> _model = new("MODEL")
    {
        Description = "A model file, or the name of an example.",
    };
    private readonly Option<long?> _runs = Count(
        "--runs",
        $"How many runs. The default is {UsualRuns}.",
        most: 10_000_000
    );
    private readonly Option<long?> _samples = Count(
        "--samples",
        $"Samples in a run; the first tenth is not scored. The default is {UsualSamples}.",
        most: 10_000_000
    );
    private readonly SimulationArguments _simulation = new();
    private readonly Option<string> _outage = Text(
        "--outage",
        "START:LENGTH",
        "Lose these samples in every run, as in 500:100."
    );
    private readonly Option<string> _truth = Text(
        "--truth",
        "MODEL",
        "Let the plant and sensor follow another model. States are matched by name."
    );
    private readonly Option<bool> _json = Flag("--json", "Print the table as JSON.");
    private readonly Option<string> _plot = Text(
        "--plot",
        "FILE",
        "Draw one run and the spread of the errors, as PNG or SVG."
    );

    public static Command Create()
    {
        var own = new SimulateCommand();
        Command command = Command(
            "simulate",
            "Compare the estimators that apply to a model, over many simulated runs.",
            "simulate demo --faults loss=0.2,spikes=0.05 --plot errors.png"
        );
        command.Add(own._model);
        Array.ForEach<Option>(
            [own._runs, own._samples, .. own._simulation.Options, own._outage, own._truth, own._json, own._plot],
            command.Add
        );
        command.SetAction(own.Run);
        return command;
    }

    private static (int, int) ParseOutage(string? text, int samples) =>
        text is null ? default
        : text.Split(':') is [string first, string second]
        && int.TryParse(first, out int start)
        && int.TryParse(second, out int length)
        && start >= 0
        && start < samples
        && length > 0
            ? (start, length)
        : throw new InputException(
            $"--outage cannot be \"{text}\". Give the first lost sample, below --samples {samples}, and how many are lost, as in {samples / 2}:{Math.Max(1, samples / 10)}."
        );

    private int Run(ParseResult parsed)
    {
        (string name, string? plot) = (parsed.GetRequiredValue(_model), parsed.GetValue(_plot));
        Figure.CheckPath("--plot", plot, name, parsed.GetValue(_truth));
        Model model = LoadModel(name);
        Model? truth = parsed.GetValue(_truth) is { } other ? LoadModel(other) : null;
        SimulationOptions options = _simulation.OptionsOf(parsed);
        int runs = (int)(parsed.GetValue(_runs) ?? UsualRuns),
            samples = (int)(parsed.GetValue(_samples) ?? UsualSamples);
        var comparison = new EstimatorComparison(
            model,
            samples,
            options,
            truth,
            ParseOutage(parsed.GetValue(_outage), samples)
        );
        Messages.Say($"Runs: {runs}, samples in each: {samples}, seed: {options.Seed}, {comparison.Description}.");
        if (comparison.Motion == TargetMotion.Sweep && options.Motion is null)
        {
            Messages.Say(
                "The target sweeps smoothly inside sensor.range, which the modelled one would leave, so deviations may look cautious."
            );
        }

        IReadOnlyList<EstimatorScore> scores = comparison.Run(runs);
        var table = new ScoreTable(scores);
        Files.Print(parsed.GetValue(_json) ? table.ToJson() : table.ToText());
        if (plot is not null)
        {
            ComparisonPlot.Save(
                plot,
                $"{Path.GetFileName(name)}, {comparison.Description}",
                comparison,
                scores,
                model.Info.PeriodMicroseconds / 1e6,
                runs
            );
            Messages.Say($"Wrote {plot}.");
        }

        return ExitCode.Success;
    }
}
