using System.CommandLine;
using EdgeEstimator.Design;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Designing;

internal static class DesignCommand
{
    public static Command Create()
    {
        var modelName = new Argument<string>("MODEL") { Description = "A model file, or the name of an example." };
        Option<bool> json = Flag("--json", "Print the report as JSON.");
        Option<string> emit = Text(
            "--emit-csharp",
            "FILE",
            "Write the estimator as one C# class, named after the file, for .NET and nanoFramework."
        );
        Command command = Command(
            "design",
            "Check a model and print its gains, expected error and memory.",
            "design demo --emit-csharp DemoFilter.g.cs"
        );
        command.Add(modelName);
        command.Add(json);
        command.Add(emit);
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(modelName), parsed.GetValue(json), parsed.GetValue(emit))
        );
        return command;
    }

    private static int Run(string modelName, bool json, string? sourcePath)
    {
        Files.CheckOutput("--emit-csharp", sourcePath, modelName);
        Model model = LoadModel(modelName);
        if (sourcePath is not null)
        {
            string className = SourceFile.ClassNameFor(sourcePath);
            string source = SourceFile.Emit(model, className);
            Files.KeepAside(sourcePath, unless: path => SourceFile.IsGenerated(File.ReadLines(path)));
            Files.Replace(sourcePath, System.Text.Encoding.UTF8.GetBytes(source));
            Messages.Say($"Wrote class {SourceFile.Namespace}.{className} to {sourcePath}.");
            if (SourceFile.MayOverflowNanoFramework(source))
            {
                Messages.Say(
                    "warning: this class runs on .NET, but may exceed nanoFramework's 64 KB of code in one assembly. For an ESP32, use fewer states or channels."
                );
            }
        }

        Files.Print(json ? model.DescribeAsJson() : Messages.Printable(model.Describe()));
        return ExitCode.Success;
    }
}
