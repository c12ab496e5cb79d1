using System;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Benchmarks;

/// <summary>The measurements that run on nanoCLR. It stands in for the sensor, the clock and the port.</summary>
internal sealed class NanoProgram : ISensor, IClock, ILineSink, IPublisher
{
    private const int Rounds = 100;

    /// <summary>
    /// Each piece of this many readings takes its own best round, since a long task seldom finds the
    /// machine quiet throughout.
    /// </summary>
    private const int Piece = 100;

    private readonly double[] _readings;
    private int _next;
    private long _now;

    private NanoProgram(double[] readings) => _readings = readings;

    public long Microseconds => _now;

    /// <summary>
    /// Prints microseconds, as of the best rounds: for a step of each filter, for a whole tick of the first with its
    /// text line, and for a tick that publishes nothing. The second filter takes an array, as the general one must.
    /// </summary>
    public static void Time(Estimator[] filters, double[] readings, double[] rates, short[] imu)
    {
        var board = new NanoProgram(readings);
        SamplingLoop[] loops = { board.Loop(filters[0], 1), board.Loop(filters[0], int.MaxValue) };
        var pieces = new double[readings.Length / Piece][];
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            Array.Copy(readings, piece * Piece, pieces[piece] = new double[Piece], 0, Piece);
        }

        var axes = new double[imu.Length / 6][];
        for (int sample = 0; sample < axes.Length; sample++)
        {
            axes[sample] = new double[6];
            for (int axis = 0; axis < 6; axis++)
            {
                short steps = imu[(6 * sample) + axis];
                axes[sample][axis] = steps == short.MinValue ? double.NaN : steps / 64.0;
            }
        }

        int tasks = filters.Length + loops.Length;
        var best = new long[tasks * pieces.Length];
        for (int turn = 0; turn < Rounds * best.Length; turn++)
        {
            int at = turn % best.Length,
                task = at / pieces.Length,
                piece = at % pieces.Length;
            board._next = piece * Piece;
            long start = DateTime.UtcNow.Ticks;
            if (task >= filters.Length)
            {
                loops[task - filters.Length].Run(Piece);
            }
            else if (filters[task].Info.ChannelCount == 2)
            {
                StepWithRates(filters[task], pieces[piece], rates, piece * Piece);
            }
            else if (filters[task].Info.ChannelCount == 6)
            {
                StepWithAxes(filters[task], axes, piece * Piece);
            }
            else if (task == 1)
            {
                StepThroughArray(filters[task], pieces[piece]);
            }
            else
            {
                Step(filters[task], pieces[piece]);
            }

            long elapsed = DateTime.UtcNow.Ticks - start;
            best[at] = turn == at || elapsed < best[at] ? elapsed : best[at];
        }

        for (int task = 0; task < tasks; task++)
        {
            long ticks = 0;
            for (int piece = 0; piece < pieces.Length; piece++)
            {
                ticks += best[(task * pieces.Length) + piece];
            }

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

    private static void Step(Estimator filter, double[] readings)
    {
        foreach (double reading in readings)
        {
            filter.Update(reading);
        }
    }

    private static void StepThroughArray(Estimator filter, double[] readings)
    {
        var sample = new double[1];
        foreach (double reading in readings)
        {
            sample[0] = reading;
            filter.Update(sample, null);
        }
    }

    private static void StepWithAxes(Estimator filter, double[][] samples, int first)
    {
        for (int k = first; k < first + Piece; k++)
        {
            filter.Update(samples[k], null);
        }
    }

    private static void StepWithRates(Estimator filter, double[] readings, double[] rates, int next)
    {
        var sample = new double[2];
        foreach (double reading in readings)
        {
            sample[0] = reading;
            sample[1] = rates[next++];
            filter.Update(sample, null);
        }
    }

    private SamplingLoop Loop(Estimator filter, int every) =>
        new(
            this,
            filter,
            Publishers.Create(TelemetryFormat.Text, filter.Info, this, every),
            new NanoProgram(_readings)
        );
}
