using System.Device.Gpio;
using System.Device.I2c;
using System.Runtime.CompilerServices;
using EdgeEstimator.Design;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices;

/// <summary>
/// The sensors of a model, opened and started, which come back by themselves after unplugging. Take estimates from
/// <see cref="ReadEstimatesAsync"/>, or give it to a <see cref="SamplingLoop"/> of your own, with its
/// <see cref="Clock"/>.
/// </summary>
public sealed class SensorRig : ISensor, IDisposable
{
    private readonly ISensor _sensor;
    private readonly IDisposable? _resource;
    private readonly Lock _gate = new();
    private (SamplingLoop Loop, EstimateQueue Queue, Task Running)? _reading;
    private bool _isDisposed;

    private SensorRig(Model model, IClock clock, ISensor sensor, IDisposable? resource) =>
        (Model, Clock, _sensor, _resource) = (model, clock, sensor, resource);

    /// <summary>Says, on another thread, that a chip has stopped answering or is back.</summary>
    public event Action<string>? Noticed;

    /// <summary>The model whose channels it reads.</summary>
    public Model Model { get; }

    /// <summary>The clock that its drivers go by.</summary>
    public IClock Clock { get; }

    /// <summary>
    /// For a simulation, an array that holds what perfect sensors would have read in the last sample; else null.
    /// </summary>
    public double[]? Truth { get; private init; }

    /// <summary>Sentences on what has gone wrong so far that the samples do not show.</summary>
    public IReadOnlyList<string> Remarks => [.. Serial?.Remarks ?? []];

    private SerialSensor? Serial { get; init; }

    /// <summary>Opens a sensor on the board's own bus or pins.</summary>
    /// <param name="device">Which sensor.</param>
    /// <param name="model">Its model, with any wiring keys; the default is the sensor's ready one.</param>
    /// <exception cref="InputException">The model does not suit the sensor.</exception>
    /// <exception cref="IOException">The bus or the chip is not there; the message says what to do.</exception>
    public static SensorRig Open(SensorDevice device, Model? model = null) =>
        OpenAll(ModelFor(device, model), [device]);

    /// <summary>Opens a model's sensors on the board's own buses and pins.</summary>
    /// <param name="model">The model.</param>
    /// <param name="devices">
    /// The sensors in the order of its channels. Further channels read the device that their section names.
    /// </param>
    public static SensorRig OpenAll(Model model, params IReadOnlyList<SensorDevice> devices) =>
        Wire(model, devices, new LinuxBuses());

    /// <summary>Opens a sensor on an I2C device of your own, which stays yours to dispose.</summary>
    public static SensorRig OpenOnI2c(SensorDevice device, I2cDevice bus, Model? model = null) =>
        Wire(ModelFor(device, model), [device], new BorrowedBuses(bus, null));

    /// <summary>
    /// Opens a sensor on a GPIO controller of your own, which stays yours to dispose. The model names the pins.
    /// </summary>
    public static SensorRig OpenOnGpio(SensorDevice device, GpioController pins, Model? model = null) =>
        Wire(ModelFor(device, model), [device], new BorrowedBuses(null, pins));

    /// <summary>Reads a board that prints one line of numbers for each sample. The rig owns the port.</summary>
    public static SensorRig OpenSerial(Model model, Stream port) => OpenSerial(model, port, []);

    /// <summary>Reads a board that prints more numbers than the model takes, or prints them on several lines.</summary>
    /// <param name="model">The model.</param>
    /// <param name="port">The rig owns it.</param>
    /// <param name="values">For each channel the label of its number, or that number's place on its line from 1.</param>
    /// <exception cref="InputException">There is not one value for each channel.</exception>
    public static SensorRig OpenSerial(Model model, Stream port, IReadOnlyList<string> values)
    {
        if (values.Count > 0 && (values.Count != model.Channels.Count || values.Distinct().Count() < values.Count))
        {
            port.Dispose();
            throw new InputException(
                $"Give --value once for each of the model's channels, of which there are {model.Channels.Count}, and with no name twice."
            );
        }

        var clock = new MonotonicClock();
        string[] own =
            model.EstimatorKind == EstimatorKind.Fixes
                ? [.. Enumerable.Range(0, model.Channels.Count).Select(model.Info.Name)]
                : [.. model.Anchors.Select(anchor => anchor.Name)];
        var serial = new SerialSensor(
            model.Channels.Count,
            clock,
            values is [] ? new(own) { AreOptional = true, AreAnchors = model.Anchors is not [] } : new([.. values])
        );
        Tap[] taps =
        [
            .. model.Channels.Select(
                (channel, index) => new Tap(0, index, channel.Wiring.Scale ?? 1, channel.Wiring.Offset)
            ),
        ];
        PortListener.Start(port, serial.Receive);
        return new SensorRig(model, clock, new SensorGroup([serial], taps, taps.Length), port) { Serial = serial };
    }

