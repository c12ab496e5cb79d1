using EdgeEstimator.Translation.Tree;
using Microsoft.CodeAnalysis;

namespace EdgeEstimator.Translation.Reading;

/// <summary>Gives each of the compiler's symbols its one variable or method.</summary>
/// <param name="source">The C#.</param>
/// <param name="inFloats">Whether bounds take their values for floats, and functions come from C's library.</param>
internal sealed class Symbols(Source source, bool inFloats)
{
    private readonly Dictionary<ISymbol, Variable> _variables = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, Method> _methods = new(SymbolEqualityComparer.Default);

    public Source Source => source;

    public bool InFloats => inFloats;

    /// <summary>Null for a type that has no form in C.</summary>
    public static Sort? SortOf(ITypeSymbol? type) =>
        type switch
        {
            null or { SpecialType: SpecialType.System_Void } => Sort.Void,
            { SpecialType: SpecialType.System_Boolean } => Sort.Bool,
            { SpecialType: SpecialType.System_Int32 or SpecialType.System_Int16 or SpecialType.System_Byte } =>
                Sort.Int,
            { SpecialType: SpecialType.System_Int64 } => Sort.Long,
            { SpecialType: SpecialType.System_Double } => Sort.Real,
            { TypeKind: TypeKind.Enum } => type.Name == nameof(SampleStatus) ? Sort.Status : Sort.Int,
            IArrayTypeSymbol { Rank: 1 } array when SortOf(array.ElementType) is not (null or Sort.Array) => Sort.Array,
            { TypeKind: TypeKind.Class, DeclaringSyntaxReferences.Length: > 0 } => Sort.Object,
            _ => null,
        };

    /// <summary>The method or property of this name that a class has, declared or inherited; or null.</summary>
    public Method? Find(Type type, string name, params Sort[] parameters) =>
        MethodsOf(type)
            .FirstOrDefault(method =>
                NameOf(method) == name
                && method.Parameters.Select(parameter => SortOf(parameter.Type)).SequenceEqual(parameters.Cast<Sort?>())
            )
            is { } found
            ? MethodOf(found, isVirtual: false)
            : null;

    public Variable VariableOf(ISymbol symbol, Sort sort) =>
        _variables.TryGetValue(symbol, out Variable? known)
            ? known
            : _variables[symbol] = new Variable(symbol.Name, sort)
            {
                Owner = FullName(symbol.ContainingType),
                Position = symbol.Locations[0].SourceSpan.Start,
                Summary = Remarks.SummaryOf(symbol),
                IsScratch = Remarks.Tagged(symbol, "scratch") is not null,
            };

    public Method MethodOf(IMethodSymbol symbol, bool isVirtual)
    {
        if (isVirtual)
        {
            return new Method("", "", Sort.Void, [], () => Node.Nothing)
            {
                Override = type => MethodOf(MethodsOf(type).First(method => Overrides(method, symbol)), false),
            };
        }

        if (_methods.TryGetValue(symbol, out Method? known))
        {
            return known;
        }

        Variable[] parameters =
        [
            .. symbol.IsStatic ? [] : new[] { new Variable(Method.Self, Sort.Object) },
            .. symbol.Parameters.Select(parameter => VariableOf(parameter, SortOf(parameter.Type) ?? Sort.Void)),
        ];
        return _methods[symbol] = new Method(
            symbol.ContainingType.Name,
            NameOf(symbol),
            SortOf(symbol.ReturnType) ?? Sort.Void,
            parameters,
            () => new Lowering(this, parameters.FirstOrDefault()).BodyOf(symbol)
        )
        {
            Summary = SummaryOf(symbol),
        };
    }

    private static string[] SummaryOf(IMethodSymbol method) =>
        Remarks.SummaryOf(method.AssociatedSymbol ?? method) is var own
        && own is []
        && method.OverriddenMethod is { } first
            ? SummaryOf(first)
            : own;

    private static string NameOf(IMethodSymbol method) => (method.AssociatedSymbol ?? method).Name;

    private static string FullName(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? $"{FullName(outer)}+{type.Name}" : $"{type.ContainingNamespace}.{type.Name}";

    private static bool Overrides(IMethodSymbol? method, IMethodSymbol original) =>
        method is not null
        && (SymbolEqualityComparer.Default.Equals(method, original) || Overrides(method.OverriddenMethod, original));

    /// <summary>A class's own come first.</summary>
    private IEnumerable<IMethodSymbol> MethodsOf(Type type)
    {
        for (INamedTypeSymbol? symbol = source.SymbolOf(type); symbol is not null; symbol = symbol.BaseType)
        {
            foreach (IMethodSymbol method in symbol.GetMembers().OfType<IMethodSymbol>())
            {
                yield return method;
            }
        }
    }
}
