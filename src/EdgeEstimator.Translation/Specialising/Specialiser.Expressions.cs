using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

internal sealed partial class Specialiser
{
    /// <summary>An expression that no step finishes, such as the field of something that this model lacks.</summary>
    private static readonly Node Never = Node.Nothing with { Possible = Possible.None };

    private Node Expression(Node node) =>
        node.Op switch
        {
            Op.Constant => node,
            Op.Local => Read(Node.Of(_present.Local(node.Variable!))),
            Op.Choice => Choice(node, Expression(node[0])),
            Op.Logical => Logical(node, Expression(node[0])),
            Op.Assign or Op.Step => Store(node),
            _ => WithOperands(node) is { } whole ? Strict(whole) : Never,
        };

    private Node? WithOperands(Node node)
    {
        Node[] operands = [.. node.Parts.Select(Expression)];
        return Array.Exists(operands, operand => operand == Never) ? null : node.With(operands);
    }

    private Node Strict(Node node) =>
        node.Op switch
        {
            Op.Field => Read(Locate(node)),
            Op.Element => Element(Locate(node)),
            Op.Length => Length(node, node[0]),
            Op.Call => Call(node),
            Op.Sequence => Node.InOrder(node.Parts),
            Op.Intrinsic => node is { Text: Intrinsics.IsNaN, Parts: [{ Possible.Certain: double real }] }
                ? Giving(node, Possible.Only(double.IsNaN(real)))
                : node,
            _ => Operate(node),
        };

    /// <summary>The node, or if it can have only one value that constant, after whatever the node does besides.</summary>
    private static Node Giving(Node node, params IEnumerable<Possible> values)
    {
        var possible = Possible.Join(values);
        node = node with { Possible = possible };
        return possible == Possible.None ? Never
            : possible.Certain is not { } value || value is Thing { IsGiven: true } ? node
            : Node.InOrder(
                node.All.Any(part => part.Op is Op.Call or Op.Assign or Op.Step) ? node : Node.Nothing,
                Node.Of(node.Sort, value)
            );
    }

    private Node Locate(Node place) =>
        place with
        {
            Cells = place switch
            {
                { Op: Op.Element } => [.. place[0].Possible.Things.Select(array => array.Content!)],
                { Parts: [] } => [heap.FieldOf(null, place.Variable!)],
                _ => [.. place[0].Possible.Things.Select(owner => heap.FieldOf(owner, place.Variable!))],
            },
        };

    /// <summary>
    /// A receiver or an array stays a parameter, so that a function reads as its method does, and those that differ in
    /// nothing else come out the same.
    /// </summary>
    private Node Read(Node place) =>
        place is { Op: Op.Local } and ({ Sort: Sort.Array } or { Variable.Name: Method.Self })
        && place.Possible.Things.Any(thing => thing != heap.Root)
        && _present.Method.Parameters.Contains(place.Variable)
            ? place
            : Giving(place, place.Cells.Select(cell => cell.Possible));

    /// <summary>Where the objects of one class have arrays of several lengths, each gets a field for its own.</summary>
    private Node Length(Node node, Node array)
    {
        Node length = Giving(node, array.Possible.Things.Select(each => Possible.Only((long)each.Elements.Length)));
        return length.Op == Op.Length && array.Op == Op.Field && !Array.Exists(array.Cells, cell => cell.IsWritten)
            ? Read(Locate(array with { Sort = Sort.Int, Variable = heap.LengthOf(array.Variable!) }))
            : length;
    }

    private static Node Element(Node element) =>
        Giving(
            element,
            element[0]
                .Possible.Things.Select(array =>
                    array is { IsGiven: false, Content.IsWritten: false } && element[1].Possible.Certain is long at
                        ? (at >= 0 && at < array.Elements.Length ? Possible.Only(array.Elements[at]) : Possible.None)
                        : array.Content!.Possible
                )
        );

    private Node Store(Node node)
    {
        Node? place = node[0].Op == Op.Local ? Node.Of(_present.Local(node[0].Variable!)) : WithOperands(node[0]);
        Node value = node.Op == Op.Step ? Node.Of(Sort.Int, 1L) : Expression(node[1]);
        place = place is { Op: not Op.Local } ? Locate(place) : place;
        if (place is null or { Cells: [] } || value == Never)
        {
            return Never;
        }

        place = place with { Possible = Possible.Join(place.Cells.Select(cell => cell.Possible)) };
        Node result =
            node.Op == Op.Step ? Node.Nothing
            : node.Text == "" ? value
            : place.Possible == Possible.None ? Never
            : Operate(Node.Binary(node.Sort, place, node.Text, value));

        // A folded choice leaves its condition before its value.
        Node[] steps = result.Op == Op.Sequence ? result.Parts : [result];
        if (steps is [.. var before, Node last] && IsSamePlace(last, place))
        {
            return Read(place) is var kept && kept == Never ? Never : Node.InOrder([.. before, kept]);
        }

        Possible stored = result.Possible;
        foreach (Cell cell in place.Cells)
        {
            Admit(cell, stored);
            _hasNews |= !cell.IsWritten;
            cell.IsWritten = true;
        }

        return Giving(node.Op == Op.Step ? node.With(place) : node.With(place, value), stored);
    }

