using System.CommandLine;
using EdgeEstimator.Design;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli;

/// <summary>The options with which a command simulates.</summary>
internal sealed class SimulationArguments
{
    private readonly Option<string> _faults = Text(
        "--faults",
        "LIST",
        "Faults to inject, each with its share of the samples, as in loss=0.2,spikes=0.05. They are loss, outages, silent, bursts, spikes, echoes and stuck; or none."
    );

    private readonly Option<TargetMotion?> _motion = Choice<TargetMotion>(
        "--motion",
        "How the simulated target moves: as modelled, in a smooth sweep, by rests and moves, by steps, or by both. The default suits the model."
    );

    private readonly Option<long?> _seed = Count(
        "--seed",
        "The seed of the simulation. The default is 1.",
        least: 0,
        most: int.MaxValue
    );

    public Option[] Options => [_faults, _motion, _seed];

    public SimulationOptions OptionsOf(ParseResult parsed) =>
        new()
        {
            Faults = parsed.GetValue(_faults),
            Motion = parsed.GetValue(_motion),
            Seed = (int)(parsed.GetValue(_seed) ?? 1),
        };
}
