using EdgeEstimator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EdgeEstimator.Tests;

/// <summary>A folder's place says what it may touch. A project's root is its public face, and joins them all.</summary>
public sealed class FolderOrderTests
{
    private static readonly Dictionary<string, string[]> RoomsOfDesign = new()
    {
        ["Models"] = [],
        ["Estimating"] = ["Models"],
        ["Running"] = ["Models", "Estimating"],
        ["Fitting"] = ["Models", "Estimating", "Running"],
        ["Simulation"] = ["Models", "Estimating"],
    };

    [Theory]
    [InlineData("Core")]
    [InlineData("Logs")]
    [InlineData("Design")]
    [InlineData("Translation")]
    [InlineData("Devices")]
    [InlineData("Cli")]
    public void No_folders_use_each_other_and_the_rooms_of_Design_keep_their_order(string project)
    {
        List<Use> uses = UsesIn(project);
        Assert.NotEmpty(uses);
        if (project == "Design")
        {
            static string Room(string folder) => folder.Split('/')[0];
            Assert.All(uses, use =>
                Assert.Contains(Room(use.To), RoomsOfDesign[Room(use.From)].Append(Room(use.From)))
            );
        }

        // What is left when the folders at either end of the order are taken away, again and again, is a ring.
        while (
            uses.RemoveAll(use =>
                !uses.Exists(next => next.From == use.To) || !uses.Exists(last => last.To == use.From)
            ) > 0
        ) { }

        Assert.True(uses is [], string.Join('\n', uses));
    }

    private static List<Use> UsesIn(string project)
    {
        string root = Repository.PathOf($"src/EdgeEstimator.{project}");
        SyntaxTree[] trees =
        [
            .. Directory
                .EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
                .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, path)), path: path)),
        ];
        var compilation = CSharpCompilation.Create(project, trees);
        static string FolderOf(SyntaxTree tree) => tree.FilePath[..Math.Max(tree.FilePath.LastIndexOf('/'), 0)];
        IEnumerable<Use> uses =
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let found = model.GetSymbolInfo(name)
            let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
            where symbol is not (null or INamespaceSymbol) && symbol.Locations is [{ SourceTree: not null }, ..]
            select new Use(FolderOf(tree), FolderOf(symbol.Locations[0].SourceTree!), $"{tree.FilePath} uses {name}");
        return
        [
            .. uses.Where(use => use.From != use.To && use.From != "" && use.To != "")
                .DistinctBy(use => (use.From, use.To)),
        ];
    }

    private sealed record Use(string From, string To, string Example);
}
