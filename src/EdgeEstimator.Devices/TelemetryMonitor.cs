using System.Diagnostics;
using System.Text;
using EdgeEstimator.Logs;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices;

/// <summary>
/// What has come from a board so far. Rate and jitter are by the board's own clock, so USB buffering does not blur
/// them. One thread may feed it while others look.
/// </summary>
public sealed class TelemetryMonitor
{
    /// <summary>Far more than the largest model writes.</summary>
    private const int LongestLine = 8192;
    private const int Window = 256;

    private readonly Queue<TelemetryLine> _recent = new();
    private readonly List<TelemetryLine> _found = [];
    private readonly Lock _gate = new();
    private readonly LineSplitter _splitter;
    private long _lastLine = Stopwatch.GetTimestamp();
    private bool _hasHeard;

    /// <summary>Creates a monitor that has heard nothing.</summary>
    public TelemetryMonitor() => _splitter = new LineSplitter(LongestLine, TakeLine);

    /// <summary>
    /// Gives each remark from the firmware, which is a line that starts with a hash. The text is as it came,
    /// control codes and all.
    /// </summary>
    public event Action<string>? BoardSaid;

    /// <summary>The last sound line.</summary>
    public TelemetryLine? Latest { get; private set; }

    /// <summary>The time since that came.</summary>
    public TimeSpan Silence => Stopwatch.GetElapsedTime(_lastLine);

    /// <summary>The latest 256 lines since the board last restarted, oldest first.</summary>
    public IReadOnlyList<TelemetryLine> Recent
    {
        get
        {
            lock (_gate)
            {
                return [.. _recent];
            }
        }
    }

    /// <summary>The sound lines, by status and cause.</summary>
    public LoopCounters Counters { get; } = new();

    /// <summary>Lines that never arrived whole, whether the board dropped them or the wire spoiled them.</summary>
    public long Lost { get; private set; }

    /// <summary>Lines that were not telemetry, or whose checksum failed.</summary>
    public long Corrupt { get; private set; }

    /// <summary>How often the board began counting anew.</summary>
    public long Restarts { get; private set; }

    /// <summary>Samples a second; NaN until there are two.</summary>
    public double Rate => RateOf(Recent);

    /// <summary>
    /// The root mean square, in seconds, by which the time between two ticks that ran is off its mean.
    /// </summary>
    public double Jitter
    {
        get
        {
            IReadOnlyList<TelemetryLine> recent = Recent;
            double period = 1 / RateOf(recent);
            TelemetryLine[] ran = [.. recent.Where(line => line.Cause != MissingCause.Overrun)];
            return ran.Length < 3
                ? double.NaN
                : Math.Sqrt(
                    ran.Zip(ran.Skip(1), (a, b) => Math.Pow(b.Time - a.Time - ((b.Sequence - a.Sequence) * period), 2))
                        .Average()
                );
        }
    }

    /// <summary>
    /// Takes bytes as they arrive, in pieces of any size, and gives the sound lines that they complete.
    /// </summary>
    public IReadOnlyList<TelemetryLine> Take(ReadOnlySpan<byte> bytes)
    {
        _found.Clear();
        _splitter.Take(bytes);
        return [.. _found];
    }

    private static double RateOf(IReadOnlyList<TelemetryLine> lines) =>
        lines is [TelemetryLine first, .., TelemetryLine last]
            ? (last.Sequence - first.Sequence) / (last.Time - first.Time)
            : double.NaN;

    /// <summary>How many sequence numbers between two, neither included, are multiples of N.</summary>
    private static long DueBetween(long last, long now, long every) =>
        last < now
            ? ((now - 1) / every) - (last / every)
            : DueBetween(last, 1L << 32, every) + ((now + every - 1) / every);

    private void TakeLine(ReadOnlySpan<byte> bytes)
    {
        if (bytes.StartsWith("# "u8) && !bytes.Contains((byte)'='))
        {
            BoardSaid?.Invoke(Encoding.ASCII.GetString(bytes[2..]));
            return;
        }

        TelemetryLine? line = TelemetryLine.Parse(bytes);

        // Attaching in the middle of a line is no fault of the wire.
        Corrupt += line is null && _hasHeard ? 1 : 0;
        _hasHeard = true;
        if (line is not null)
        {
            _found.Add(line);
            _lastLine = Stopwatch.GetTimestamp();
            lock (_gate)
            {
                Follow(line);
            }
        }
    }

    private void Follow(TelemetryLine line)
    {
        if (Latest is { } last)
        {
            // The difference of unsigned numbers is right across their wrap too.
            uint step = line.Sequence - last.Sequence;
            if (step is 0 or > int.MaxValue || line.Time < last.Time)
            {
                Restarts++;
                _recent.Clear();
            }
            else
            {
                Lost += DueBetween(last.Sequence, line.Sequence, line.Every);
            }
        }

        if (_recent.Count == Window)
        {
            _recent.Dequeue();
        }

        _recent.Enqueue(line);
        Latest = line;
        Counters.Add(line.Status, line.Cause);
    }
}
