using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

/// <summary>
/// Leaves out every field, local, parameter and function on which no result depends. Nothing is needed at first, and
/// whatever is kept makes needed what it reads, until nothing more turns up.
/// </summary>
internal sealed class Pruner
{
    private readonly HashSet<Function> _called;
    private Function _present = null!;
    private bool _hasNews = true;

    private Pruner(IEnumerable<Function> roots) => _called = [.. roots];

    public static void Prune(IReadOnlyList<Function> roots)
    {
        var pruner = new Pruner(roots);
        var whole = Function.Reached(roots).ToDictionary(function => function, function => function.Body);
        foreach (Function root in roots)
        {
            root.Result.IsNeeded = root.Method.Result != Sort.Void;
        }

        while (pruner._hasNews)
        {
            pruner._hasNews = false;
            foreach ((Function function, Node body) in whole)
            {
                pruner._present = function;
                function.Body = pruner.Block(body);
            }
        }
    }

    private static bool IsNeeded(Node place) => Array.Exists(place.Cells, cell => cell.IsNeeded);

    private void Need(params Cell[] cells)
    {
        foreach (Cell cell in cells.Where(cell => !cell.IsNeeded && _called.Contains(_present)))
        {
            cell.IsNeeded = _hasNews = true;
        }
    }

    private void NoteEffect()
    {
        _hasNews |= !_present.HasEffects;
        _present.HasEffects = true;
    }

    /// <summary>Inner blocks are opened up, unless they have locals of their own.</summary>
    private Node Block(Node block)
    {
        List<Node> kept = [];
        foreach (Node statement in block.Parts)
        {
            Node pruned = Statement(statement);
            Node[] parts =
                pruned.Op is Op.Block or Op.Sequence && !Array.Exists(pruned.Parts, part => part.Op == Op.Declare)
                    ? pruned.Parts
                    : [pruned];
            kept.AddRange(
                parts.Select(
                    (part, at) =>
                        at == 0 && statement.Remark is [_, ..] ? part with { Remark = statement.Remark } : part
                )
            );
        }

        return kept is [{ Op: Op.Block, Remark: [] } only] ? only : Node.Block(kept);
    }

    private Node Statement(Node node) =>
        node.Op switch
        {
            Op.Block => Block(node),
            Op.Jump => node,
            Op.Declare => IsNeeded(node) ? node.With(Value(node[0])) : Effects(node[0]),
            Op.Return when IsNeeded(node) => node.With(Value(node[0])),
            Op.Return => Block(Node.Block(node[0], Node.Jump("return"))),
            Op.If => If(node[0], Block(node[1]), Block(node[2])),
            Op.Loop => Loop(node, Block(node[1]), Effects(node[2])),
            _ => Effects(node),
        };

    private Node If(Node condition, Node first, Node second) =>
        first.IsEmpty && second.IsEmpty ? Effects(condition) : Node.If(Value(condition), first, second);

    private Node Loop(Node loop, Node body, Node next) =>
        body.IsEmpty && next.IsEmpty && Effects(loop[0]).IsEmpty ? Node.Nothing : loop.With(Value(loop[0]), body, next);

    /// <summary>An expression whose value is used.</summary>
    private Node Value(Node node)
    {
        switch (node.Op)
        {
            case Op.Sequence:
                return Node.InOrder([.. node.Parts[..^1].Select(Effects), Value(node.Parts[^1])]);
            case Op.Assign when node.Text == "" && !IsNeeded(node[0]):
                return Node.InOrder(Effects(node[0]), Value(node[1]));
            case Op.Assign or Op.Step:
                return Store(node);
            case Op.Call:
                Need(node.Function!.Result);
                return Call(node);
            default:
                Need(node.Cells);
                return node.With([.. node.Parts.Select(Value)]);
        }
    }

    /// <summary>What an expression does, when its value is not used.</summary>
    private Node Effects(Node node) =>
        node.Op switch
        {
            Op.Assign or Op.Step when IsNeeded(node[0]) => Store(node),
            Op.Call when node.Function!.HasEffects => Call(node),
            Op.Logical => Either(
                node[0],
                node.Text == "&&" ? [Effects(node[1]), Node.Nothing] : [Node.Nothing, Effects(node[1])]
            ),
            Op.Choice => Either(node[0], Effects(node[1]), Effects(node[2])),
            _ => Node.InOrder(node.Parts.Select(Effects)),
        };

    private Node Either(Node condition, params Node[] effects) =>
        effects.All(effect => effect.IsEmpty)
            ? Effects(condition)
            : new Node(Op.Choice, Sort.Void, [Value(condition), .. effects]);

    private Node Store(Node store)
    {
        Node place = store[0];
        if (store.Text != "")
        {
            Need(place.Cells);
        }

        if (place.Op != Op.Local)
        {
            NoteEffect();
        }

        return store.With([place.With([.. place.Parts.Select(Value)]), .. store.Parts[1..].Select(Value)]);
    }

    /// <summary>An argument that is not needed may still do something. It leaves nothing in its place.</summary>
    private Node Call(Node call)
    {
        Function function = call.Function!;
        _hasNews |= _called.Contains(_present) && _called.Add(function);
        if (function.HasEffects)
        {
            NoteEffect();
        }

        return call.With([
            .. function.Parameters.Zip(call.Parts, (parameter, given) =>
                parameter.IsNeeded ? Value(given) : Effects(given)
            ),
        ]);
    }
}
