using System.Text;
using EdgeEstimator.Devices;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace EdgeEstimator.Cli.Monitoring;

/// <summary>Draws what a monitor has seen, on a thread of its own, until it is disposed.</summary>
internal sealed class LiveView : IDisposable
{
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.1);

    private readonly TaskCompletionSource _closed = new();
    private readonly Task _drawing;

    /// <param name="title">What is watched.</param>
    /// <param name="monitor">What has arrived.</param>
    /// <param name="remark">Gives the latest news of the port or from the firmware.</param>
    public LiveView(string title, TelemetryMonitor monitor, Func<string?> remark)
    {
        IRenderable Draw() => Dashboard.Draw(title, monitor, monitor.Silence, remark(), AnsiConsole.Profile.Width);
        _drawing = Task.Factory.StartNew(
            () => DrawUntilClosed(Draw),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Drawing needs a terminal.</summary>
    public static bool CanDraw => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi;

    public void Dispose()
    {
        _closed.TrySetResult();
        _drawing.GetAwaiter().GetResult();
    }

    private void DrawUntilClosed(Func<IRenderable> draw)
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        AnsiConsole
            .Live(draw())
            .Start(view =>
            {
                for (bool finished = false; !finished; view.UpdateTarget(draw()))
                {
                    finished = _closed.Task.Wait(Refresh);
                }
            });
    }
}
