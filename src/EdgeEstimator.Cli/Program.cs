using System.CommandLine;
using EdgeEstimator.Cli;

var root = new RootCommand("Turns an unreliable position sensor into position, velocity and honest uncertainty.")
{
    EdgeEstimator.Cli.Running.RunCommand.Create(),
    EdgeEstimator.Cli.Monitoring.MonitorCommand.Create(),
    EdgeEstimator.Cli.Hil.HilCommand.Create(),
    EdgeEstimator.Cli.Fitting.FitCommand.Create(),
    EdgeEstimator.Cli.Replaying.ReplayCommand.Create(),
    EdgeEstimator.Cli.Designing.DesignCommand.Create(),
    EdgeEstimator.Cli.Simulating.SimulateCommand.Create(),
    ExamplesCommand.Create(),
    PortsCommand.Create(),
};
return CommandRunner.Run(root, args);
