using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace EdgeEstimator.Logs.Formats;

/// <summary>Turns the track points of a GPX file into a table.</summary>
internal static class Gpx
{
    public static Conversion Convert(Stream file, string source)
    {
        var text = new StringBuilder("time;latitude (deg);longitude (deg);altitude (m)\n");
        int points = 0;
        try
        {
            using var xml = XmlReader.Create(file);
            while (xml.Read())
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "trkpt" })
                {
                    using XmlReader part = xml.ReadSubtree();
                    XElement point = XElement.Load(part);
                    string? Child(string name) =>
                        point.Elements().FirstOrDefault(child => child.Name.LocalName == name)?.Value;
                    string?[] cells =
                    [
                        Child("time"),
                        point.Attribute("lat")?.Value,
                        point.Attribute("lon")?.Value,
                        Child("ele"),
                    ];
                    text.AppendJoin(';', cells.Select(cell => cell?.Trim().ReplaceLineEndings(" ").Replace(';', ' ')))
                        .Append('\n');
                    points++;
                }
            }
        }
        catch (XmlException error) when (points == 0)
        {
            throw new InputException($"{source} is a GPX file that cannot be read. {error.Message}");
        }
        catch (XmlException error)
        {
            // A logger that loses its power leaves the file unclosed.
            return Table(
                text,
                $"warning: the GPX file breaks off in line {error.LineNumber}, after {points} track points."
            );
        }

        return points > 0
            ? Table(text, $"GPX: {points} track points.")
            : throw new InputException(
                $"{source} is XML in the GPX format, but has no track points. Routes and waypoints are not read."
            );
    }

    private static Conversion Table(StringBuilder text, string remark) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())), remark);
}
