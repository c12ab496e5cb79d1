using System.CommandLine;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Monitoring;

internal static class MonitorCommand
{
    public static Command Create()
    {
        var port = new Argument<string>("PORT") { Description = "The serial port that the board is on." };
        Option<long?> baud = Baud();
        Option<string> record = Text("--record", "LOG", "Also save the sound lines, for replay and fit.");
        Option<long?> samples = Count("--samples", "Stop after this many sound lines, not at Ctrl-C.");
        Command command = Command(
            "monitor",
            "Show a board's stream live, or print its sound lines when piped.",
            "monitor /dev/ttyUSB0 --record session.log"
        );
        command.Add(port);
        Array.ForEach<Option>([baud, record, samples], command.Add);
        command.SetAction(parsed =>
        {
            string name = parsed.GetRequiredValue(port);
            Files.CheckOutput("--record", parsed.GetValue(record), name);
            return new MonitorSession(name, parsed.GetValue(samples) ?? long.MaxValue, LiveView.CanDraw).Run(
                BaudOf(parsed, baud),
                parsed.GetValue(record)
            );
        });
        return command;
    }
}
