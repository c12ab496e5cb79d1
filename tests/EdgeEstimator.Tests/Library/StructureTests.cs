using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Library;

/// <summary>Keeps true what the architecture page says.</summary>
public sealed class StructureTests
{
    [Fact]
    public void Only_the_core_and_the_tokeniser_are_shared_and_not_with_the_tool()
    {
        static string[] FriendsOf(Type type) =>
            [
                .. type
                    .Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
                    .Select(friend => friend.AssemblyName)
                    .Except(["EdgeEstimator.Tests", "EdgeEstimator.Benchmarks"])
                    .Order(),
            ];
        Assert.Equal(
            ["EdgeEstimator.Design", "EdgeEstimator.Devices", "EdgeEstimator.Logs", "EdgeEstimator.Translation"],
            FriendsOf(typeof(Estimator))
        );
        Assert.Equal(["EdgeEstimator.Devices"], FriendsOf(typeof(LogReader)));
        Assert.All([typeof(Model), typeof(SensorRig)], type => Assert.Empty(FriendsOf(type)));
    }

    [Theory]
    [InlineData(@"\b(EstimatorKind\.Cauchy|Cauchy(Design|Reader|Plant|Noise|Estimator))\b", "Cauchy", "Estimators.cs")]
    [InlineData(
        @"\b(EstimatorKind\.Joint|Joint(Design|Estimator)|UnknownsReader)\b",
        "Joint",
        "Entry.cs",
        "Estimators.cs"
    )]
    [InlineData("As5600", "As5600", "SensorDevice.cs")]
    [InlineData("Mpu6050", "Mpu6050", "SensorDevice.cs")]
    public void An_estimator_or_a_sensor_is_named_only_in_its_own_files_and_the_registries(
        string pattern,
        string own,
        params string[] registries
    ) =>
        Assert.Equal(
            registries,
            Directory
                .GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
                .Where(path =>
                    !Regex.IsMatch(Path.GetRelativePath(Repository.Root, path), $@"{own}|[/\\]obj[/\\]")
                    && Regex.IsMatch(File.ReadAllText(path), pattern)
                )
                .Select(Path.GetFileName)
                .Order()
        );

    [Fact]
    public void Every_sensor_has_a_ready_model_that_runs_on_its_emulator() => Assert.All(SensorDevice.All, device =>
        {
            using var rig = SensorRig.Simulate(
                Model.Example(device.Name),
                new SimulationOptions { Faults = "none" },
                [device],
                new SimulatedClock()
            );
            Assert.InRange(
                rig.ReadEstimatesAsync()
                    .Take(100)
                    .ToBlockingEnumerable()
                    .Count(estimate => estimate.Status == SampleStatus.Ok),
                60,
                100
            );
        });

    [Fact]
    public void The_nanoFramework_samples_filter_is_what_the_generator_writes_today() =>
        Assert.True(
            SourceFile.Emit(Model.Example("as5600"), "AngleFilter")
                == File.ReadAllText(Repository.PathOf("docs/samples/nano/Angle.g.cs")),
            "Run: dotnet run --project src/EdgeEstimator.Cli -c Release -- design as5600 --emit-csharp docs/samples/nano/Angle.g.cs"
        );

    [Fact]
    public void The_library_page_shows_the_samples_as_they_are()
    {
        string samples = string.Concat(
            Directory
                .GetFiles(Repository.PathOf("docs/samples"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        MatchCollection shown = Regex.Matches(
            File.ReadAllText(Repository.PathOf("docs/library.md")),
            "```csharp\n(.*?)```",
            RegexOptions.Singleline
        );
        Assert.Equal(7, shown.Count);
        Assert.All(shown, code =>
            Assert.Contains(
                Regex.Replace(code.Groups[1].Value, @"\s", ""),
                Regex.Replace(samples, @"\s", ""),
                StringComparison.Ordinal
            )
        );
    }
}
