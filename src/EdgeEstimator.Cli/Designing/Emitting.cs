using System.Text;
using EdgeEstimator.Design;

namespace EdgeEstimator.Cli.Designing;

/// <summary>Writes a model's estimator as source. A file in its place that the tool did not write is kept aside.</summary>
internal static class Emitting
{
    public static void WriteClass(Model model, string path)
    {
        string className = SourceFile.ClassNameFor(path);
        string source = SourceFile.Emit(model, className);
        Write(path, source, SourceFile.IsGenerated);
        Messages.Say($"Wrote class {SourceFile.Namespace}.{className} to {path}.");
        if (SourceFile.MayOverflowNanoFramework(source))
        {
            Messages.Say(
                "warning: this class runs on .NET, but may exceed nanoFramework's 64 KB of code in one assembly. For an ESP32, use fewer states or channels."
            );
        }
    }

    public static void WriteHeader(Model model, string path, bool inDoubles)
    {
#if NATIVE
        throw new InputException(
            "--emit-c needs the C# compiler, which this native build leaves out. Run it with the tool that dotnet installs."
        );
#else
        string name = Translation.CHeader.NameFor(path);
        var header = new Translation.CHeader(model, name, inDoubles);
        Write(path, header.Text, Translation.CHeader.IsGenerated);
        Messages.Say($"Wrote {name} to {path}. Call {name}_init once, and then {name}_update for each sample.");
        Messages.SayAll(header.Warnings.Select(warning => $"warning: {warning}"));
#endif
    }

    private static void Write(string path, string source, Func<IEnumerable<string>, bool> isGenerated)
    {
        Files.KeepAside(path, unless: old => isGenerated(File.ReadLines(old)));
        Files.Replace(path, Encoding.UTF8.GetBytes(source));
    }
}
