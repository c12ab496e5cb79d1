using System.Text;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Telemetry;

public sealed class ThinningTests
{
    [Theory]
    [InlineData("demo", "--motion", "steps", " status=reset")]
    [InlineData("pushed-cart", "--faults", "none", " fault=1")]
    public void Every_Nth_tick_and_every_reset_and_fault_is_published_and_all_are_recorded(
        string model,
        string option,
        string choice,
        string news
    )
    {
        using var scratch = new Scratch();
        string[] Run(params string[] more) =>
            Tool.Run([
                "run",
                "--model",
                model,
                option,
                choice,
                "--seed",
                "1",
                "--fast",
                "--samples",
                "3000",
                .. more,
            ]).Lines;
        string[] all = Run(),
            some = Run("--every", "7", "--record", scratch.PathOf("log.csv"));
        Assert.Contains(all.Where((_, k) => k % 7 != 0), line => line.Contains(news, StringComparison.Ordinal));
        Assert.Equal(
            all.Where((line, k) => k % 7 == 0 || line.Contains(news, StringComparison.Ordinal))
                .Select(line => line[..^5] + " one-in=7"),
            some.Select(line => line[..^5])
        );
        Assert.Equal(3001, File.ReadAllLines(scratch.PathOf("log.csv")).Length);

        // Two lines that were due go missing, and only they count.
        var monitor = new TelemetryMonitor();
        monitor.Take(
            Encoding.ASCII.GetBytes(
                string.Concat(
                    some.Where(line => TelemetryLine.Parse(line)!.Sequence is not (70 or 77))
                        .Select(line => line + "\n")
                )
            )
        );
        Assert.Equal((2, 0, 0), (monitor.Lost, monitor.Corrupt, monitor.Restarts));
    }
}
