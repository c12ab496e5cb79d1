using EdgeEstimator.Translation.Specialising;
using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Writing;

/// <summary>
/// Where everything lies in C. An array that never changes is a table in flash, and every other thing is a member of
/// one struct. A field holds a reference as an offset into that struct, so a filter may be copied or moved.
/// </summary>
internal sealed class Layout
{
    /// <summary>The name of the pointer to that struct.</summary>
    public const string Root = "filter";

    /// <summary>The name of the pointer to a second, on the stack, for what one call needs and the next does not.</summary>
    public const string Scratch = "scratch";

    private readonly Dictionary<Thing, string> _names = [];
    private readonly ILookup<Type, Variable> _fields;
    private readonly Widths _widths;

    public Layout(Translated translated, string prefix)
    {
        (Translated, Prefix) = (translated, prefix);
        _widths = new Widths(translated.Functions);
        Node[] nodes = [.. translated.Functions.SelectMany(function => function.Body.All)];
        _fields = nodes
            .Where(node => node.Op == Op.Field)
            .SelectMany(node => OwnersOf(node).Select(owner => (owner.Type, Field: node.Variable!)))
            .Distinct()
            .ToLookup(member => member.Type, member => member.Field);

        Node[] references = [.. nodes.Where(node => node.IsReference)];
        Thing[] things =
        [
            .. references
                .SelectMany(node => node.Possible.Things)
                .Distinct()
                .Where(thing => !thing.IsGiven && thing != Filter),
        ];
        Tables = TablesAmong(things, references);
        Scratches = [.. things.Except(Tables).Where(thing => thing.IsScratch)];
        Members = [.. things.Except(Tables).Except(Scratches)];

        var names = new Names(FieldsOf(Filter.Type).Select(field => Names.Safe(field.Name)));
        foreach (Thing thing in things)
        {
            _names[thing] = Tables.Contains(thing)
                ? names.Take($"{prefix}_{Names.Upper(thing.Name)}")
                : names.Take([.. Wishes(thing)]);
        }
    }

    public Translated Translated { get; }

    /// <summary>The header's name, with which all of its own names begin.</summary>
    public string Prefix { get; }

    public Thing Filter => Translated.Heap.Root;

    public IReadOnlyList<Thing> Tables { get; }

    public IReadOnlyList<Thing> Members { get; }

    public IReadOnlyList<Thing> Scratches { get; }

    public string ScratchStruct => $"{Prefix}_Scratch";

    public string Real => Translated.InFloats ? "float" : "double";

    public IEnumerable<Variable> FieldsOf(Type type) => _fields[type].OrderBy(field => (field.Owner, field.Position));

    public string NameOf(Thing thing) => _names[thing];

    /// <summary>The expression for a thing itself.</summary>
    public string PathTo(Thing thing) =>
        Tables.Contains(thing) ? _names[thing] : $"{(thing.IsScratch ? Scratch : Root)}->{_names[thing]}";

    public string StructOf(Type type) => type == Filter.Type ? Prefix : $"{Prefix}_{type.Name}";

    /// <summary>The type of a local, a parameter or a result.</summary>
    public string TypeOf(Cell cell) =>
        cell.Variable.Sort is Sort.Object or Sort.Array ? PointerTo(cell.Possible) : StorageOf(cell.Variable);

    /// <summary>The type of a field.</summary>
    public string StorageOf(Variable variable) =>
        variable.Sort switch
        {
            Sort.Int when _widths.IsWide(variable) => "int32_t",
            Sort.Object or Sort.Array => "size_t",
            _ => TypeOf(variable.Sort),
        };

    /// <summary>A long only ever holds the digits of a real.</summary>
    public string TypeOf(Sort sort) =>
        sort switch
        {
            Sort.Bool => "bool",
            Sort.Int => "int",
            Sort.Long => Translated.InFloats ? "int32_t" : "int64_t",
            Sort.Real => Real,
            Sort.Status => "EdgeStatus",
            _ => "void",
        };

    public string ElementOf(Thing array) =>
        array.Instance switch
        {
            byte[] => "uint8_t",
            short[] => "int16_t",
            _ => StorageOf(array.Content!.Variable),
        };

    public string PointerTo(Possible reference)
    {
        bool isReadOnly = reference.Things.Any(thing => thing.Content is { IsWritten: false });
        string[] types =
        [
            .. reference
                .Things.Select(thing => thing.Content is null ? StructOf(thing.Type) : ElementOf(thing))
                .Distinct(),
        ];
        return types is [string only]
            ? $"{(isReadOnly ? "const " : "")}{only} *"
            : throw new UntranslatableException($"One reference stands for {string.Join(" or ", types)}.");
    }

    private static IEnumerable<Thing> OwnersOf(Node field) =>
        field.Parts is [Node owner]
            ? owner.Possible.Things
            : throw new UntranslatableException(
                $"The static field {field.Variable!.Owner}.{field.Variable.Name} changes."
            );

    /// <summary>An AVR reads flash by other instructions, so a pointer must mean only tables or none.</summary>
    private static List<Thing> TablesAmong(Thing[] things, Node[] references)
    {
        List<Thing> tables =
        [
            .. things.Where(thing => thing.Content is { IsWritten: false, Variable.Sort: not Sort.Object }),
        ];
        bool Spoils(Node node) => node.Op == Op.Field || !node.Possible.Things.All(tables.Contains);
        while (
            tables.RemoveAll(references.Where(Spoils).SelectMany(node => node.Possible.Things).ToHashSet().Contains) > 0
        ) { }

        return tables;
    }

    private IEnumerable<string> Wishes(Thing thing)
    {
        string name = Names.Lower(thing.Name);
        return thing.Owner is { } owner && owner != Filter
            ?
            [
                .. thing.Content is null && name == Names.Safe(name) ? [name] : Array.Empty<string>(),
                Names.Lower(owner.Name) + Names.Upper(name),
            ]
            : [Names.Safe(name)];
    }
}
