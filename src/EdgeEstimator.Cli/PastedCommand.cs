using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Columns;

namespace EdgeEstimator.Cli;

/// <summary>Writes the command again with the options that an error asks for, quoted for a shell.</summary>
internal static partial class PastedCommand
{
    /// <summary>Null if the error suggests no options.</summary>
    public static string? For(InputException error, string[] args)
    {
        if (error.Data[Doubts.SuggestedOptions] is not string[] suggested || error.Data[Doubts.ReplacedOptions] is not string[] replaced)
        {
            return null;
        }

        List<string> words = [.. args];
        foreach (string[] option in replaced.Chunk(2))
        {
            int at = Enumerable.Range(0, words.Count - 1).FirstOrDefault(i => words[i] == option[0] && words[i + 1] == option[1], -1);
            words.RemoveRange(Math.Max(at, 0), at < 0 ? 0 : 2);
            words.Remove($"{option[0]}={option[1]}");
        }

        return string.Join(' ', words.Concat(suggested).Select(word => Quote(word, OperatingSystem.IsWindows())).Prepend("edge-estimator"));
    }

    /// <summary>No quoting is safe in both of Windows's shells, so what they would act on is left out. Columns are found without their punctuation.</summary>
    public static string Quote(string word, bool forWindows) =>
        Plain().IsMatch(word) ? word
        : forWindows ? $"\"{ActiveOnWindows().Replace(word, " ")}\""
        : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"^[\w./:=+-]+\z")]
    private static partial Regex Plain();

    [GeneratedRegex("[\"“”„$`%!]")]
    private static partial Regex ActiveOnWindows();
}
