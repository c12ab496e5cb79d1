using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace EdgeEstimator.Translation.Reading;

/// <summary>The C# of the core, which this assembly carries, and of one generated class.</summary>
internal sealed class Source
{
    private static readonly MetadataReference Runtime = MetadataReference.CreateFromFile(
        typeof(object).Assembly.Location
    );

    private static readonly CSharpCompilationOptions Options = new(OutputKind.DynamicallyLinkedLibrary);

    private readonly CSharpCompilation _generated;
    private readonly Dictionary<SyntaxTree, SemanticModel> _meanings = [];

    public Source(string generatedClass) =>
        _generated = CSharpCompilation.Create(
            "Generated",
            [CSharpSyntaxTree.ParseText(generatedClass, path: "the generated class")],
            [Runtime, Core.ToMetadataReference()],
            Options
        );

    public static CSharpCompilation Core { get; } =
        CSharpCompilation.Create(
            typeof(Estimator).Assembly.GetName().Name,
            Assembly.GetExecutingAssembly().GetManifestResourceNames().Select(Parse),
            [Runtime],
            Options
        );

    public INamedTypeSymbol SymbolOf(Type type) => _generated.GetTypeByMetadataName(type.FullName!)!;

    public SemanticModel MeaningOf(SyntaxTree tree) =>
        _meanings.TryGetValue(tree, out SemanticModel? meaning)
            ? meaning
            : _meanings[tree] = (Core.ContainsSyntaxTree(tree) ? Core : _generated).GetSemanticModel(tree);

    /// <summary>Runs the generated class's constructor, with the very core that the tool runs.</summary>
    public Estimator Construct(string fullName)
    {
        using var image = new MemoryStream();
        EmitResult result = _generated.Emit(image);
        if (!result.Success)
        {
            throw new InvalidOperationException(string.Join('\n', result.Diagnostics));
        }

        image.Position = 0;
        Assembly assembly = new AssemblyLoadContext(fullName, isCollectible: true).LoadFromStream(image);
        return (Estimator)assembly.CreateInstance(fullName)!;
    }

    private static SyntaxTree Parse(string resource)
    {
        using Stream text = Assembly.GetExecutingAssembly().GetManifestResourceStream(resource)!;
        return CSharpSyntaxTree.ParseText(SourceText.From(text), path: resource);
    }
}
