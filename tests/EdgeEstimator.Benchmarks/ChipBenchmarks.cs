using System.Text.RegularExpressions;
using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;
using EdgeEstimator.Translation;

namespace EdgeEstimator.Benchmarks;

/// <summary>What the headers cost on emulated chips. The emulators count, so every run gives the same figures.</summary>
internal static class ChipBenchmarks
{
    private const int Steps = 2000;

    public static void Print()
    {
        Console.WriteLine(
            "| Model | Usual cycles | Mean | Worst | Flash | RAM | Stack | Usual instructions on a Cortex-M4 | Worst |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (string name in new[] { "demo", "hand", "imu" })
        {
            PrintRow(name, Model.Example(name), new SimulationOptions());
        }

        PrintRow("scoo2", Workload.Scoo2.Model, new SimulationOptions { Faults = "none" });
    }

    private static void PrintRow(string name, Model model, SimulationOptions options)
    {
        var world = new SimulatedWorld(model, options);
        double[][] samples = [.. Enumerable.Range(0, Steps).Select(_ => new double[model.Info.ChannelCount])];
        Array.ForEach(samples, sample => world.Next(sample));
        string header = new CHeader(model, CProgram.Name).Text;
        using CProgram uno = new(header, Machine.Uno),
            empty = new(header, Machine.Uno, "steps.c", "-DWITHOUT_FILTER"),
            cortex = new(header, Machine.CortexM4);
        uint[] Work(CProgram program) =>
            [.. program.Steps(samples, model.Info.StateCount).Select(answer => answer.Work).Order()];
        (uint[] cycles, uint[] instructions) = (Work(uno), Work(cortex));
        Console.WriteLine(
            $"| `{name}` (`{model.EstimatorKind.ToString().ToLowerInvariant()}`) | {cycles[Steps / 2]:N0} | {cycles.Average(each => each):N0} | {cycles[^1]:N0} "
                + $"| {uno.Size().Flash - empty.Size().Flash:N0} | {uno.Size().Ram - empty.Size().Ram:N0} | {Regex.Match(uno.Remarks, @"stack (\d+)").Groups[1]} "
                + $"| {instructions[Steps / 2]:N0} | {instructions[^1]:N0} |"
        );
    }
}
