using System.Globalization;
using System.Text;
using EdgeEstimator.Design.Models.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>
/// A model file as dotted keys with plain values, which remembers where each key stands and whether it was used.
/// </summary>
internal sealed class ModelDocument
{
    private readonly SortedDictionary<string, (object Value, int Line)> _entries = new(StringComparer.Ordinal);
    private readonly HashSet<string> _used = [];
    private readonly HashSet<string> _sections = [];
    private string _sensorSection = "sensor";

    public ModelDocument(string text, string source)
    {
        Source = source;
        DocumentSyntax document = Parse(text);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            throw new InputException(
                $"{source}, line {error.Span.Start.Line + 1}: this is not valid TOML. {error.Message}"
            );
        }

        AddAll("", document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = Name(table.Name!);
            if (table is TableArraySyntax || !ModelKeys.Sections.Contains(name))
            {
                throw new InputException(
                    $"{source}, line {table.Span.Start.Line + 1}: unknown section [{name}]. Did you mean [{Spelling.Nearest(name, ModelKeys.Sections)}]?"
                );
            }

            _sections.Add(name);
            AddAll(name + ".", table.Items);
        }
    }

    public string Source { get; }

    public bool Has(string key) => _entries.ContainsKey(Actual(key));

    public bool HasSection(string name) =>
        _sections.Contains(name) || _entries.Keys.Any(key => key.StartsWith(name + ".", StringComparison.Ordinal));

    /// <summary>The same document, in which the keys of [sensor] stand for those of another section.</summary>
    public ModelDocument WithSensorAt(string section)
    {
        var view = (ModelDocument)MemberwiseClone();
        view._sensorSection = section;
        return view;
    }

    /// <summary>A double, string, bool or array of these; null if the key is absent.</summary>
    public object? Take(string key)
    {
        _used.Add(Actual(key));
        return _entries.TryGetValue(Actual(key), out var entry) ? entry.Value : null;
    }

    /// <summary>An error that starts with the file, the line and the key; the problem continues the sentence.</summary>
    public InputException Error(string key, string problem) =>
        new(
            $"{Source}{(_entries.TryGetValue(Actual(key), out var entry) ? $", line {entry.Line}" : "")}: {Actual(key)} {problem}"
        );

    public void RefuseUnused(string context)
    {
        if (_entries.Keys.FirstOrDefault(key => !_used.Contains(key)) is { } unused)
        {
            throw Error(unused, $"does not apply to {context}. Remove it, or change the kind.");
        }
    }

    /// <summary>A hash of the keys and values. Comments, layout, order and wiring do not change it.</summary>
    public uint Fingerprint()
    {
        IEnumerable<string> lines = _entries
            .Where(entry => entry.Key != "version" && !ModelKeys.Wiring.Contains(entry.Key))
            .Select(entry => $"{entry.Key}={Canonical(entry.Value.Value)}\n");

        // FNV-1a. The library's hashes would need OpenSSL on the board.
        return Encoding
            .UTF8.GetBytes(string.Concat(lines))
            .Aggregate(2166136261u, (hash, next) => (hash ^ next) * 16777619);
    }

    private static string Canonical(object value) =>
        value switch
        {
            object[] items => $"[{string.Join(',', items.Select(Canonical))}]",
            string text => $"\"{text}\"",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static string Name(KeySyntax key) =>
        string.Join(
            '.',
            key.DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)part!).Value)
        );

    private string Actual(string key) =>
        key.StartsWith("sensor.", StringComparison.Ordinal) ? _sensorSection + key["sensor".Length..] : key;

    /// <summary>
    /// The parser lists every other fault, but throws when brackets are nested too deep for its stack.
    /// </summary>
    private DocumentSyntax Parse(string text)
    {
        try
        {
            return SyntaxParser.Parse(text, Source, validate: true);
        }
        catch (TomlException error)
        {
            throw new InputException(
                $"{Source}, line {error.Line ?? 1}: brackets are nested too deep. Check that each one is closed."
            );
        }
    }

    private void AddAll(string prefix, IEnumerable<KeyValueSyntax> items)
    {
        foreach (KeyValueSyntax item in items)
        {
            string key = prefix + Name(item.Key!);
            int line = item.Key!.Span.Start.Line + 1;
            if (item.Value is InlineTableSyntax table)
            {
                AddAll(key + ".", table.Items.Select(inner => inner.KeyValue!));
                continue;
            }

            if (!ModelKeys.All.Contains(key))
            {
                throw new InputException(
                    $"{Source}, line {line}: unknown key {key}. Did you mean {ModelKeys.Nearest(key)}?"
                );
            }

            _entries[key] = (Plain(item.Value!, key, line), line);
        }
    }

    private object Plain(ValueSyntax value, string key, int line) =>
        value switch
        {
            IntegerValueSyntax integer => (double)integer.Value,
            FloatValueSyntax number => number.Value,
            StringValueSyntax text => text.Value ?? "",
            BooleanValueSyntax flag => flag.Value,
            ArraySyntax array => array.Items.Select(item => Plain(item.Value!, key, line)).ToArray(),
            _ => throw new InputException($"{Source}, line {line}: {key} must hold numbers or quoted text."),
        };
}
