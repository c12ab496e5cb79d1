using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EdgeEstimator.Translation.Reading;

/// <summary>
/// The constants of the core that take another value in floats, which have seven digits and end at 1e38. Each says so
/// with a "floats" tag in its comment.
/// </summary>
internal static class Bounds
{
    private static readonly (string Name, object Value, object InFloats)[] All =
    [
        (nameof(double.MaxValue), double.MaxValue, (double)float.MaxValue),
        .. from tree in Source.Core.SyntaxTrees
        from declaration in tree.GetRoot().DescendantNodes(IsOutsideMembers).OfType<FieldDeclarationSyntax>()
        let stated = Remarks.Tagged(declaration, "floats")
        where stated is not null
        let declared = Source.Core.GetSemanticModel(tree).GetDeclaredSymbol(declaration.Declaration.Variables[0])
        let value = ((IFieldSymbol)declared).ConstantValue
        select (declared.Name, value, Convert.ChangeType(stated, value.GetType(), CultureInfo.InvariantCulture)),
    ];

    /// <summary>What a constant of this name and value is in floats.</summary>
    public static object InFloats(string name, object value) =>
        All.Where(bound => bound.Name == name && bound.Value.Equals(value))
            .Select(bound => bound.InFloats)
            .FirstOrDefault(value);

    /// <summary>
    /// The same for a number that a constructor has left in a field. It has no name, so only bounds that no model's own
    /// number could equal are known again.
    /// </summary>
    public static double InFloats(double value) =>
        Math.Abs(value) is (> 1e-60 and < ReadingScreen.Limit) or 0
            ? value
            : All.Where(bound => bound.Value.Equals(Math.Abs(value)))
                .Select(bound => Math.CopySign((double)bound.InFloats, value))
                .FirstOrDefault(value);

    private static bool IsOutsideMembers(SyntaxNode node) =>
        node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax;
}
