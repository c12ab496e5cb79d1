using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;

namespace EdgeEstimator.Benchmarks;

/// <summary>Prints NAME RATIO lines: the peer's time for a step over ours.</summary>
internal static class Ratios
{
    /// <summary>
    /// Short rounds of all the filters, so that a busy moment on the machine cannot fall on one side alone.
    /// </summary>
    private const int Rounds = 4;

    private static readonly (string Name, Workload Workload, string Ours, string Peer)[] Pairs =
    [
        ("scoo2-vs-eigen", Workload.Scoo2, nameof(StepBenchmarks.Scoo2), nameof(StepBenchmarks.EigenScoo2)),
        ("scoo4-vs-eigen", Workload.Scoo4, nameof(StepBenchmarks.Scoo4), nameof(StepBenchmarks.EigenScoo4)),
        ("robust2-vs-eigen", Workload.Robust2, nameof(StepBenchmarks.Robust2), nameof(StepBenchmarks.EigenGated2)),
        ("robust2-vs-mathnet", Workload.Robust2, nameof(StepBenchmarks.Robust2), nameof(StepBenchmarks.MathNetGated2)),
        (
            "adaptive2-vs-eigen",
            Workload.Robust2,
            nameof(StepBenchmarks.Adaptive2),
            nameof(StepBenchmarks.EigenMixture2)
        ),
        ("online2-vs-eigen", Workload.Online2, nameof(StepBenchmarks.Online2), nameof(StepBenchmarks.EigenKalman2)),
        ("scoo2-vs-fixed-gain", Workload.Scoo2, nameof(StepBenchmarks.Scoo2), nameof(StepBenchmarks.FixedGain2)),
        (
            "general-scoo2-vs-eigen",
            Workload.Scoo2,
            nameof(StepBenchmarks.GeneralScoo2),
            nameof(StepBenchmarks.EigenScoo2)
        ),
        (
            "general-robust2-vs-eigen",
            Workload.Robust2,
            nameof(StepBenchmarks.GeneralRobust2),
            nameof(StepBenchmarks.EigenGated2)
        ),
        (
            "general-online2-vs-eigen",
            Workload.Online2,
            nameof(StepBenchmarks.GeneralOnline2),
            nameof(StepBenchmarks.EigenKalman2)
        ),
    ];

    public static void Print(Job job)
    {
        Array.ForEach(Pairs, RequireSameEstimates);
        IConfig config = ManualConfig
            .CreateEmpty()
            .AddJob(
                job.WithWarmupCount(3)
                    .WithIterationCount(6)
                    .WithIterationTime(TimeInterval.FromMilliseconds(40))
                    .WithUnrollFactor(1)
                    .WithMinInvokeCount(1)
            )
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(AppContext.BaseDirectory);

        // Other work on the machine only ever adds time, so the best round is the truest.
        Dictionary<string, double> nanoseconds = Enumerable
            .Range(0, Rounds)
            .SelectMany(_ => BenchmarkRunner.Run<StepBenchmarks>(config).Reports)
            .GroupBy(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name)
            .ToDictionary(rounds => rounds.Key, rounds => rounds.Min(report => report.ResultStatistics!.Median));
        foreach ((string name, _, string ours, string peer) in Pairs)
        {
            Console.Error.WriteLine($"{name}: ours {nanoseconds[ours]:F1} ns, peer {nanoseconds[peer]:F1} ns");
            Console.WriteLine($"{name} {nanoseconds[peer] / nanoseconds[ours]:F2}");
        }
    }

    /// <summary>
    /// A race means nothing unless both sides do the job: their estimates must agree to a tenth of the sensor's noise.
    /// </summary>
    private static void RequireSameEstimates((string Name, Workload Workload, string Ours, string Peer) pair)
    {
        double[] Positions(string method)
        {
            Array.Clear(pair.Workload.Positions);
            typeof(StepBenchmarks).GetMethod(method)!.Invoke(new StepBenchmarks(), null);
            return pair.Workload.Positions[1000..];
        }

        double difference = Positions(pair.Ours)
            .Zip(Positions(pair.Peer), (ours, peer) => Math.Abs(ours - peer))
            .Average();
        if (!(difference < 0.1 * Math.Sqrt(pair.Workload.Model.Definition.Sensor.R[0, 0])))
        {
            throw new InvalidOperationException($"{pair.Name}: the two filters differ by {difference:G3} on average.");
        }
    }
}
