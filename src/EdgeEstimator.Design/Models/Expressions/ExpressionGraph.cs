namespace EdgeEstimator.Design.Models.Expressions;

/// <summary>A constant, a variable, or an operation on earlier nodes, which are named by their numbers.</summary>
internal sealed record Node(
    Operation? Operation,
    int A = 0,
    int B = 0,
    int C = 0,
    double? Constant = null,
    int? Variable = null
)
{
    public IEnumerable<int> Operands => new[] { A, B, C }.Take(Operation?.Arity ?? 0);
}

/// <summary>Expressions that share their common parts. A node's operands always come before it.</summary>
internal sealed class ExpressionGraph
{
    /// <summary>Whole powers up to this become products, which are faster and exact at zero.</summary>
    private const int LargestUnrolledPower = 16;

    private readonly List<Node> _nodes = [];
    private readonly Dictionary<Node, int> _numbers = [];

    public Node this[int node] => _nodes[node];

    public int Constant(double value) => Intern(new Node(null, Constant: value == 0 ? 0 : value));

    public int Variable(int index) => Intern(new Node(null, Variable: index));

    public int Apply(Operation operation, int a, int b = 0, int c = 0)
    {
        var node = new Node(operation, a, b, c);
        return node.Operands.All(operand => this[operand].Constant is not null)
            ? Constant(operation.Apply(this[a].Constant ?? 0, this[b].Constant ?? 0, this[c].Constant ?? 0))
            : Simplify(operation, a, b, c) ?? Intern(node);
    }

    /// <summary>The nodes that some results need, in an order in which they can be worked out.</summary>
    public int[] Needed(IEnumerable<int> results)
    {
        var needed = new SortedSet<int>();
        var waiting = new Stack<int>(results);
        while (waiting.TryPop(out int node))
        {
            foreach (int operand in needed.Add(node) ? this[node].Operands : [])
            {
                waiting.Push(operand);
            }
        }

        return [.. needed];
    }

    /// <summary>The exact derivative, by the chain rule. At a corner it is that of the branch which is taken.</summary>
    public int Derivative(int result, int variable)
    {
        var slopes = new Dictionary<int, int>();
        foreach (int number in Needed([result]))
        {
            Node node = this[number];
            slopes[number] =
                node.Operation is null ? Constant(node.Variable == variable ? 1 : 0)
                : node.Operation == Operation.Choose ? Apply(Operation.Choose, node.A, slopes[node.B], slopes[node.C])
                : node
                    .Operation.Slopes.Zip(node.Operands)
                    .Where(pair => this[slopes[pair.Second]].Constant != 0)
                    .Select(pair =>
                        Apply(
                            Operation.Multiply,
                            ExpressionParser.Expand(this, pair.First, node.A, node.B, number),
                            slopes[pair.Second]
                        )
                    )
                    .Aggregate(Constant(0), (sum, term) => Apply(Operation.Add, sum, term));
        }

        return slopes[result];
    }

    private int? Simplify(Operation operation, int a, int b, int c) =>
        (this[a].Constant, this[b].Constant) switch
        {
            (double test, _) when operation == Operation.Choose => test == 0 ? c : b,
            _ when operation == Operation.Choose && b == c => b,
            (0, _) when operation == Operation.Add => b,
            (_, 0) when operation == Operation.Add || operation == Operation.Subtract => a,
            (0, _) or (_, 0) when operation == Operation.Multiply => Constant(0),
            (1, _) when operation == Operation.Multiply => b,
            (_, 1) when operation == Operation.Multiply || operation == Operation.Divide => a,
            (_, double and not 0) when operation == Operation.Divide => Apply(Operation.Scale, a, b),
            (_, double power)
                when operation == Operation.Power
                    && double.IsInteger(power)
                    && Math.Abs(power) <= LargestUnrolledPower => WholePower(a, (int)power),
            _ => null,
        };

    private int WholePower(int value, int power) =>
        power < 0 ? Apply(Operation.Divide, Constant(1), WholePower(value, -power))
        : power == 0 ? Constant(1)
        : Apply(Operation.Multiply, WholePower(value, power - 1), value);

    private int Intern(Node node)
    {
        if (_numbers.TryAdd(node, _nodes.Count))
        {
            _nodes.Add(node);
        }

        return _numbers[node];
    }
}
