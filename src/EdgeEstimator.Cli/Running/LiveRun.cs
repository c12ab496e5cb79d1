using EdgeEstimator.Cli.Hil;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Sampling;
using EdgeEstimator.Simulation;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Cli.Running;

/// <summary>Wires a sensor, an estimator and the outputs into the sampling loop, and runs it.</summary>
internal static class LiveRun
{
    /// <summary>About a third of a second at 115200 baud: a slow port should get fresh lines, not a backlog.</summary>
    private const int PortQueue = 4 << 10;
    private const int FileQueue = 1 << 20;

    public static int Run(RunOptions options)
    {
        Files.CheckOutput("--record", options.Record, options.Model);
        SensorChoice? choice = options.Sensor is null ? null : SensorChoice.Parse(options.Sensor);
        Model model = CommandBuilding.LoadModel(options.Model ?? choice?.ReadyModel ?? ExampleModels.Demo);
        choice ??= SensorChoice.Of(model.Definition.Sensor.Wiring);
        options.CheckAgainst(choice);
        return choice.Source == SensorSource.Hil ? HilBoard.Serve(model, options.Port!, options.Baud, options.Samples) : Sample(model, choice, options);
    }

    private static int Sample(Model model, SensorChoice choice, RunOptions options)
    {
        IClock clock = options.Fast ? new SimulatedClock() : new MonotonicClock();
        using var sensor = OpenSensor.For(choice, options, model.Definition, clock);
        using Outlet lines = OpenLines(choice, options, sensor);
        using Outlet? log = options.Record is { } path ? new Outlet(path, Files.OpenRecording(path), FileQueue, options.Fast) : null;
        IPublisher publisher = Publishers.Create(options.Format, model.Info, lines);
        if (log is not null)
        {
            publisher = new Recorder(model.Info, log, sensor.Truth, publisher);
        }

        TimingProbe? probe = options.Timing ? new TimingProbe(model.Info.PeriodMicroseconds, publisher) : null;
        var loop = new SamplingLoop(sensor.Sensor, model.CreateEstimator(), probe ?? publisher, clock);
        Outlet[] outlets = log is null ? [lines] : [lines, log];
        Array.ForEach(outlets, outlet => outlet.WhenFailed(loop.Stop));
        string? timing;
        using (new StopSignals(loop.Stop))
        {
            MonotonicClock.WakePunctually();
            loop.Run(options.Samples);
            timing = probe?.Report();
            Array.ForEach(outlets, outlet => outlet.Dispose());
        }

        Messages.Say(RunSummary.Of(loop.Counters, lines, log) + sensor.Remarks + (timing is null ? "" : "\n" + timing));
        Array.ForEach(outlets, outlet => outlet.ThrowIfFailed());
        return ExitCode.Success;
    }

    private static Outlet OpenLines(SensorChoice choice, RunOptions options, OpenSensor sensor)
    {
        if (options.Watch && Monitoring.LiveView.CanDraw)
        {
            return new Outlet("the screen", new Screen(choice.IsSimulated ? "A simulated sensor" : options.Sensor ?? options.Model!), FileQueue, options.Fast);
        }

        if (options.Port is not { } name)
        {
            return new Outlet("standard output", Files.OpenStandardOutput(), FileQueue, options.Fast);
        }

        // Real readings cannot be had again, so they are still filtered and recorded while the port is away.
        Stream port = choice.IsSimulated ? SerialPorts.Open(name, options.Baud)
            : name == choice.Port && sensor.Resource is Stream shared ? shared
            : new ReconnectingPort(name, options.Baud, Messages.Say);
        return new Outlet(name, port, PortQueue, options.Fast);
    }
}
