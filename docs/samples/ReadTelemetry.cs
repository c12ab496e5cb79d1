using EdgeEstimator.Devices;
using EdgeEstimator.Logs;

namespace Samples;

internal static class ReadTelemetry
{
    public static async Task RunAsync(string source)
    {
        await using Stream stream = source.EndsWith(".log", StringComparison.Ordinal)
            ? File.OpenRead(source)
            : SerialPorts.Open(source, 115200);
        var monitor = new TelemetryMonitor();
        await foreach (TelemetryLine line in TelemetryReader.ReadAllAsync(stream, monitor))
        {
            Console.WriteLine(
                $"{line.Time:F2} s: {line.Status}, {line.Number("position"):F1} give or take {line.Deviation("position"):F1}"
            );
        }

        Console.WriteLine($"{monitor.Counters.Ticks} lines came, and {monitor.Lost} were lost.");
    }
}
