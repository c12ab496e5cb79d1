using System.CommandLine;
using EdgeEstimator.Cli.Plotting;
using EdgeEstimator.Design;
using EdgeEstimator.Simulation;
using EdgeEstimator.Simulation.MonteCarlo;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Simulating;

internal sealed class SimulateCommand
{
    private const int UsualRuns = 100;
    private const int UsualSamples = 1000;

    private readonly Argument<string> _model = new("MODEL") { Description = "A model file, or the name of an example." };
    private readonly Option<long?> _runs = Count("--runs", $"How many runs. The default is {UsualRuns}.", most: 10_000_000);
    private readonly Option<long?> _samples = Count("--samples", $"Samples in a run; the first tenth is not scored. The default is {UsualSamples}.", most: 10_000_000);
    private readonly Option<string> _faults = Text("--faults", "LIST", Faults.Help);
    private readonly Option<TargetMotion?> _motion = Motion();
    private readonly Option<string> _outage = Text("--outage", "START:LENGTH", "Lose these samples in every run, as in 500:100.");
    private readonly Option<string> _truth = Text("--truth", "MODEL", "Let the plant and sensor follow another model. States are matched by name.");
    private readonly Option<long?> _seed = Seed();
    private readonly Option<bool> _json = Flag("--json", "Print the table as JSON.");
    private readonly Option<string> _plot = Text("--plot", "FILE", "Draw one run and the spread of the errors, as PNG or SVG.");

    public static Command Create()
    {
        var own = new SimulateCommand();
        Command command = Command("simulate", "Compare the estimators that apply to a model, over many simulated runs.", "simulate demo --faults loss=0.2,spikes=0.05 --plot errors.png");
        command.Add(own._model);
        Array.ForEach<Option>([own._runs, own._samples, own._faults, own._motion, own._outage, own._truth, own._seed, own._json, own._plot], command.Add);
        command.SetAction(own.Run);
        return command;
    }

    private static (int, int) ParseOutage(string? text, int samples) =>
        text is null ? default
        : text.Split(':') is [string first, string second] && int.TryParse(first, out int start) && int.TryParse(second, out int length) && start >= 0 && start < samples && length > 0
            ? (start, length)
            : throw new InputException($"--outage cannot be \"{text}\". Give the first lost sample, below --samples {samples}, and how many are lost, as in {samples / 2}:{Math.Max(1, samples / 10)}.");

    private int Run(ParseResult parsed)
    {
        (string name, string? plot) = (parsed.GetRequiredValue(_model), parsed.GetValue(_plot));
        Figure.CheckPath("--plot", plot, name, parsed.GetValue(_truth));
        Model model = LoadModel(name);
        Scenario scenario = ReadScenario(parsed, model);
        int runs = (int)(parsed.GetValue(_runs) ?? UsualRuns), seed = SeedOf(parsed, _seed);
        Messages.Say($"Runs: {runs}, samples in each: {scenario.Samples}, seed: {seed}, {scenario.Describe()}.");
        if (scenario.Motion == TargetMotion.Sweep && parsed.GetValue(_motion) is null)
        {
            Messages.Say("The target sweeps smoothly inside sensor.range, which the modelled one would leave, so deviations may look cautious.");
        }

        var comparison = new Comparison(Contender.AllFor(model), scenario, seed);
        Score[] scores = comparison.Run(runs);
        var table = new ScoreTable(scores, comparison.Time());
        Files.Print(parsed.GetValue(_json) ? table.ToJson() : table.ToText());
        if (plot is not null)
        {
            ComparisonPlot.Save(plot, $"{Path.GetFileName(name)}, {scenario.Describe()}", comparison, scores, model.Definition.Period);
            Messages.Say($"Wrote {plot}.");
        }

        return ExitCode.Success;
    }

    private Scenario ReadScenario(ParseResult parsed, Model model)
    {
        Model truth = parsed.GetValue(_truth) is { } name ? LoadModel(name) : model;
        int samples = (int)(parsed.GetValue(_samples) ?? UsualSamples);
        Faults faults = parsed.GetValue(_faults) is { } list ? Faults.Parse(list) : Faults.UsualFor(model.Definition);
        var scenario = new Scenario(truth, faults, samples) { Outage = ParseOutage(parsed.GetValue(_outage), samples) };
        scenario = scenario with { Motion = parsed.GetValue(_motion) ?? scenario.Motion };

        // A motion that does not suit the model is refused here, and not on one of the runs' threads.
        SimulatedPlant.Moving(scenario.Motion, truth.Definition, new Random(0));
        return truth.Info.ChannelCount == model.Info.ChannelCount && truth.Info.PeriodMicroseconds == model.Info.PeriodMicroseconds && scenario.PlacesOf(model.Info).Any(place => place >= 0)
            ? scenario
            : throw new InputException("--truth needs a model with the same period and number of channels, and at least one state of the same name.");
    }
}
