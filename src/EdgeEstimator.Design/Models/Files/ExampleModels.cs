using System.Reflection;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>The files of docs/examples, built into the library so that an installed copy has them too.</summary>
internal static class ExampleModels
{
    /// <summary>A model that uses most of the reader.</summary>
    public const string Demo = "demo";

    private const string Suffix = ".toml";

    private static readonly Assembly Library = typeof(ExampleModels).Assembly;

    public static IEnumerable<string> Names =>
        Library
            .GetManifestResourceNames()
            .Where(name => name.EndsWith(Suffix, StringComparison.Ordinal))
            .Select(name => name[..^Suffix.Length])
            .Order(StringComparer.Ordinal);

    public static string? Find(string name)
    {
        if (Library.GetManifestResourceStream(name + Suffix) is not { } stream)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
