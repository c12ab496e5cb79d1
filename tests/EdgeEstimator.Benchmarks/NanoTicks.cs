using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Benchmarks;

/// <summary>Times whole ticks of any model on nanoCLR. It stands in for the sensor, the clock and the port.</summary>
internal sealed class NanoTicks(double[] samples) : ISensor, IClock, ILineSink
{
    private const int Rounds = 30;

    private int _next;
    private int _longestLine;

    public long Microseconds { get; private set; }

    /// <summary>Prints the microseconds of a mean tick and of the slowest, each at its best, and the longest line.</summary>
    public static void Time(Estimator filter, double[] samples)
    {
        var board = new NanoTicks(samples);
        var loop = new SamplingLoop(board, filter, Publishers.Create(TelemetryFormat.Text, filter.Info, board), board);
        var best = new long[samples.Length / filter.Info.ChannelCount];
        for (int round = 0; round < Rounds; round++)
        {
            filter.Reset();
            board._next = 0;
            for (int tick = 0; tick < best.Length; tick++)
            {
                long start = DateTime.UtcNow.Ticks;
                loop.Run(1);
                long elapsed = DateTime.UtcNow.Ticks - start;
                best[tick] = round == 0 || elapsed < best[tick] ? elapsed : best[tick];
            }
        }

        long sum = 0,
            slowest = 0;
        foreach (long elapsed in best)
        {
            sum += elapsed;
            slowest = elapsed > slowest ? elapsed : slowest;
        }

        Console.WriteLine(
            (sum / 10 / best.Length).ToString() + " " + (slowest / 10).ToString() + " " + board._longestLine.ToString()
        );
    }

    public void WaitUntil(long microseconds) => Microseconds = microseconds;

    public bool TryWrite(byte[] line, int length)
    {
        _longestLine = length > _longestLine ? length : _longestLine;
        return true;
    }

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        Array.Copy(samples, _next, readings, 0, readings.Length);
        _next += readings.Length;
        return MissingCause.None;
    }
}