    private static bool IsSamePlace(Node first, Node second) =>
        first.Op is Op.Local or Op.Field or Op.Constant
        && (first.Op, first.Variable, first.Value) == (second.Op, second.Variable, second.Value)
        && first.Parts.Zip(second.Parts, IsSamePlace).All(same => same);

    private Node Call(Node call)
    {
        Method method = call.Method!;
        Possible[] arguments = [.. call.Parts.Select(part => part.Possible)];
        if (method.Override is not null || method.HasReceiver)
        {
            if ((arguments[0] = arguments[0].NotNull) == Possible.None)
            {
                return Never;
            }

            method = method.Override?.Invoke(ClassOf(arguments[0])) ?? method;
        }

        Function function = Enter(method, arguments);
        call = call with { Function = function };
        return call.Sort == Sort.Void ? call : Giving(call, function.Result.Possible);
    }

    private Type ClassOf(Possible receiver) =>
        receiver.Things.Select(thing => thing.Type).Distinct().ToArray() is [Type only]
            ? only
            : throw new UntranslatableException(
                $"{_present.Method.Owner}.{_present.Method.Name} calls a method of one of several classes."
            );

    private Node Choice(Node node, Node condition)
    {
        if (condition == Never)
        {
            return Never;
        }

        Node first = condition.Possible.Certain is false ? Never : Expression(node[1]),
            second = condition.Possible.Certain is true ? Never : Expression(node[2]);
        return first != Never && second != Never
                ? Giving(node.With(condition, first, second), first.Possible, second.Possible)
            : first == second ? Never
            : Node.InOrder(condition, first == Never ? second : first);
    }

    private Node Logical(Node node, Node left)
    {
        bool deciding = node.Text == "||";
        if (left == Never || deciding.Equals(left.Possible.Certain))
        {
            return left;
        }

        Node right = Expression(node[1]);
        return left.Possible.Certain is not null ? (right == Never ? Never : Node.InOrder(left, right))
            : right == Never ? Node.InOrder(left, Node.Of(Sort.Bool, deciding))
            : right.Op == Op.Constant && !deciding.Equals(right.Value) ? left
            : Giving(node.With(left, right), deciding.Equals(right.Possible.Certain) ? right.Possible : Possible.Any);
    }

    private Node Operate(Node node)
    {
        object? left = node[0].Possible.Certain,
            right = node.Parts[^1].Possible.Certain;
        if (left is not null && right is not null)
        {
            return Arithmetic.Apply(node, left, right) is { } value ? Giving(node, Possible.Only(value)) : Never;
        }

        // What follows changes at most the sign of a zero or the last bit, which only floats are free to do.
        return (left, node.Text, right) switch
        {
            _ when node[0].IsReference && AreApart(node[0].Possible, node[1].Possible) => Giving(
                node,
                Possible.Only(node.Text == "!=")
            ),
            (1.0 or 1L, "*", _) or (0L, "+", _) when node[0].Op == Op.Constant => node[1],
            (_, "*" or "/", 1.0 or 1L) or (_, "+" or "-", 0L) when node[1].Op == Op.Constant => node[0],
            (0L, "*", _) or (_, "*", 0L) => Giving(node, Possible.Only(0L)),
            _ when !inFloats => node,
            (0.0, "*" or "/", _) or (_, "*", 0.0) => Giving(node, Possible.Only(0.0)),
            (0.0, "+", _) when node[0].Op == Op.Constant => node[1],
            (_, "+" or "-", 0.0) when node[1].Op == Op.Constant => node[0],
            (_, "/", double divisor) when node[1].Op == Op.Constant && float.IsNormal((float)(1 / divisor)) =>
                Node.Binary(Sort.Real, node[0], "*", Node.Of(Sort.Real, 1 / divisor)),
            _ => node,
        };
    }

    private static bool AreApart(Possible first, Possible second) =>
        !(first.MayBeNull && second.MayBeNull) && !first.Things.Intersect(second.Things).Any();
}
