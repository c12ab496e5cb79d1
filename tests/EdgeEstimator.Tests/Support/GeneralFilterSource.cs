using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Linear;
using static EdgeEstimator.Design.Estimating.CodeGeneration.CodeWriter;

namespace EdgeEstimator.Tests.Support;

/// <summary>Carries the general filter to nanoCLR, where there is no model reader.</summary>
internal static class GeneralFilterSource
{
    /// <summary>Its own source files, which the core's package for nanoFramework leaves out.</summary>
    public static string[] Files { get; } =
    [
        .. Directory
            .GetFiles(Repository.PathOf("src/EdgeEstimator.Core/Linear"))
            .Where(path =>
                Path.GetFileName(path).Split('.')[0]
                    is nameof(LinearFilter)
                        or nameof(LinearSystem)
                        or nameof(GainTable)
                        or nameof(RandomParameterNoise)
            )
            .Order()
            .Select(File.ReadAllText),
    ];

    /// <summary>A C# expression that makes the model's general filter.</summary>
    public static string Of(Model model) => $"new EdgeEstimator.Linear.LinearFilter({SystemOf(model)})";

    /// <summary>A C# expression that makes the model's numbers.</summary>
    public static string SystemOf(Model model)
    {
        LinearSystem system = ((LinearDesign)model.Design).System;
        IEnumerable<string> settings = typeof(LinearSystem)
            .GetProperties()
            .Where(property => property.CanWrite)
            .Select(property =>
                $"{property.Name} = "
                + property.GetValue(system) switch
                {
                    double[] values => Literal(values),
                    int[] values => $"new int[] {{ {string.Join(", ", values)} }}",
                    double value => Literal(value),
                    bool value => Literal(value),
                    int value => $"{value}",
                    GainTable table =>
                        $"new EdgeEstimator.Linear.GainTable({system.StateCount}, {model.Info.ChannelCount}, {Literal(table.Rows)}, "
                            + $"new short[] {{ {string.Join(", ", table.Links)} }}, {Literal(table.Tolerance)}, {Literal(table.SettledStep)})",
                    _ => "null",
                }
            );
        return $"new EdgeEstimator.Linear.LinearSystem({Literal(system.Info)}) {{ {string.Join(", ", settings)} }}";
    }
}
