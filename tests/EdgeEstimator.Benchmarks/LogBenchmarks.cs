using System.Diagnostics;
using System.Globalization;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Benchmarks;

/// <summary>
/// Times replay and fit as a user meets them: whole processes, start-up included, on logs that the tool simulates.
/// </summary>
internal static class LogBenchmarks
{
    public static void Print()
    {
        using var scratch = new Scratch();
        string recording = scratch.PathOf("run.csv");
        Measure("run", "--fast", "--samples", "1000000", "--record", recording);
        double[] readings =
        [
            .. File.ReadLines(recording)
                .Skip(1)
                .Select(line =>
                    double.TryParse(line.Split(',')[1], CultureInfo.InvariantCulture, out double reading)
                        ? reading
                        : double.NaN
                ),
        ];
        string Write(int rows, double jitter)
        {
            var random = new Random(1);
            File.WriteAllLines(
                scratch.PathOf("log.csv"),
                Enumerable
                    .Range(0, rows)
                    .Select(row =>
                        FormattableString.Invariant(
                            $"{0.02 * (row + (jitter * random.NextDouble())):0.#####},{readings[row % readings.Length]:0.00}"
                        )
                    )
                    .Prepend("time,distance")
            );
            return scratch.PathOf("log.csv");
        }

        Console.WriteLine(
            "| Command | Stamps | Rows | Seconds | Processor seconds | Rows a second | Peak memory (MB) |\n|---|---|---|---|---|---|---|"
        );
        foreach (
            (string command, int rows) in new[]
            {
                ("replay", 1000),
                ("replay", 1_000_000),
                ("replay", 10_000_000),
                ("fit", 100_000),
            }
        )
        {
            foreach (double jitter in new[] { 0, 0.1 })
            {
                (double seconds, double processor, long peak) = Measure([
                    command,
                    Write(rows, jitter),
                    .. command == "fit" ? [] : new[] { "--model", "demo" },
                ]);
                Console.WriteLine(
                    $"| {command} | {(jitter == 0 ? "regular" : "irregular")} | {rows:N0} | {seconds:0.00} | {processor:0.0} | {rows / seconds:N0} | {peak >> 20} |"
                );
            }
        }
    }

    /// <summary>A process that has ended no longer tells what it used, so it is asked while it runs.</summary>
    private static (double Seconds, double Processor, long Peak) Measure(params string[] args)
    {
        long started = Stopwatch.GetTimestamp(),
            peak = 0;
        double processor = 0;
        using Process tool = Tool.StartProgram(
            "sh",
            ["-c", "exec dotnet \"$@\" > /dev/null", "sh", Tool.Assembly, .. args]
        );
        Task<string> messages = tool.StandardError.ReadToEndAsync();
        while (!tool.WaitForExit(20))
        {
            try
            {
                tool.Refresh();
                (peak, processor) = (Math.Max(peak, tool.PeakWorkingSet64), tool.TotalProcessorTime.TotalSeconds);
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended just now.
            }
        }

        return tool.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(started).TotalSeconds, processor, peak)
            : throw new InvalidOperationException(messages.Result);
    }
}
