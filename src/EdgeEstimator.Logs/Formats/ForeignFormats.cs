using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Formats;

/// <summary>Text files that are full of numbers, and would give nonsense if their lines were taken for rows.</summary>
internal static partial class ForeignFormats
{
    public static void Refuse(IReadOnlyList<string> head, string source)
    {
        string first = head.FirstOrDefault(line => !string.IsNullOrWhiteSpace(line))?.TrimStart() ?? "";
        if (
            OpeningTag().IsMatch(first)
            && (
                first.StartsWith("<?xml", StringComparison.Ordinal)
                || head.Count(OpeningTag().IsMatch) > 1
                || first.Contains("</", StringComparison.Ordinal)
            )
            && !IsSketchMarker(head)
        )
        {
            throw new InputException(
                $"{source} is XML or HTML, not a log. Open it in the program that made it, and export the data as CSV. GPX is read from a file, but not from a pipe."
            );
        }

        if (
            first is ['[' or '{', ..]
            && head.Any(line => NextItem().Count(line) >= 5)
            && head.Count(line => line.Any(char.IsAsciiDigit)) < 5
        )
        {
            throw new InputException(
                $"{source} is JSON with all its samples on one line. Put one on each line, as `jq -c '.[]'` does."
            );
        }
    }

    /// <summary>A sketch may frame each line, as in "&lt;x,412&gt;", and never closes a tag.</summary>
    private static bool IsSketchMarker(IReadOnlyList<string> head) =>
        !head.Any(line =>
            line.Contains("</", StringComparison.Ordinal)
            || line.Contains("/>", StringComparison.Ordinal)
            || line.Contains("<?xml", StringComparison.Ordinal)
        );

    [GeneratedRegex(@"^\s*<[?!]?[A-Za-z-][\w:.-]*(?:[ />]|$)")]
    private static partial Regex OpeningTag();

    [GeneratedRegex(@"[}\]], ?[{\[]|(?<=\[[-0-9., ]{0,200})[0-9], ?[-0-9]")]
    private static partial Regex NextItem();
}
