using System.Text.Json;
using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EdgeEstimator.Tests.Esp32;

/// <summary>Has MSBuild evaluate the firmware's projects, and compiles what they choose against CoreLibrary.</summary>
public sealed class ImageTests
{
    [Theory]
    [InlineData("demo", "Simulated", "ReadingJudge")]
    [InlineData("hand", "Vl53l0x", "AdaptiveEstimator ReadingJudge Vl53l0xChip")]
    [InlineData(
        "mpu6050",
        "Mpu6050Tilt, Source.Mpu6050Rate",
        "AdaptiveEstimator FusionEstimator Mpu6050Chip ReadingJudge"
    )]
    [InlineData("imu", "Mpu6050Imu", "Mpu6050Chip TiltEstimator")]
    [InlineData("gps", "HardwareInTheLoop", "AdaptiveEstimator FixEstimator ReadingJudge")]
    [InlineData("uwb", "HardwareInTheLoop", "RangeObserver")]
    [InlineData("cauchy-cart", "As5600", "As5600Chip CauchyEstimator")]
    [InlineData("pushed-cart", "Encoder", "JointEstimator")]
    [InlineData("pendulum", "HardwareInTheLoop", "NonlinearObserver")]
    [InlineData("vibration", "Simulated", "GapFiller")]
    public void The_image_carries_only_the_estimator_and_the_drivers_that_it_uses(
        string example,
        string sources,
        string expected
    )
    {
        using var scratch = new Scratch();
        string settings = File.ReadAllText(Repository.PathOf("hardware/esp32/Settings.cs"))
            .Replace("{ Source.Simulated }", $"{{ Source.{sources} }}", StringComparison.Ordinal);
        string[] files =
        [
            scratch.Write("Model.g.cs", SourceFile.Emit(Model.Example(example), "ModelFilter")),
            scratch.Write("Settings.cs", settings),
        ];
        JsonElement core = Evaluate("Core/Core.nfproj", files),
            firmware = Evaluate("Firmware.nfproj", files);

        var options = new CSharpParseOptions(
            preprocessorSymbols: firmware
                .GetProperty("Properties")
                .GetProperty("DefineConstants")
                .GetString()!
                .Split(';', StringSplitOptions.RemoveEmptyEntries)
        );
        IEnumerable<string> paths =
        [
            .. Items(core, "Compile", "FullPath"),
            .. files,
            .. Directory.GetFiles(Repository.PathOf("hardware/esp32/Application")),
        ];
        var image = CSharpCompilation.Create(
            "Image",
            paths.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), options)),
            [MetadataReference.CreateFromFile(NanoClr.CoreLibrary)],
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable
            )
        );
        Assert.DoesNotContain(image.GetDiagnostics(), finding => finding.Severity == DiagnosticSeverity.Error);

        string[] optional =
        [
            "AdaptiveEstimator",
            "Ads1115Chip",
            "As5600Chip",
            "CauchyEstimator",
            "FixEstimator",
            "FusionEstimator",
            "GapFiller",
            "JointEstimator",
            "LinearFilter",
            "Mpu6050Chip",
            "NonlinearObserver",
            "RangeObserver",
            "ReadingJudge",
            "TiltEstimator",
            "Vl53l0xChip",
        ];
        Assert.Equal(
            expected.Split(' '),
            optional.Where(type => image.ContainsSymbolsWithName(type, SymbolFilter.Type))
        );
        Assert.Equal(sources == "Vl53l0x", Items(firmware, "Reference", "Identity").Contains("Iot.Device.Vl53L0X"));
    }

    private static IEnumerable<string> Items(JsonElement project, string kind, string part) =>
        project
            .GetProperty("Items")
            .GetProperty(kind)
            .EnumerateArray()
            .Select(item => item.GetProperty(part).GetString()!);

    private static JsonElement Evaluate(string project, string[] files)
    {
        ToolResult result = Tool.Finish(
            Tool.StartProgram(
                "dotnet",
                "msbuild",
                Repository.PathOf($"hardware/esp32/{project}"),
                "-getItem:Compile,Reference",
                "-getProperty:DefineConstants",
                $"-p:ModelFile={files[0]}",
                $"-p:SettingsFile={files[1]}"
            )
        );
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        return JsonElement.Parse(result.Output);
    }
}
