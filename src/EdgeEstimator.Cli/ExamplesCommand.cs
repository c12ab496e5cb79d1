using System.CommandLine;
using EdgeEstimator.Design;

namespace EdgeEstimator.Cli;

internal static class ExamplesCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The example to print. Without it they are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Command command = CommandBuilding.Command(
            "examples",
            "List the ready model files, or print one to edit.",
            "examples demo > my-model.toml"
        );
        command.Add(name);
        command.SetAction(parsed =>
            Files.Print(parsed.GetValue(name) is { } wanted ? Model.ExampleText(wanted) : List())
        );
        return command;
    }

    /// <summary>Each example opens with a comment whose first sentence says what it is.</summary>
    private static string List() =>
        string.Concat(
            Model.ExampleNames.Select(name =>
            {
                string comment = string.Join(
                    ' ',
                    Model
                        .ExampleText(name)
                        .Split('\n')
                        .TakeWhile(line => line.StartsWith('#'))
                        .Select(line => line.TrimStart('#', ' '))
                );
                return $"{name.PadRight(24)}{comment.Split(". ")[0].TrimEnd('.')}\n";
            })
        );
}
