using System.CommandLine;
using EdgeEstimator.Telemetry;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Running;

internal static class RunCommand
{
    public static Command Create()
    {
        Option<string> model = Text(
            "--model",
            "MODEL",
            "A model file, or the name of an example. The default is the chip's own example, or else demo."
        );
        Option<string> sensor = Text(
            "--sensor",
            "SENSOR",
            $"Where readings come from: {SensorChoice.Choices}. The default is the model's device, or else sim, a simulated faulty sensor."
        );
        Option<string[]> values = new("--value")
        {
            HelpName = "NAME",
            Description = "With serial:PORT, the label or the place of the number to read; once for each channel.",
        };
        Option<string> port = Text("--port", "PORT", "Send the lines to this serial port, not to standard output.");
        Option<long?> baud = Baud();
        Option<TelemetryFormat?> format = Choice<TelemetryFormat>(
            "--format",
            "The form of the lines. The default is text."
        );
        Option<long?> every = Count(
            "--every",
            "Publish only every Nth tick, and each reset and fault. All are still filtered and recorded.",
            most: int.MaxValue
        );
        Option<long?> samples = Count("--samples", "Stop after this many samples, not at Ctrl-C.");
        Option<string> record = Text("--record", "LOG", "Also save the readings as CSV, for replay and fit.");
        var simulation = new SimulationArguments();
        Option<bool> fast = Flag("--fast", "Simulate as fast as the output is read, not in real time.");
        Option<bool> timing = Flag("--timing", "At the end, report how late ticks began and any garbage collections.");
        Option<bool> watch = Flag("--watch", "Show the live view of the monitor command in place of the lines.");
        Command command = Command(
            "run",
            "Sample a sensor and publish estimates.",
            "run --faults loss=0.2,spikes=0.05 --samples 200"
        );
        Array.ForEach<Option>(
            [
                model,
                sensor,
                values,
                watch,
                port,
                baud,
                format,
                every,
                samples,
                record,
                .. simulation.Options,
                fast,
                timing,
            ],
            command.Add
        );
        command.SetAction(parsed =>
            LiveRun.Run(
                new RunOptions(
                    parsed.GetValue(model),
                    parsed.GetValue(sensor),
                    parsed.GetValue(port),
                    BaudOf(parsed, baud),
                    parsed.GetValue(format) ?? TelemetryFormat.Text,
                    parsed.GetValue(samples) ?? long.MaxValue,
                    parsed.GetValue(record),
                    simulation.OptionsOf(parsed),
                    parsed.GetValue(fast),
                    parsed.GetValue(timing)
                )
                {
                    Watch = parsed.GetValue(watch),
                    Values = parsed.GetValue(values) ?? [],
                    Every = (int)(parsed.GetValue(every) ?? 1),
                }
            )
        );
        return command;
    }
}
