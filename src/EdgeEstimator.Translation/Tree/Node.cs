namespace EdgeEstimator.Translation.Tree;

/// <summary>An expression or a statement. Values are doubles, longs for every integer, booleans and things.</summary>
internal sealed record Node(Op Op, Sort Sort, params Node[] Parts)
{
    public static readonly Node Nothing = new(Op.Sequence, Sort.Void);

    /// <summary>An operator, or the name of a constant.</summary>
    public string Text { get; init; } = "";

    public object? Value { get; init; }

    public Variable? Variable { get; init; }

    public Method? Method { get; init; }

    /// <summary>The comment lines above a statement.</summary>
    public string[] Remark { get; init; } = [];

    /// <summary>Once specialised: the values that it may have.</summary>
    public Possible Possible { get; init; } = Possible.Any;

    /// <summary>Once specialised: the places that a local, a field or an element may stand for.</summary>
    public Cell[] Cells { get; init; } = [];

    /// <summary>Once specialised: what a call runs.</summary>
    public Function? Function { get; init; }

    public bool IsEmpty => Op is Op.Sequence or Op.Block && Parts is [];

    public bool IsReference => Sort is Sort.Object or Sort.Array;

    /// <summary>Whether the statement after this one can never be reached from it.</summary>
    public bool Leaves =>
        Op switch
        {
            Op.Return or Op.Jump => true,
            Op.Block => Array.Exists(Parts, part => part.Leaves),
            Op.If => Parts[1].Leaves && Parts[2].Leaves,
            _ => false,
        };

    /// <summary>Itself and everything below it.</summary>
    public IEnumerable<Node> All => Parts.SelectMany(part => part.All).Prepend(this);

    public Node this[int part] => Parts[part];

    public static Node Of(Sort sort, object value, string name = "") =>
        new(Op.Constant, sort)
        {
            Value = value,
            Text = name,
            Possible = Possible.Only(value),
        };

    public static Node Zero(Sort sort) =>
        Of(
            sort,
            sort switch
            {
                Sort.Real => 0.0,
                Sort.Bool => false,
                Sort.Object or Sort.Array => Thing.Null,
                _ => (object)0L,
            }
        );

    public static Node Of(Variable variable) => new(Op.Local, variable.Sort) { Variable = variable };

    public static Node Of(Cell local) => Of(local.Variable) with { Cells = [local], Possible = local.Possible };

    public static Node Binary(Sort sort, Node left, string text, Node right) =>
        new(Op.Binary, sort, left, right) { Text = text };

    /// <summary>Expressions in order, with no needless nesting.</summary>
    public static Node InOrder(params IEnumerable<Node> parts)
    {
        Node[] flat = [.. parts.SelectMany(part => part.Op == Op.Sequence ? part.Parts : [part])];
        return flat switch
        {
            [] => Nothing,
            [Node only] => only,
            [.., Node last] => new Node(Op.Sequence, last.Sort, flat) { Possible = last.Possible },
        };
    }

    public static Node Jump(string keyword) => new(Op.Jump, Sort.Void) { Text = keyword };

    public static Node Block(params IEnumerable<Node> statements) => new(Op.Block, Sort.Void, [.. statements]);

    /// <summary>A test whose first block is never the empty one.</summary>
    public static Node If(Node condition, Node first, Node second) =>
        !first.IsEmpty ? new Node(Op.If, Sort.Void, condition, first, second)
        : condition.Op == Op.Unary ? new Node(Op.If, Sort.Void, condition[0], second, first)
        : new Node(Op.If, Sort.Void, new Node(Op.Unary, Sort.Bool, condition) { Text = "!" }, second, first);

    public Node With(params Node[] parts) => this with { Parts = parts };
}
