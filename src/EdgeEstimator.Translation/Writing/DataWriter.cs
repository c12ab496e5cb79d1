using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Writing;

/// <summary>Writes the structs and tables, and the statements that fill a struct as the constructors did.</summary>
internal sealed class DataWriter(Layout layout, ExpressionWriter expressions, Lines lines)
{
    public void WriteStructs()
    {
        IEnumerable<Thing> objects = layout.Members.Concat(layout.Scratches).Where(thing => thing.Content is null);
        foreach (Type type in objects.Select(thing => thing.Type).Distinct())
        {
            WriteStruct(layout.StructOf(type), () => WriteFields(type));
        }

        if (layout.Scratches is not [])
        {
            lines.Comment("What one call needs and the next does not. It lies on the stack.");
            WriteStruct(layout.ScratchStruct, () => WriteThings(layout.Scratches));
        }

        lines.Comment("All that a filter remembers. It holds no pointer, so it may be copied.");
        WriteStruct(layout.Prefix, () =>
        {
            WriteFields(layout.Filter.Type);
            WriteThings(layout.Members);
        });
    }

    public void WriteTables()
    {
        foreach (Thing table in layout.Tables)
        {
            string[] values =
            [
                .. table.Elements.Select(value => expressions.Text(Node.Of(table.Content!.Variable.Sort, value))),
            ];
            lines.Gap();
            lines.Block(
                $"static const {layout.ElementOf(table)} {layout.NameOf(table)}[] EDGE_IN_FLASH =",
                () =>
                    Array.ForEach([.. values.DefaultIfEmpty("0").Chunk(8)], row =>
                        lines.Add(string.Join(", ", row) + ",")
                    ),
                "};"
            );
        }
    }

    public void WriteFilling()
    {
        lines.Add($"memset({Layout.Root}, 0, sizeof *{Layout.Root});");
        foreach (Thing thing in layout.Members.Prepend(layout.Filter))
        {
            var whole = Node.Of(Sort.Object, thing);
            foreach (Cell field in layout.FieldsOf(thing.Type).Select(thing.Fields.GetValueOrDefault).OfType<Cell>())
            {
                var place = new Node(Op.Field, field.Variable.Sort, whole) { Variable = field.Variable };
                Fill(field, place, Node.Of(place.Sort, field.Initial!));
            }

            foreach ((int at, object value) in thing.Elements.Index())
            {
                Sort sort = thing.Content!.Variable.Sort;
                Fill(
                    thing.Content,
                    new Node(Op.Element, sort, whole, Node.Of(Sort.Int, (long)at)),
                    Node.Of(sort, value)
                );
            }
        }
    }

    private void Fill(Cell cell, Node place, Node value)
    {
        if (cell.IsNeeded && Node.Zero(value.Sort).Possible.Or(value.Possible).Certain is null)
        {
            lines.Add(expressions.Action(new Node(Op.Assign, place.Sort, place, value)) + ";");
        }
    }

    private void WriteStruct(string name, Action members)
    {
        lines.Block($"typedef struct {name}", members, $"}} {name};");
        lines.Gap();
    }

    private void WriteFields(Type type)
    {
        string[] above = [];
        foreach (Variable field in layout.FieldsOf(type))
        {
            lines.Comment(field.Summary.SequenceEqual(above) ? [] : field.Summary);
            lines.Add($"{layout.StorageOf(field)} {Names.Safe(field.Name)};");
            above = field.Summary;
        }

        // A struct cannot be empty, and the offset 0 stands for null.
        if (!layout.FieldsOf(type).Any())
        {
            lines.Add("char unused;");
        }
    }

    private void WriteThings(IEnumerable<Thing> things)
    {
        foreach (Thing thing in things)
        {
            lines.Add(
                thing.Content is null
                    ? $"{layout.StructOf(thing.Type)} {layout.NameOf(thing)};"
                    : $"{layout.ElementOf(thing)} {layout.NameOf(thing)}[{Math.Max(thing.Elements.Length, 1)}];"
            );
        }
    }
}
