namespace EdgeEstimator.Translation.Tree;

/// <summary>A method as one model uses it, with one choice of arrays for its parameters.</summary>
internal sealed class Function(Method method)
{
    private readonly Dictionary<Variable, Cell> _locals = [];

    public Method Method => method;

    public Node Body { get; set; } = Node.Block();

    public Cell Result { get; } = new(new Variable(method.Name, method.Result));

    public IEnumerable<Cell> Parameters => method.Parameters.Select(Local);

    /// <summary>Whether it stores to anything that outlasts it and is needed.</summary>
    public bool HasEffects { get; set; }

    /// <summary>Locals that put side effects in order.</summary>
    public List<Cell> Temporaries { get; } = [];

    public Cell Local(Variable variable) =>
        _locals.TryGetValue(variable, out Cell? cell) ? cell : _locals[variable] = new Cell(variable);

    /// <summary>The functions and all that they call, each after those that it calls.</summary>
    /// <exception cref="UntranslatableException">One calls itself.</exception>
    public static List<Function> Reached(IEnumerable<Function> roots)
    {
        List<Function> reached = [];
        HashSet<Function> begun = [];
        void Visit(Function function)
        {
            if (begun.Add(function))
            {
                function.Body.All.Select(node => node.Function).OfType<Function>().ToList().ForEach(Visit);
                reached.Add(function);
            }
            else if (!reached.Contains(function))
            {
                throw new UntranslatableException($"{function.Method.Owner}.{function.Method.Name} calls itself.");
            }
        }

        roots.ToList().ForEach(Visit);
        return reached;
    }
}
