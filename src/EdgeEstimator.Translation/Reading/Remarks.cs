using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EdgeEstimator.Translation.Reading;

/// <summary>Finds the comments that go along into C.</summary>
internal static partial class Remarks
{
    public static string[] Above(SyntaxNode statement) =>
        [.. Comment().Matches(statement.GetLeadingTrivia().ToFullString()).Select(line => line.Groups[1].Value.Trim())];

    public static string[] SummaryOf(ISymbol symbol) =>
        Tag()
            .Replace(Tagged(symbol, "summary") ?? "", "$1")
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>What stands in a tag of a member's comment, or null if it has no such tag.</summary>
    public static string? Tagged(SyntaxNode? member, string tag) =>
        Regex.Match(
            $"{member?.GetLeadingTrivia().ToFullString()}",
            $"<{tag}(?: />|>(.*?)</{tag}>)",
            RegexOptions.Singleline
        )
            is { Success: true } found
            ? found.Groups[1].Value
            : null;

    public static string? Tagged(ISymbol symbol, string tag) =>
        symbol is ILocalSymbol or IParameterSymbol || symbol.DeclaringSyntaxReferences is not [{ } place, ..]
            ? null
            : Tagged(place.GetSyntax().FirstAncestorOrSelf<MemberDeclarationSyntax>(), tag);

    [GeneratedRegex("// (.*)")]
    private static partial Regex Comment();

    [GeneratedRegex("""<\w+ \w+="([^"]*)" ?/>|</?c>|///""")]
    private static partial Regex Tag();
}