    /// <summary>Simulates a moving target and faulty sensors.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The motion and the faults.</param>
    /// <param name="emulated">
    /// Chips to emulate, and to read through their real drivers; by default there are none.
    /// </param>
    /// <param name="clock">A <see cref="SimulatedClock"/> to run as fast as can be; the default is real time.</param>
    public static SensorRig Simulate(
        Model model,
        SimulationOptions? options = null,
        IReadOnlyList<SensorDevice>? emulated = null,
        IClock? clock = null
    )
    {
        clock ??= new MonotonicClock();
        var world = new SimulatedWorld(model, options);
        EmulatedSensor? chips = emulated is [_, ..] ? new EmulatedSensor(emulated, model, world, clock) : null;
        var rig = new SensorRig(model, clock, chips ?? (ISensor)world, chips) { Truth = world.Truth };
        chips?.TendInBackground(rig.Notice);
        return rig;
    }

    /// <summary>
    /// Samples and filters on a thread of its own, and gives each tick's estimate. It ends without an error when
    /// the token fires or the rig is disposed. A reader that falls 256 ticks behind loses the oldest. Each call
    /// starts a fresh estimator.
    /// </summary>
    /// <exception cref="InvalidOperationException">Another call is still reading.</exception>
    public async IAsyncEnumerable<SensorEstimate> ReadEstimatesAsync(
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        (SamplingLoop loop, EstimateQueue queue, Task running) = StartReading();
        try
        {
            using CancellationTokenRegistration stopping = cancellation.Register(loop.Stop);
            await foreach (
                SensorEstimate estimate in queue
                    .Estimates.Reader.ReadAllAsync(CancellationToken.None)
                    .ConfigureAwait(false)
            )
            {
                if (cancellation.IsCancellationRequested)
                {
                    break;
                }

                yield return estimate;
            }
        }
        finally
        {
            loop.Stop();
            queue.Estimates.Writer.TryComplete();
            await running.ConfigureAwait(false);
        }
    }

    /// <inheritdoc />
    public MissingCause Read(double[] readings, long deadlineMicroseconds) =>
        _isDisposed ? MissingCause.BusError : _sensor.Read(readings, deadlineMicroseconds);

    /// <summary>Ends any reading, and closes what the rig opened itself.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _reading?.Loop.Stop();
            _isDisposed = true;
        }

        if (_reading is var (_, queue, running))
        {
            queue.Estimates.Writer.TryComplete();
            Task.WaitAny(running);
        }

        _resource?.Dispose();
    }

    private static Model ModelFor(SensorDevice device, Model? model)
    {
        ArgumentNullException.ThrowIfNull(device);
        return model ?? Model.Example(device.Name);
    }

    private static SensorRig Wire(Model model, IReadOnlyList<SensorDevice> devices, IBuses buses)
    {
        var clock = new MonotonicClock();
        var chips = new Rig(model, devices, (_, _) => buses, clock);
        var rig = new SensorRig(model, clock, chips.Sensor, chips);
        chips.TendInBackground(rig.Notice);
        return rig;
    }

    private void Notice(string news) => Noticed?.Invoke(news);

    private (SamplingLoop, EstimateQueue, Task) StartReading()
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            if (_reading?.Running.IsCompleted == false)
            {
                throw new InvalidOperationException("This rig is being read already.");
            }

            var queue = new EstimateQueue(Model.Info, waits: Clock is SimulatedClock);
            var loop = new SamplingLoop(this, Model.CreateEstimator(), queue, Clock);
            void Run()
            {
                try
                {
                    MonotonicClock.WakePunctually();
                    loop.Run();
                }
                finally
                {
                    queue.Estimates.Writer.TryComplete();
                }
            }

            _reading = (
                loop,
                queue,
                Task.Factory.StartNew(
                    Run,
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            );
            return _reading.Value;
        }
    }
}
