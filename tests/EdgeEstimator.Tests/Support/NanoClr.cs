using System.Reflection;
using Microsoft.CodeAnalysis;

namespace EdgeEstimator.Tests.Support;

/// <summary>
/// Compiles programs against nanoFramework's CoreLibrary and the core, and runs them on the real interpreter.
/// </summary>
internal static partial class NanoClr
{
    /// <summary>
    /// The name of every program compiled here. The core's nanoFramework build lets it see internals.
    /// </summary>
    private const string ProgramName = "EdgeEstimator.NanoProgram";
    private const string LastLine = "program ended";

    private static readonly string? Interpreter = Environment.GetEnvironmentVariable("NANOCLR");
    private static readonly string? MetadataProcessor = Environment.GetEnvironmentVariable("NANO_METADATA_PROCESSOR");

    /// <summary>CoreLibrary's mscorlib.dll.</summary>
    public static string CoreLibrary { get; } =
        typeof(NanoClr)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "NanoCoreLibrary")
            .Value!;

    /// <summary>The core's first assembly, as the solution builds it for nanoFramework.</summary>
    public static string Core { get; } = Built("EdgeEstimator.Core.Nano");

    /// <summary>That, and the second.</summary>
    public static string[] Assemblies { get; } = [Core, Built("EdgeEstimator.Core.Nano.More")];

    public static bool IsInstalled => !string.IsNullOrEmpty(Interpreter) && !string.IsNullOrEmpty(MetadataProcessor);

    /// <summary>Compiles sources for nanoFramework, which needs no interpreter. A warning fails the test.</summary>
    public static byte[] Compile(IEnumerable<string> sources, OutputKind kind = OutputKind.DynamicallyLinkedLibrary) =>
        GeneratedCode.Compile(
            ProgramName,
            sources,
            [.. Assemblies.Prepend(CoreLibrary).Select(path => MetadataReference.CreateFromFile(path))],
            kind
        );

    /// <summary>
    /// Runs a statement, such as a call into the sources, and returns the lines that it wrote to the console.
    /// </summary>
    public static string[] Run(string statement, params IEnumerable<string> sources)
    {
        // The interpreter shows an unhandled exception only by ending early.
        string[] lines = RunUntilItStops(statement, sources);
        return lines.Contains(LastLine)
            ?
            [
                .. lines
                    .SkipWhile(line => line != "program began")
                    .Skip(1)
                    .TakeWhile(line => line != LastLine)
                    .Where(line => line.Length > 0),
            ]
            : throw new InvalidOperationException($"The program ended early:\n{string.Join('\n', lines.TakeLast(20))}");
    }

    /// <summary>Runs a statement and returns all that the interpreter wrote, however it ended.</summary>
    public static string[] RunUntilItStops(string statement, IEnumerable<string> sources)
    {
        string main = $$"""
            internal static class NanoEntry
            {
                public static void Main()
                {
                    System.Console.WriteLine("program began");
                    try { {{statement}}; System.Console.WriteLine("{{LastLine}}"); }
                    catch (System.Exception error) { System.Console.WriteLine(error.GetType().FullName + ": " + error.Message + error.StackTrace); }
                }
            }
            """;
        using var scratch = new Scratch();
        string program = scratch.PathOf(ProgramName + ".dll");
        File.WriteAllBytes(program, Compile([main, .. sources], OutputKind.ConsoleApplication));
        ToolResult result = Tool.Finish(
            Tool.StartProgram(
                Interpreter!,
                [
                    Path.ChangeExtension(CoreLibrary, ".pe"),
                    .. Assemblies.Append(program).Select(path => Convert(path, scratch)),
                ]
            )
        );
        return [.. result.Lines.Select(line => line.TrimEnd('\r')), result.Error];
    }

    /// <summary>Turns an assembly into the .pe file that is deployed, and returns its path.</summary>
    public static string Convert(string assembly, Scratch scratch)
    {
        string image = scratch.PathOf(Path.GetFileNameWithoutExtension(assembly) + ".pe");
        string[] arguments =
        [
            "-loadhints",
            "mscorlib",
            CoreLibrary,
            .. Assemblies.SelectMany(path => (string[])["-loadhints", Path.GetFileNameWithoutExtension(path), path]),
            "-parse",
            assembly,
            "-compile",
            image,
            "false",
        ];
        ToolResult result = Tool.Finish(
            MetadataProcessor!.EndsWith(".dll", StringComparison.Ordinal)
                ? Tool.StartProgram("dotnet", [MetadataProcessor, .. arguments])
                : Tool.StartProgram(MetadataProcessor, arguments)
        );
        return result.ExitCode == 0 && File.Exists(image)
            ? image
            : throw new InvalidOperationException($"The metadata processor failed:\n{result.Output}{result.Error}");
    }

    private static string Built(string name) =>
        Repository.PathOf($"src/{name}/bin/{Repository.Configuration}/net10.0/{name}.dll");
}
