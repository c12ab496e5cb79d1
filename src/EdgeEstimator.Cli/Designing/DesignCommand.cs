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
        Option<string> emitC = Text(
            "--emit-c",
            "FILE",
            "Write the estimator as one header for C and C++, named after the file."
        );
        Option<bool> inDoubles = Flag("--double", "Make that header compute in doubles, with the same bits as .NET.");
        Command command = Command(
            "design",
            "Check a model and print its gains, expected error and memory.",
            "design hand --emit-c Ranger.h"
        );
        command.Add(modelName);
        Array.ForEach<Option>([json, emit, emitC, inDoubles], command.Add);
        command.SetAction(parsed =>
        {
            string name = parsed.GetRequiredValue(modelName);
            (string? classPath, string? headerPath) = (parsed.GetValue(emit), parsed.GetValue(emitC));
            Files.CheckOutput("--emit-csharp", classPath, name);
            Files.CheckOutput("--emit-c", headerPath, name);
            if (headerPath is null && parsed.GetValue(inDoubles))
            {
                throw new InputException("--double is for the header that --emit-c writes. Add --emit-c FILE.");
            }

            if (
                classPath is not null
                && headerPath is not null
                && Path.GetFullPath(classPath) == Path.GetFullPath(headerPath)
            )
            {
                throw new InputException("--emit-csharp and --emit-c name the same file. Give each its own.");
            }

            Model model = LoadModel(name);
            if (headerPath is not null)
            {
                Emitting.WriteHeader(model, headerPath, parsed.GetValue(inDoubles));
            }

            if (classPath is not null)
            {
                Emitting.WriteClass(model, classPath);
            }

            Files.Print(parsed.GetValue(json) ? model.DescribeAsJson() : Messages.Printable(model.Describe()));
            return ExitCode.Success;
        });
        return command;
    }
}
