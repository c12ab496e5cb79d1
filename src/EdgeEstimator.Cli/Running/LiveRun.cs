using EdgeEstimator.Cli.Monitoring;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Cli.Running;

/// <summary>Connects the sensor and the outputs that the options name to a sampling loop, and runs it.</summary>
internal static class LiveRun
{
    /// <summary>About a third of a second at 115200 baud: a slow port should get fresh lines, not a backlog.</summary>
    private const int PortQueue = 4 << 10;
    private const int FileQueue = 1 << 20;

    public static int Run(RunOptions options)
    {
        Files.CheckOutput("--record", options.Record, options.Model);
        SensorChoice? choice = options.Sensor is null ? null : SensorChoice.Parse(options.Sensor);
        Model model = CommandBuilding.LoadModel(options.Model ?? choice?.ReadyModel ?? CommandBuilding.UsualModel);
        choice ??= new SensorChoice(
            model.Channels[0].Wiring.Device is null ? SensorSource.Simulated : SensorSource.Wired
        );
        options.CheckAgainst(choice);
        return choice.Source == SensorSource.Hil ? Serve(model, options) : Sample(model, choice, options);
    }

    private static int Serve(Model model, RunOptions options)
    {
        Stream port = SerialPorts.OpenReconnecting(options.Port!, options.Baud, Messages.Say);
        using var signals = new StopSignals();
        Messages.Say($"Waiting for a host on {options.Port} with model {model.Info.Fingerprint:X8}.");
        (long samples, long badLines) = HilTest.Serve(model, port, options.Samples, signals.Token);
        Messages.Say($"{samples} samples answered, {badLines} bad lines.");
        return ExitCode.Success;
    }

    private static int Sample(Model model, SensorChoice choice, RunOptions options)
    {
        if (!options.Watch)
        {
            // The GPIO library prints its errors to the console, where they would land among the lines.
            Console.SetOut(Console.Error);
        }

        Stream? sensorPort =
            choice.Source == SensorSource.Serial
                ? SerialPorts.OpenReconnecting(choice.Port, options.Baud, Messages.Say)
                : null;
        using SensorRig sensor =
            sensorPort is not null ? SensorRig.OpenSerial(model, sensorPort, options.Values)
            : choice.IsSimulated
                ? SensorRig.Simulate(
                    model,
                    options.Simulation,
                    choice.Devices,
                    options.Fast ? new SimulatedClock() : null
                )
            : SensorRig.OpenAll(model, choice.Devices);
        sensor.Noticed += Messages.Say;
        using Outlet? log = options.Record is { } path
            ? new Outlet(path, Files.OpenRecording(path), FileQueue, options.Fast)
            : null;
        using Outlet lines = OpenLines(choice, options, sensorPort);
        IPublisher publisher = Publishers.Create(options.Format, model.Info, lines, options.Every);
        publisher = log is null ? publisher : new Recorder(model.Info, log, sensor.Truth, publisher);
        TimingProbe? probe = options.Timing ? new TimingProbe(model.Info.PeriodMicroseconds, publisher) : null;
        var loop = new SamplingLoop(sensor, model.CreateEstimator(), probe ?? publisher, sensor.Clock);
        Outlet[] outlets = log is null ? [lines] : [lines, log];
        Array.ForEach(outlets, outlet => outlet.WhenFailed(loop.Stop));
        string? timing;
        using (var signals = new StopSignals())
        {
            signals.Token.Register(loop.Stop);
            MonotonicClock.WakePunctually();
            loop.Run(options.Samples);
            timing = probe?.Report();
            Array.ForEach(outlets, outlet => outlet.Dispose());
        }

        Messages.Say(
            string.Join(' ', [RunSummary.Of(loop.Counters, lines, log), .. sensor.Remarks])
                + (timing is null ? "" : "\n" + timing)
        );
        Array.ForEach(outlets, outlet => outlet.ThrowIfFailed());
        return ExitCode.Success;
    }

    private static Outlet OpenLines(SensorChoice choice, RunOptions options, Stream? sensorPort)
    {
        if (options.Watch && LiveView.CanDraw)
        {
            return new Outlet(
                "the screen",
                new Screen(choice.IsSimulated ? "A simulated sensor" : options.Sensor ?? options.Model!),
                FileQueue,
                options.Fast
            );
        }

        if (options.Port is not { } name)
        {
            return new Outlet("standard output", Files.OpenStandardOutput(), FileQueue, options.Fast);
        }

        // Real readings cannot be had again, so they are still filtered and recorded while the port is away.
        Stream port =
            choice.IsSimulated ? SerialPorts.Open(name, options.Baud)
            : name == choice.Port ? sensorPort!
            : SerialPorts.OpenReconnecting(name, options.Baud, Messages.Say);
        return new Outlet(name, port, PortQueue, options.Fast);
    }
}
