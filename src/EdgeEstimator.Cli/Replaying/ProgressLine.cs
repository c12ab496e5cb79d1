using System.Diagnostics;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>
/// Shows on a terminal how far long work has got, on one line that is wiped at the end. Quick work shows nothing.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.2);

    private readonly Lock _lock = new();
    private readonly Timer? _timer;
    private readonly long _started = Stopwatch.GetTimestamp();
    private int _width;
    private bool _ended;

    /// <param name="describe">Says how far the work is. Another thread calls it.</param>
    /// <param name="printsMeanwhile">
    /// Whether data goes to standard output meanwhile, which on a terminal is progress enough.
    /// </param>
    public ProgressLine(Func<string> describe, bool printsMeanwhile = false)
    {
        if (!Console.IsErrorRedirected && !(printsMeanwhile && !Console.IsOutputRedirected))
        {
            _timer = new Timer(
                _ => Show($"{describe()} ({Stopwatch.GetElapsedTime(_started).TotalSeconds:0} s)"),
                null,
                Delay,
                Refresh
            );
        }
    }

    public static T WhileFitting<T>(LogReader log, Func<Action<string>, T> fit)
    {
        string stage = "";
        using var line = new ProgressLine(() => $"Fitting a model to {log.Rows:N0} rows. {stage}");
        return fit(next => stage = next);
    }

    public void Dispose()
    {
        _timer?.Dispose();
        lock (_lock)
        {
            Show("");
            _ended = true;
        }
    }

    private void Show(string text)
    {
        lock (_lock)
        {
            if (_ended || _width + text.Length == 0)
            {
                return;
            }

            try
            {
                Console.Error.Write($"{text.PadRight(_width)}\r");
                _width = text.Length;
            }
            catch (IOException)
            {
                _ended = true;
            }
        }
    }
}
