using EdgeEstimator.Design;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>A chip on a board's buses, opened as the model says and started.</summary>
internal sealed class WiredSensor : IDisposable
{
    private readonly string _name;
    private readonly Connection _connection;
    private readonly IChip _chip;
    private Thread? _tender;

    /// <exception cref="IOException">The bus or the chip is not there; the message says what to do.</exception>
    public WiredSensor(SensorDevice device, Wiring wiring, IBuses buses, IClock clock)
    {
        _name = device.Name;
        _connection = new Connection(wiring, buses, clock);
        _chip = Open(device);
        Sensor = new RecoveringSensor(_chip, clock);
        Sensor.Tend();
        if (!Sensor.IsUp)
        {
            Dispose();
            throw Sensor.StartFailure is { } failure
                ? new IOException(
                    $"Cannot set the {_name} up: {failure.Message.TrimEnd('.')}. Switch its power off and on, and try again.",
                    failure
                )
            : _chip is IChecksId { Refusal: { } refusal }
                ? new IOException(
                    $"A chip answers where the {_name} should, but {refusal}. Check which chip the board has, or set address in the model."
                )
            : new IOException($"No {_name} answers {_connection.Advice}");
        }
    }

    public RecoveringSensor Sensor { get; }

    /// <summary>Starts the thread that brings the chip back whenever it goes away.</summary>
    public void TendInBackground(Action<string> say)
    {
        void Report() =>
            say(
                Sensor.IsUp
                    ? $"The {_name} is back."
                    : $"The {_name} stopped answering. Samples are missing until it is back."
            );
        _tender = new Thread(() => Sensor.TendUntilStopped(Report)) { IsBackground = true, Name = "sensor tender" };
        _tender.Start();
    }

    public void Dispose()
    {
        Sensor.StopTending();
        if (_tender != Thread.CurrentThread)
        {
            _tender?.Join();
        }

        // The GPIO driver's threads would keep the process alive, so it is closed whatever the chip throws.
        using (_connection)
        {
            (_chip as IDisposable)?.Dispose();
        }
    }

    private static bool MeansBadPins(Exception error) =>
        error
            is IOException
                or ArgumentException
                or InvalidOperationException
                or NotSupportedException
                or TypeLoadException;

    private IChip Open(SensorDevice device)
    {
        try
        {
            return device.Open(_connection);
        }
        catch (Exception error) when (_connection.PinNames is { } pins && MeansBadPins(error))
        {
            _connection.Dispose();
            throw new IOException(
                $"Cannot use GPIO {pins}: {error.Message.TrimEnd('.')}. Check the numbers, that no other program holds the pins, and run: sudo apt install gpiod",
                error
            );
        }
    }
}
