using System;
using EdgeEstimator.Hil;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Firmware;

internal delegate Estimator EstimatorFactory();

/// <summary>
/// Sets the application up and keeps it running. After any exception it says so and carries on where it was.
/// </summary>
internal sealed class Supervisor(IBoard board, Source[] sources, EstimatorFactory createEstimator)
{
    /// <summary>Room for the longest line of any model.</summary>
    private const int QueueBytes = 2048;

    private const long PauseAfterErrorMicroseconds = 100_000;

    private readonly UartQueue _output = new(board, Settings.Baud, QueueBytes);
    private readonly byte[] _received = new byte[64];
    private SamplingLoop? _loop;
    private HilResponder? _responder;
    private Chips? _chips;

    /// <summary>Runs until this many samples have been taken or answered.</summary>
    public void Run(long samples)
    {
        Exception? failure = null;
        while (true)
        {
            // Even the report of an error is made inside the try, because it needs memory and the UART.
            try
            {
                if (failure is not null)
                {
                    Complain(failure);
                }

                Work(samples);
                break;
            }
            catch (Exception error)
            {
                failure = error;
            }
        }

        _chips?.Stop();
    }

    private void Work(long samples)
    {
        if (sources[0] == Source.HardwareInTheLoop)
        {
            Answer(_responder ??= new HilResponder(createEstimator(), _output), samples);
        }
        else
        {
            _loop ??= CreateLoop();
            _loop.Run(samples - _loop.Counters.Ticks);
        }

        while (!_output.IsEmpty)
        {
            _output.Pump();
        }
    }

    /// <summary>It never naps, which would add 10 ms to each round trip.</summary>
    private void Answer(HilResponder responder, long samples)
    {
        while (responder.Samples < samples)
        {
            responder.Receive(_received, board.Read(_received));
            _output.Pump();
        }
    }

    private SamplingLoop CreateLoop()
    {
        var clock = new BoardClock(board, _output);
        Estimator estimator = createEstimator();
        IPublisher publisher = Publishers.Create(Settings.Format, estimator.Info, _output, Settings.PublishEvery);
        return new SamplingLoop(
            sources[0] == Source.Simulated ? new DemoSensor() : (_chips ??= StartChips(estimator.Info, clock)).Sensor,
            estimator,
            publisher,
            clock
        );
    }

    private Chips StartChips(ModelInfo model, IClock clock)
    {
        bool isImu = sources[sources.Length - 1] == Source.Mpu6050Imu || sources[0] == Source.Mpu6050Imu;
        if ((isImu ? 6 * sources.Length : sources.Length) != model.ChannelCount)
        {
            throw new InvalidOperationException(
                "the model has "
                    + model.ChannelCount.ToString()
                    + " channels: name a source for each in Settings.Sensors"
            );
        }

        var chips = new Chips(board, sources, clock);
        if (!chips.Start())
        {
            Say(chips.Trouble);
        }

        return chips;
    }

    /// <summary>The pause keeps an error that comes every time from flooding the port.</summary>
    private void Complain(Exception error)
    {
        long until = board.Microseconds + PauseAfterErrorMicroseconds;
        while (board.Microseconds < until)
        {
            board.Nap();
        }

        // The console is the debugger or the USB socket, and is all there is when the UART itself fails.
        string remark = "error: " + error.GetType().Name + " " + error.Message;
        Console.WriteLine(remark);
        Say(remark);
    }

    private void Say(string remark)
    {
        byte[] line = new Label("# " + remark + "\n").Bytes;
        _output.TryWrite(line, line.Length);
    }
}
