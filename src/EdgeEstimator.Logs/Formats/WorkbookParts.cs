using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace EdgeEstimator.Logs.Formats;

/// <summary>What the workbook library does not tell, from the XML of an .xlsx file. An older workbook has none.</summary>
internal sealed class WorkbookParts : IDisposable
{
    private readonly ZipArchive? _archive;
    private readonly XElement[] _book;

    public WorkbookParts(Stream file)
    {
        bool isZip = file.ReadByte() == 'P';
        file.Position--;
        _archive = isZip ? new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true) : null;
        _book = ElementsOf("xl/workbook.xml");
    }

    /// <summary>LibreOffice says that days count from 1904 with a word that the library does not know.</summary>
    public bool HasUnseen1904 => _book.Any(element => element.Attribute("date1904")?.Value == "true");

    /// <summary>Whether a sheet has formulas, and none of them a result but zero. A program that writes one stores none.</summary>
    public bool IsUncalculated(string sheet)
    {
        string? id = _book
            .FirstOrDefault(element => element.Name.LocalName == "sheet" && element.Attribute("name")?.Value == sheet)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        string? target = ElementsOf("xl/_rels/workbook.xml.rels")
            .FirstOrDefault(link => link.Attribute("Id")?.Value == id)
            ?.Attribute("Target")
            ?.Value;
        using Stream? text = _archive?.GetEntry(target is ['/', .. string whole] ? whole : $"xl/{target}")?.Open();
        using XmlReader? xml = text is null ? null : XmlReader.Create(text);
        bool hasFormulas = false;
        bool inFormula = false;
        while (xml?.Read() == true)
        {
            string element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : "";
            inFormula = element == "f" || (inFormula && element != "c");
            hasFormulas |= inFormula;
            if (inFormula && element == "v" && !xml.IsEmptyElement && xml.Read() && xml.Value is not ("" or "0"))
            {
                return false;
            }
        }

        return hasFormulas;
    }

    public void Dispose() => _archive?.Dispose();

    private XElement[] ElementsOf(string part)
    {
        using Stream? text = _archive?.GetEntry(part)?.Open();
        return text is null ? [] : [.. XDocument.Load(XmlReader.Create(text)).Descendants()];
    }
}
