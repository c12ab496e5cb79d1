using System.Globalization;
using System.Text.RegularExpressions;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Benchmarks;

/// <summary>
/// Prints NAME VALUE lines measured on the nanoFramework interpreter, by the program in NanoProgram.cs.
/// </summary>
internal static class NanoBenchmarks
{
    private const int Steps = 2000;

    private static readonly string Program = File.ReadAllText(
        Repository.PathOf("tests/EdgeEstimator.Benchmarks/NanoProgram.cs")
    );

    public static void Print()
    {
        Time("scoo2", Workload.Scoo2);
        double[] times = Time(
            "robust2",
            Workload.Robust2,
            "new EdgeEstimator.Generated.Adaptive2()",
            "new EdgeEstimator.Generated.Fusion2()",
            "new EdgeEstimator.Generated.Imu()"
        );
        Console.WriteLine($"nano-adaptive2-step-us {times[2]:F2}");
        Console.WriteLine($"nano-robust2-tick-over-step {times[^2] / times[0]:F2}");
        Console.WriteLine($"nano-robust2-quiet-tick-over-step {times[^1] / times[0]:F2}");
        Console.WriteLine($"nano-adaptive2-step-over-step {times[2] / times[0]:F2}");
        Console.WriteLine($"nano-fusion2-step-us {times[3]:F2}");
        Console.WriteLine($"nano-fusion2-step-over-adaptive {times[3] / times[2]:F2}");
        Console.WriteLine($"nano-tilt-step-us {times[4]:F2}");
        Console.WriteLine($"nano-tilt-step-over-adaptive {times[4] / times[2]:F2}");
        PrintMemory(Workload.Robust2);
        PrintTicks();
    }

    public static void PrintTicks()
    {
        string program = File.ReadAllText(Repository.PathOf("tests/EdgeEstimator.Benchmarks/NanoTicks.cs"));
        foreach (string name in (string[])["demo", "vl53l0x", "as5600", "encoder", "imu", "mpu6050"])
        {
            var model = Model.Example(name);
            var world = new SimulatedWorld(model);
            double[] readings = new double[model.Info.ChannelCount];
            IEnumerable<double> samples = Enumerable
                .Range(0, 400)
                .SelectMany(_ =>
                {
                    world.Next(readings);
                    return readings;
                });
            string[] printed = NanoClr.Run(
                $"EdgeEstimator.Benchmarks.NanoTicks.Time(new {SourceFile.Namespace}.Filter(), {CodeWriter.Literal(samples.ToArray())})",
                [program, "global using System; global using EdgeEstimator;", SourceFile.Emit(model, "Filter")]
            );
            Console.WriteLine($"nano-{name}-mean-tick-us-slowest-tick-us-line-bytes {printed[0]}");
        }
    }

    private static double[] Time(string name, Workload workload, params string[] others)
    {
        string[] filters = [$"new {SourceFile.Namespace}.Filter()", GeneralFilterSource.Of(workload.Model), .. others];
        string call = Call(
            $"Time(new Estimator[] {{ {string.Join(", ", filters)} }}, {CodeWriter.Literal(workload.Readings.Take(Steps))}, {CodeWriter.Literal(workload.Rates.Take(Steps))}, new short[] {{ {string.Join(", ", ImuReadings())} }})"
        );
        string[] printed = NanoClr.Run(
            call,
            [
                .. Sources(workload),
                .. GeneralFilterSource.Files,
                SourceFile.Emit(Workload.Adaptive2, "Adaptive2"),
                SourceFile.Emit(Workload.Fusion2, "Fusion2"),
                SourceFile.Emit(Model.Example("imu"), "Imu"),
            ]
        );
        double[] times = [.. printed.Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        Console.WriteLine($"nano-{name}-generated-vs-general {times[1] / times[0]:F2}");
        Console.WriteLine($"nano-{name}-step-us {times[0]:F2}");
        Console.WriteLine($"nano-{name}-general-step-us {times[1]:F2}");
        Console.WriteLine($"nano-{name}-tick-us {times[^2]:F2}");
        Console.WriteLine($"nano-{name}-quiet-tick-us {times[^1]:F2}");
        return times;
    }

    /// <summary>A hand that rests and turns, with the simulator's usual faults. It is in 64ths, to fit into an assembly.</summary>
    private static IEnumerable<int> ImuReadings()
    {
        var world = new SimulatedWorld(Model.Example("imu"));
        double[] readings = new double[6];
        return Enumerable
            .Range(0, Steps)
            .SelectMany(_ =>
            {
                world.Next(readings);
                return readings.Select(reading =>
                    double.IsNaN(reading) ? short.MinValue : (int)Math.Round(64 * reading)
                );
            });
    }

    private static void PrintMemory(Workload workload)
    {
        // Each figure is against a program that holds no filter, so the gain table and whatever construction
        // throws away count too.
        const int Ballast = 240_000;
        string filter = $"new {SourceFile.Namespace}.Filter()";
        int Blocks(string arguments, Workload? holding) =>
            NanoClr.RunUntilItStops(Call($"Fill({arguments})"), Sources(holding)).Count(line => line == "=");
        int empty = Blocks("null, false", null);
        double bytesPerBlock = Math.Round((double)Ballast / (empty - Blocks($"new byte[{Ballast}], false", null)));
        Console.WriteLine(
            $"nano-filter-loop-heap-bytes {bytesPerBlock * (empty - Blocks($"{filter}, false", workload))}"
        );
        Console.WriteLine(
            $"nano-filter-loop-telemetry-heap-bytes {bytesPerBlock * (empty - Blocks($"{filter}, true", workload))}"
        );

        // The interpreter reports what its index of each assembly takes as it loads it.
        int index = NanoClr
            .RunUntilItStops("", [])
            .Where(line => line.Contains("Assembly: EdgeEstimator.Core", StringComparison.Ordinal))
            .Sum(line => int.Parse(Regex.Match(line, @"(\d+) RAM").Groups[1].Value, CultureInfo.InvariantCulture));
        Console.WriteLine($"nano-core-index-heap-bytes {index}");

        using var scratch = new Scratch();
        string assembly = scratch.PathOf("filter.dll");
        File.WriteAllBytes(assembly, NanoClr.Compile([SourceFile.Emit(workload.Model, "Filter")]));
        Console.WriteLine($"nano-core-pe-bytes {new FileInfo(NanoClr.Convert(NanoClr.Core, scratch)).Length}");
        Console.WriteLine($"nano-more-pe-bytes {new FileInfo(NanoClr.Convert(NanoClr.Assemblies[1], scratch)).Length}");
        Console.WriteLine($"nano-filter-pe-bytes {new FileInfo(NanoClr.Convert(assembly, scratch)).Length}");
        Console.WriteLine(
            $"nano-mscorlib-pe-bytes {new FileInfo(Path.ChangeExtension(NanoClr.CoreLibrary, ".pe")).Length}"
        );
    }

    private static string Call(string call) => $"EdgeEstimator.Benchmarks.NanoProgram.{call}";

    private static string[] Sources(Workload? workload) =>
        [Program, "global using EdgeEstimator;", workload is null ? "" : SourceFile.Emit(workload.Model, "Filter")];
}
