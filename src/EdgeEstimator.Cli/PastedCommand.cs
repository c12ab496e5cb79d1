using System.Text.RegularExpressions;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli;

/// <summary>Writes the command again with the options that an error asks for, quoted for a shell.</summary>
internal static partial class PastedCommand
{
    /// <summary>Null if the error suggests no options.</summary>
    public static string? For(InputException error, string[] args)
    {
        if (LogAdvice.In(error) is not { } advice)
        {
            return null;
        }

        List<string> words = [.. args];
        foreach ((string option, string value) in advice.Remove)
        {
            int at = Enumerable
                .Range(0, words.Count - 1)
                .FirstOrDefault(i => words[i] == option && words[i + 1] == value, -1);
            words.RemoveRange(Math.Max(at, 0), at < 0 ? 0 : 2);
            words.Remove($"{option}={value}");
        }

        words.AddRange(advice.Add.SelectMany(added => new[] { added.Option, added.Value }));
        return string.Join(
            ' ',
            words.Select(word => Quote(word, OperatingSystem.IsWindows())).Prepend("edge-estimator")
        );
    }

    /// <summary>
    /// No quoting is safe in both of Windows's shells, so what they would act on is left out. Columns are found
    /// without their punctuation.
    /// </summary>
    public static string Quote(string word, bool forWindows) =>
        Plain().IsMatch(word) ? word
        : forWindows ? $"\"{ActiveOnWindows().Replace(word, " ")}\""
        : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"^[\w./:=+-]+\z")]
    private static partial Regex Plain();

    [GeneratedRegex("[\"“”„$`%!]")]
    private static partial Regex ActiveOnWindows();
}
