namespace EdgeEstimator.Tests.Support;

/// <summary>Finds files in the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Debug or Release.</summary>
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "EdgeEstimator.sln"))
            ? folder
            : FindRoot(Directory.GetParent(folder)!.FullName);
}
