using System.Reflection;
using EdgeEstimator.Design;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace EdgeEstimator.Tests.Support;

/// <summary>Compiles what <c>design --emit-csharp</c> writes. A warning fails the test.</summary>
internal static class GeneratedCode
{
    private static readonly MetadataReference[] DotNet =
    [
        .. new[] { typeof(object).Assembly, Assembly.Load("System.Runtime"), typeof(Estimator).Assembly }.Select(
            assembly => MetadataReference.CreateFromFile(assembly.Location)
        ),
    ];

    /// <summary>Emits a model, compiles it for .NET against the core's public surface alone, and makes one.</summary>
    public static Estimator Create(Model model) =>
        (Estimator)Load(SourceFile.Emit(model, "TestFilter")).CreateInstance($"{SourceFile.Namespace}.TestFilter")!;

    public static Assembly Load(params string[] sources) => Load(sources, []);

    /// <summary>The same for sources that also use the libraries that hold these types.</summary>
    public static Assembly Load(string[] sources, params Type[] libraries) =>
        Assembly.Load(
            Compile(
                $"Generated{Guid.NewGuid():N}",
                sources,
                [.. DotNet, .. libraries.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location))],
                OutputKind.DynamicallyLinkedLibrary
            )
        );

    public static byte[] Compile(
        string name,
        IEnumerable<string> sources,
        IEnumerable<MetadataReference> references,
        OutputKind kind
    )
    {
        var options = new CSharpCompilationOptions(
            kind,
            optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable
        );
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation
            .Create(name, sources.Select(source => CSharpSyntaxTree.ParseText(source)), references, options)
            .Emit(image);
        Diagnostic[] problems =
        [
            .. result.Diagnostics.Where(problem => problem.Severity >= DiagnosticSeverity.Warning),
        ];
        return problems.Length == 0
            ? image.ToArray()
            : throw new InvalidOperationException(
                string.Join('\n', problems.Take(10).Select(problem => $"{problem}\n    {LineOf(problem.Location)}"))
            );
    }

    private static string? LineOf(Location location) =>
        location.SourceTree?.GetText().Lines[location.GetLineSpan().StartLinePosition.Line].ToString().Trim();
}
