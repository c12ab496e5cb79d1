using System.CommandLine;
using EdgeEstimator.Devices;

namespace EdgeEstimator.Cli;

internal static class PortsCommand
{
    public static Command Create()
    {
        Command command = CommandBuilding.Command("ports", "List this computer's serial ports.", "ports");
        command.SetAction(_ =>
        {
            IReadOnlyList<string> ports = SerialPorts.List();
            Files.Print(string.Concat(ports.Select(port => port + "\n")));
            if (ports.Count == 0)
            {
                Messages.Say(
                    "No serial port was found. Plug the board in, with a cable that carries data as well as power."
                );
            }
        });
        return command;
    }
}
