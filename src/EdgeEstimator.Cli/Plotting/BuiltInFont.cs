using System.Reflection.PortableExecutable;
using ScottPlot;
using SkiaSharp;

namespace EdgeEstimator.Cli.Plotting;

/// <summary>
/// Answers every request for a font with Inter, so that a plot has text, and the same text, on any machine.
/// </summary>
internal sealed class BuiltInFont : IFontResolver
{
    public const string Name = "Inter";

    private static readonly Lazy<BuiltInFont> Installed = new(() =>
    {
        var font = new BuiltInFont();
        Fonts.FontResolvers.Insert(0, font);
        Fonts.Default = Name;
        return font;
    });

    private readonly SKTypeface _typeface = SKTypeface.FromData(
        SKData.CreateCopy(ReadFontFile("/Assets/Inter-Regular.ttf"))
    );

    public static void Install() => _ = Installed.Value;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => _typeface;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        _typeface;

    /// <summary>
    /// The package's assembly has one resource: an index of paths, offsets and sizes, and then the files.
    /// </summary>
    private static byte[] ReadFontFile(string path)
    {
        using var assembly = new PEReader(typeof(BuiltInFont).Assembly.GetManifestResourceStream("inter-fonts")!);
        DirectoryEntry resources = assembly.PEHeaders.CorHeader!.ResourcesDirectory;
        byte[] archive =
        [
            .. assembly
                .GetSectionData(resources.RelativeVirtualAddress)
                .GetContent(sizeof(int), resources.Size - sizeof(int)),
        ];
        using var index = new BinaryReader(new MemoryStream(archive));
        int filesStart = sizeof(int) + index.ReadInt32();

        // The format's version and the number of files come first.
        index.BaseStream.Position += 2 * sizeof(int);
        while (index.ReadString() != path)
        {
            index.BaseStream.Position += 2 * sizeof(int);
        }

        return archive.AsSpan(filesStart + index.ReadInt32(), index.ReadInt32()).ToArray();
    }
}
