using System.CommandLine;
using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Hil;

internal static class HilCommand
{
    private const int UsualSamples = 1000;
    private const int UsualTimeoutSeconds = 10;

    public static Command Create()
    {
        var port = new Argument<string>("PORT") { Description = "The serial port that the board is on." };
        Option<string> modelName = Text(
            "--model",
            "MODEL",
            "The model that the board holds: a file, or the name of an example. The default is demo."
        );
        Option<long?> samples = Count("--samples", $"Send this many. The default is {UsualSamples}, or the whole log.");
        var simulation = new SimulationArguments();
        Option<long?> baud = Baud();
        Option<long?> timeout = Count(
            "--timeout",
            $"Give up after this many seconds without an answer. The default is {UsualTimeoutSeconds}.",
            most: 3600
        );
        Command command = Command(
            "hil",
            "Feed samples to a board, and check that its estimates equal this machine's.",
            "hil /dev/ttyUSB0 --model demo --samples 500"
        );
        command.Add(port);
        Array.ForEach<Option>([modelName, samples, .. simulation.Options, baud, timeout], command.Add);
        var logArguments = new LogArguments(command);
        var logPath = (Argument<string>)command.Arguments[^1];
        (logPath.Arity, logPath.Description) = (
            ArgumentArity.ZeroOrOne,
            "A log to send, a row for each sample. The default is a simulated faulty sensor."
        );
        Option<string[]> inputs = LogArguments.Columns("--input", "The column of a known input, once for each.");
        command.Add(inputs);
        command.SetAction(parsed =>
        {
            Model model = LoadModel(parsed.GetValue(modelName) ?? UsualModel);
            LogOptions columns = logArguments.OptionsOf(parsed) with { Inputs = parsed.GetValue(inputs) ?? [] };
            string? path = parsed.GetValue(logPath);
            SimulationOptions simulated = simulation.OptionsOf(parsed);
            bool namesColumns =
                columns
                is not { Time: null or LogOptions.NoTime, Values: [], Rate: null, Acceleration: null, Inputs: [] };
            if (path is null ? namesColumns : simulated is not { Faults: null, Motion: null })
            {
                throw new InputException(
                    "--faults and --motion are for the simulated sensor, and --time, --value and --input are for a log, named after PORT. Remove what does not apply."
                );
            }

            using LogReader? log = path is null ? null : model.OpenLog(path, columns);
            SimulatedWorld? world = log is null ? new SimulatedWorld(model, simulated) : null;
            Messages.SayAll(log is null ? [] : [log.Assumptions]);
            string name = parsed.GetRequiredValue(port);
            using var test = new HilTest(
                model,
                SerialPorts.Open(name, BaudOf(parsed, baud)),
                name,
                TimeSpan.FromSeconds(parsed.GetValue(timeout) ?? UsualTimeoutSeconds)
            );
            return Run(test, log, world, parsed.GetValue(samples));
        });
        return command;
    }

    private static int Run(HilTest test, LogReader? log, SimulatedWorld? world, long? samples)
    {
        using var signals = new StopSignals();
        try
        {
            if (log is null)
            {
                test.Run(world!, samples ?? UsualSamples, signals.Token);
            }
            else
            {
                test.Run(log, samples ?? long.MaxValue, signals.Token);
            }
        }
        finally
        {
            // What was compared before the link failed is still worth knowing.
            Messages.SayAll((log?.Remarks ?? []).Concat(test.Report));
        }

        bool interrupted = signals.Token.IsCancellationRequested;
        Messages.Say(
            !test.Agrees ? "The board and the host disagree."
            : interrupted ? "The test was stopped before its end."
            : "The board and the host agree."
        );
        Messages.Alarm(log?.Warning);
        return !test.Agrees || interrupted ? ExitCode.Failure : ExitCode.Success;
    }
}
