using System.Xml.Linq;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Esp32;

/// <summary>Keeps the nanoFramework projects, which the solution cannot build, in step with the sources.</summary>
public sealed class ProjectFileTests
{
    private static readonly string Folder = Repository.PathOf("hardware/esp32");

    [Fact]
    public void The_checked_in_filter_is_what_the_generator_writes_today() =>
        Assert.True(
            SourceFile.Emit(Model.Example(ExampleModels.Demo), "ModelFilter")
                == File.ReadAllText(Path.Combine(Folder, "Model.g.cs")),
            "Run: dotnet run --project src/EdgeEstimator.Cli -c Release -- design demo --emit-csharp hardware/esp32/Model.g.cs"
        );

    [Fact]
    public void The_firmware_lists_exactly_its_sources()
    {
        IEnumerable<string> sources = Directory
            .GetFiles(Folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Folder, path).Replace('/', '\\'))
            .Where(path => path.Split('\\')[0] is not ("Core" or "bin" or "obj" or "packages"));
        Assert.Equal(
            sources.Order(),
            Elements("Firmware.nfproj", "Compile").Select(item => item.Attribute("Include")!.Value).Order()
        );
    }

    [Fact]
    public void The_core_project_lets_the_firmware_see_inside()
    {
        Assert.Contains(
            $"InternalsVisibleTo(\"{Elements("Firmware.nfproj", "AssemblyName").Single().Value}\")",
            File.ReadAllText(Path.Combine(Folder, "Core/AssemblyInfo.cs")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Firmware.nfproj", "packages.config")]
    [InlineData("Core/Core.nfproj", "Core/packages.config")]
    public void References_match_the_pinned_packages_and_the_CoreLibrary_that_is_tested(string project, string packages)
    {
        string[] pinned =
        [
            .. Elements(packages, "package")
                .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}"),
        ];
        Assert.Equal(pinned, Elements(project, "HintPath").Select(hint => hint.Value.Split('\\')[^3]));
        Assert.Contains(
            "nanoFramework.CoreLibrary." + new FileInfo(NanoClr.CoreLibrary).Directory!.Parent!.Name,
            pinned
        );
    }

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Path.Combine(Folder, file)).Descendants().Where(element => element.Name.LocalName == name);
}
