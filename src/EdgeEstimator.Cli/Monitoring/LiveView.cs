using System.Diagnostics;
using System.Text;
using EdgeEstimator.Logs;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>Takes telemetry lines on one thread, and draws the latest on another.</summary>
internal sealed class LiveView(string title)
{
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.1);

    private readonly Lock _gate = new();
    private long _lastLine = Stopwatch.GetTimestamp();

    /// <summary>Drawing needs a terminal.</summary>
    public static bool CanDraw => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi;

    public StreamHealth Health { get; } = new();

    /// <summary>The latest news of the port or from the firmware.</summary>
    public string? Remark { get; set; }

    /// <summary>Counts a line, and returns it if it is sound.</summary>
    public TelemetryLine? Take(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            TelemetryLine? line = Health.Take(bytes);
            _lastLine = line is null ? _lastLine : Stopwatch.GetTimestamp();
            return line;
        }
    }

    public void DrawUntil(Task end)
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        AnsiConsole.Live(Draw()).Start(view =>
        {
            for (bool finished = false; !finished; view.UpdateTarget(Draw()))
            {
                finished = end.Wait(Refresh);
            }
        });
    }

    private IRenderable Draw()
    {
        lock (_gate)
        {
            return Dashboard.Draw(title, Health, Stopwatch.GetElapsedTime(_lastLine), Remark, AnsiConsole.Profile.Width);
        }
    }
}
