using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

/// <summary>
/// C# works out operands from left to right, and C in any order. Where one operand writes what another reads or writes,
/// the earlier one goes into a temporary first.
/// </summary>
internal sealed class Sequencer
{
    private readonly Dictionary<Function, Touch[]> _touches = [];
    private Function _present = null!;

    /// <param name="functions">Each after those that it calls.</param>
    public static void Order(IEnumerable<Function> functions)
    {
        var sequencer = new Sequencer();
        foreach (Function function in functions)
        {
            sequencer._present = function;
            sequencer._touches[function] =
            [
                .. sequencer.Touches(function.Body).Where(touch => !touch.IsLocal).Distinct(),
            ];
            function.Body = sequencer.Ordered(function.Body);
        }
    }

    private static IEnumerable<Touch> Of(Node place, bool writes) =>
        place.Cells.Select(cell => new Touch(cell, writes, place.Op == Op.Local));

    private static bool Clash(IEnumerable<Touch> first, IEnumerable<Touch> second) =>
        first
            .Join(second, one => one.Cell, other => other.Cell, (one, other) => one.Writes || other.Writes)
            .Contains(true);

    private IEnumerable<Touch> Touches(Node node) =>
        node.All.SelectMany(part =>
            part.Op switch
            {
                Op.Assign or Op.Step => Of(part[0], writes: true),
                Op.Call => _touches[part.Function!],
                Op.Local or Op.Field or Op.Element => Of(part, writes: false),
                _ => [],
            }
        );

    private Node Ordered(Node node)
    {
        node = node.With([.. node.Parts.Select(Ordered)]);
        return node.Op switch
        {
            Op.Binary or Op.Call or Op.Intrinsic => InTurn(node, node.Parts, node.With),
            Op.Element when Clash(Touches(node[0]), Touches(node[1])) => throw Tangle(),
            Op.Assign => Store(node),
            _ => node,
        };
    }

    private UntranslatableException Tangle() =>
        new(
            $"{_present.Method.Owner}.{_present.Method.Name} changes what picks a place while it works out that place."
        );

    private Node Store(Node store)
    {
        Node place = store[0];
        bool ValueWritesPlace(Node value) => Clash(Of(place, writes: false), Touches(value));
        if (store.Text != "" && ValueWritesPlace(store[1]))
        {
            Node whole = Ordered(Node.Binary(store.Sort, place, store.Text, store[1]));
            return Touches(place).Any(touch => touch.Writes)
                ? throw Tangle()
                : Store(store.With(place, whole) with { Text = "" });
        }

        // A call has ended before its result is stored, but another store in the same expression may not have.
        bool storesTwice = store[1]
            .All.Any(part => part.Op is Op.Assign or Op.Step && part[0].Cells.Intersect(place.Cells).Any());
        return InTurn(
            store,
            [.. place.Parts, store[1]],
            operands => store.With(place.With(operands[..^1]), operands[^1]),
            setsAllAside: storesTwice
        );
    }

    private Node InTurn(Node node, Node[] operands, Func<Node[], Node> rebuild, bool setsAllAside = false)
    {
        List<Node> before = [];
        Node[] left = [.. operands];
        for (int at = 0; at < left.Length; at++)
        {
            Node operand = left[at];
            if (node.Function?.Parameters.ElementAt(at) is { IsNeeded: false })
            {
                before.Add(operand);
                left[at] = Node.Nothing;
            }
            else if (
                Clash(Touches(operand), left[(at + 1)..].SelectMany(Touches)) || (setsAllAside && at == left.Length - 1)
            )
            {
                var temporary = new Cell(new Variable($"held{_present.Temporaries.Count}", operand.Sort))
                {
                    Possible = operand.Possible,
                };
                _present.Temporaries.Add(temporary);
                left[at] = Node.Of(temporary);
                before.Add(new Node(Op.Assign, operand.Sort, left[at], operand));
            }
        }

        return Node.InOrder([.. before, rebuild(left)]) with
        {
            Remark = node.Remark,
        };
    }

    private readonly record struct Touch(Cell Cell, bool Writes, bool IsLocal);
}
