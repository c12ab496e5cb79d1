using System;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Benchmarks;

/// <summary>The measurements that run on nanoCLR. It stands in for the sensor, the clock and the port.</summary>
internal sealed class NanoProgram : ISensor, IClock, ILineSink, IPublisher
{
    private const int Rounds = 25;

    private readonly double[] _readings;
    private int _next;
    private long _now;

    private NanoProgram(double[] readings) => _readings = readings;

    public long Microseconds => _now;

    /// <summary>Prints microseconds for a generated step, a general step, and a whole tick with its text line; each is the best round.</summary>
    public static void Time(Estimator generated, Estimator general, double[] readings)
    {
        var board = new NanoProgram(readings);
        var loop = new SamplingLoop(
            board,
            generated,
            Publishers.Create(TelemetryFormat.Text, generated.Info, board),
            board
        );
        var best = new long[] { long.MaxValue, long.MaxValue, long.MaxValue };
        var sample = new double[1];
        for (int round = 0; round < 3 * Rounds; round++)
        {
            long start = DateTime.UtcNow.Ticks;
            if (round % 3 == 0)
            {
                foreach (double reading in readings)
                {
                    generated.Update(reading);
                }
            }
            else if (round % 3 == 1)
            {
                foreach (double reading in readings)
                {
                    sample[0] = reading;
                    general.Update(sample, null);
                }
            }
            else
            {
                board._next = 0;
                loop.Run(readings.Length);
            }

            long elapsed = DateTime.UtcNow.Ticks - start;
            best[round % 3] = elapsed < best[round % 3] ? elapsed : best[round % 3];
        }

        foreach (long ticks in best)
        {
            Console.WriteLine((ticks / 10.0 / readings.Length).ToString("F4"));
        }
    }

    /// <summary>
    /// Prints a line for each small block that still fits in the heap beside an object; a filter gets its loop too.
    /// CoreLibrary has no counter of free memory.
    /// </summary>
    public static void Fill(object? kept, bool withTelemetry)
    {
        var board = new NanoProgram(new double[0]);
        string tick = "=";
        if (kept is Estimator filter)
        {
            kept = new SamplingLoop(
                board,
                filter,
                withTelemetry ? Publishers.Create(TelemetryFormat.Text, filter.Info, board) : board,
                board
            );
        }

        while (true)
        {
            kept = new object?[] { kept };
            Console.WriteLine(tick);
        }
    }

    public void WaitUntil(long microseconds) => _now = microseconds;

    public bool TryWrite(byte[] line, int length) => true;

    public bool Publish(Sample sample, Estimator estimator) => true;

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        readings[0] = _readings[_next++];
        return MissingCause.None;
    }
}
