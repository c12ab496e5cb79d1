using System.CommandLine;
using EdgeEstimator.Design;

namespace EdgeEstimator.Cli;

/// <summary>The options and wording that commands share.</summary>
internal static class CommandBuilding
{
    /// <summary>The example that commands use when they are given no model.</summary>
    public const string UsualModel = "demo";

    public static Command Command(string name, string purpose, string example) =>
        new(name, $"{purpose}\nExample: edge-estimator {example}");

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<long?> Count(string name, string description, long least = 1, long most = long.MaxValue) =>
        new(name)
        {
            HelpName = "N",
            Description = description,
            CustomParser = result =>
            {
                if (long.TryParse(result.Tokens[0].Value, out long count) && count >= least && count <= most)
                {
                    return count;
                }

                result.AddError(
                    $"{name} must be a whole number {(most == long.MaxValue ? $"of at least {least}" : $"from {least} to {most}")}, not \"{result.Tokens[0].Value}\"."
                );
                return null;
            },
        };

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        Dictionary<string, T> choices = Enum.GetValues<T>().ToDictionary(choice => choice.Word());
        return new(name)
        {
            HelpName = string.Join('|', choices.Keys),
            Description = description,
            CustomParser = result =>
            {
                if (choices.TryGetValue(result.Tokens[0].Value, out T choice))
                {
                    return choice;
                }

                result.AddError(
                    $"{name} cannot be \"{result.Tokens[0].Value}\". Choose from {string.Join(", ", choices.Keys)}."
                );
                return null;
            },
        };
    }

    public static Option<long?> Baud() => Count("--baud", "The port's speed. The default is 115200.", most: 20_000_000);

    public static int BaudOf(ParseResult parsed, Option<long?> option) => (int)(parsed.GetValue(option) ?? 115200);

    /// <summary>Loads a model file, or else the example of that name, and says what is doubtful about it.</summary>
    public static Model LoadModel(string pathOrExample)
    {
        Model model =
            !Path.Exists(pathOrExample) && Model.ExampleNames.Contains(pathOrExample)
                ? Model.Example(pathOrExample)
                : Model.Load(pathOrExample);
        foreach (string warning in model.Warnings)
        {
            Messages.Say("warning: " + warning);
        }

        return model;
    }
}
