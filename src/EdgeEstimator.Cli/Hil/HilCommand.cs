using System.CommandLine;
using EdgeEstimator.Cli.Replaying;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using EdgeEstimator.Simulation;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Hil;

internal static class HilCommand
{
    private const int UsualSamples = 1000;
    private const int UsualTimeoutSeconds = 10;

    public static Command Create()
    {
        var port = new Argument<string>("PORT") { Description = "The serial port that the board is on." };
        Option<string> modelName = Text("--model", "MODEL", "The model that the board holds: a file, or the name of an example. The default is demo.");
        Option<long?> samples = Count("--samples", $"Send this many. The default is {UsualSamples}, or the whole log.");
        Option<string> faults = Text("--faults", "LIST", Faults.Help);
        Option<TargetMotion?> motion = Motion();
        Option<long?> seed = Seed();
        Option<long?> baud = Baud();
        Option<long?> timeout = Count("--timeout", $"Give up after this many seconds without an answer. The default is {UsualTimeoutSeconds}.", most: 3600);
        Command command = Command("hil", "Feed samples to a board, and check that its estimates equal this machine's.", "hil /dev/ttyUSB0 --model demo --samples 500");
        command.Add(port);
        Array.ForEach<Option>([modelName, samples, faults, motion, seed, baud, timeout], command.Add);
        var logArguments = new LogArguments(command);
        var logPath = (Argument<string>)command.Arguments[^1];
        (logPath.Arity, logPath.Description) = (ArgumentArity.ZeroOrOne, "A log to send, a row for each sample. The default is a simulated faulty sensor.");
        Option<string[]> inputs = LogArguments.Columns("--input", "The column of a known input, once for each.");
        command.Add(inputs);
        command.SetAction(parsed =>
        {
            Model model = LoadModel(parsed.GetValue(modelName) ?? ExampleModels.Demo);
            LogOptions columns = logArguments.OptionsOf(parsed) with { Inputs = parsed.GetValue(inputs) ?? [] };
            string? path = parsed.GetValue(logPath);
            if (path is null ? columns.Named.Any() : parsed.GetValue(faults) is not null || parsed.GetValue(motion) is not null)
            {
                throw new InputException("--faults and --motion are for the simulated sensor, and --time, --value and --input are for a log, named after PORT. Remove what does not apply.");
            }

            using LogReader? log = path is null ? null : HilSamples.OpenLog(path, columns, model);
            IEnumerable<HilSample> feed = log is null ? HilSamples.Simulated(model.Definition, parsed.GetValue(faults), SeedOf(parsed, seed), parsed.GetValue(motion)) : HilSamples.Logged(log, model.Info);
            string name = parsed.GetRequiredValue(port);
            using var link = new HilLink(SerialPorts.Open(name, BaudOf(parsed, baud)), name, model.Info, TimeSpan.FromSeconds(parsed.GetValue(timeout) ?? UsualTimeoutSeconds));
            return Test(link, model, feed, parsed.GetValue(samples) ?? (log is null ? UsualSamples : long.MaxValue));
        });
        return command;
    }

    private static int Test(HilLink link, Model model, IEnumerable<HilSample> feed, long most)
    {
        var session = new HilSession(link, model.CreateEstimator(), (uint)Random.Shared.Next());
        session.Greet();
        bool interrupted = false;
        using var signals = new StopSignals(() => Volatile.Write(ref interrupted, true));
        try
        {
            foreach ((double[] readings, double[] inputs) in feed.TakeWhile(_ => session.Samples < most && !Volatile.Read(ref interrupted)))
            {
                session.Compare(readings, inputs);
            }
        }
        finally
        {
            // What was compared before the link failed is still worth knowing.
            Report(session, link);
        }

        Messages.Say(session.Mismatches > 0 ? "The board and the host disagree." : interrupted ? "The test was stopped before its end." : "The board and the host agree.");
        return session.Mismatches > 0 || interrupted ? ExitCode.Failure : ExitCode.Success;
    }

    private static void Report(HilSession session, HilLink link)
    {
        foreach (string mismatch in session.FirstMismatches)
        {
            Messages.Say(mismatch);
        }

        Messages.Say($"{session.Samples} samples, {session.Mismatches} mismatches. {link.Repeats} requests repeated, {link.BadLines} bad lines."
            + (link.RoundTrips.Count > 0 ? $"\nRound trip: {link.RoundTrips}." : ""));
    }
}
