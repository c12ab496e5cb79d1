using EdgeEstimator.Translation.Specialising;

namespace EdgeEstimator.Translation.Writing;

/// <summary>Puts a header together: what its user needs comes first, and the translated core after that.</summary>
internal sealed class HeaderWriter
{
    private readonly Layout _layout;
    private readonly FunctionWriter _functions;
    private readonly Offer[] _offers;
    private readonly Lines _lines = new();

    public HeaderWriter(Translated translated, string name)
    {
        _layout = new Layout(translated, name);
        _functions = new FunctionWriter(_layout);
        _offers = [.. new Offers(_layout, _functions).All];
    }

    private string Name => _layout.Prefix;

    public string Write(IEnumerable<string> heading)
    {
        bool inDoubles = !_layout.Translated.InFloats;
        var data = new DataWriter(_layout, _functions.Expressions, _lines);
        _lines.Comment(heading);
        Paragraph($"#ifndef EDGE_HEADER_{Name}\n#define EDGE_HEADER_{Name}");
        Paragraph(Fixtures.Common);
        Paragraph(inDoubles ? Fixtures.BeforeDoubles : "");
        WriteFacts();
        Paragraph($"struct {Name};");
        foreach (Offer offer in _offers)
        {
            _lines.Comment(offer.Summary);
            _lines.Add(Heading(offer, $"struct {Name}") + ";");
        }

        Paragraph("// The rest is EdgeEstimator's core, translated from C# with this model's numbers in place.");
        data.WriteStructs();
        data.WriteTables();
        WriteHelpers();
        Paragraph(_functions.Text.TrimEnd());
        Define(_offers[0], data.WriteFilling);
        Array.ForEach(_offers[1..], offer => Define(offer, () => Array.ForEach(offer.Body, _lines.Add)));
        Paragraph(inDoubles ? Fixtures.AfterDoubles : "");
        WriteClass();
        _lines.Verbatim("#endif");
        return _lines.ToString();
    }

    private void Paragraph(string text)
    {
        if (text != "")
        {
            _lines.Gap();
            _lines.Verbatim(text);
        }

        _lines.Gap();
    }

    private void WriteFacts()
    {
        ModelInfo info = _layout.Translated.Info;
        Paragraph(
            $"""
            typedef {_layout.Real} {Name}_real;

            #define {Name}_STATES {info.StateCount}
            #define {Name}_CHANNELS {info.ChannelCount}
            #define {Name}_INPUTS {info.InputCount}
            #define {Name}_NAMES "{string.Join(' ', Enumerable.Range(0, info.StateCount).Select(info.Name))}"
            #define {Name}_PERIOD_US {info.PeriodMicroseconds}
            #define {Name}_FINGERPRINT 0x{info.Fingerprint:X8}UL
            """
        );
    }

    private string Heading(Offer offer, string type) =>
        $"EDGE_FUNCTION {offer.Result} {Name}_{offer.Name}({string.Join(", ", offer.Declarations.Prepend($"{type} *{Layout.Root}"))})";

    private void Define(Offer offer, Action body)
    {
        _lines.Add(Heading(offer, Name));
        _lines.Block("", body);
        _lines.Gap();
    }

    private void WriteHelpers()
    {
        var filling = new Lines();
        new DataWriter(_layout, _functions.Expressions, filling).WriteFilling();
        string users = _functions.Text + filling;
        foreach ((string name, string text) in Fixtures.Helpers(Name, _layout.Real))
        {
            Paragraph(users.Contains($"{Name}_{name}(", StringComparison.Ordinal) ? text : "");
        }
    }

    private void WriteClass()
    {
        string Passing(Offer offer) =>
            $"{Name}_{offer.Name}({string.Join(", ", offer.Parameters.Select(each => each.Name).Prepend($"&{Offers.Inner}"))});";
        Paragraph("#ifdef __cplusplus\nnamespace EdgeEstimator {");
        _lines.Comment("The same functions as members.");
        _lines.Block(
            $"struct {Name}",
            () =>
            {
                _lines.Add($"::{Name} {Offers.Inner};");
                _lines.Gap();
                foreach (Offer offer in _offers)
                {
                    string parameters = string.Join(", ", offer.Declarations);
                    _lines.Add(
                        offer.Name is Offers.Init or Offers.InitPeriod
                            ? $"{(parameters == "" ? "" : "explicit ")}{Name}({parameters}) {{ {Passing(offer)} }}"
                            : $"{offer.Result} {offer.Name}({parameters}) {{ return {Passing(offer)} }}"
                    );
                }
            },
            "};"
        );
        Paragraph("} // namespace EdgeEstimator\n#endif");
    }
}
