using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EdgeEstimator.Benchmarks;
using EdgeEstimator.Tests.Support;

// In process, so that both sides of every ratio are measured in one run of one program.
Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance);
switch (args)
{
    case ["--ratios"]:
        Ratios.Print(job);
        return 0;
    case ["--nano" or "--ticks"] when !NanoClr.IsInstalled:
        Console.Error.WriteLine(
            "Set NANOCLR and NANO_METADATA_PROCESSOR to the paths of an installed nanoCLR and metadata processor."
        );
        return 2;
    case ["--nano"]:
        NanoBenchmarks.Print();
        return 0;
    case ["--ticks"]:
        NanoBenchmarks.PrintTicks();
        return 0;
    case ["--chips"]:
        ChipBenchmarks.Print();
        return 0;
    case ["--logs"]:
        LogBenchmarks.Print();
        return 0;
    default:
        BenchmarkSwitcher
            .FromAssembly(typeof(StepBenchmarks).Assembly)
            .Run(args.Length == 0 ? ["--filter", "*"] : args, DefaultConfig.Instance.AddJob(job));
        return 0;
}
