namespace EdgeEstimator.Design.Models.Expressions;

/// <summary>
/// Some expressions of the states and inputs, with their derivatives by each state, as a list of steps.
/// </summary>
internal sealed class VectorFunction
{
    /// <summary>The steps, renumbered so that each one's operands are places in this list.</summary>
    private readonly Node[] _steps;

    /// <summary>The places of the values, and then of the Jacobian row by row.</summary>
    private readonly int[] _results;
    private readonly int _states;

    /// <param name="graph">Its variables are the states and then the inputs.</param>
    /// <param name="values">The expressions.</param>
    /// <param name="states">How many states there are.</param>
    public VectorFunction(ExpressionGraph graph, IReadOnlyList<int> values, int states)
    {
        int[] results =
        [
            .. values,
            .. values.SelectMany(value => Enumerable.Range(0, states).Select(state => graph.Derivative(value, state))),
        ];
        int[] needed = graph.Needed(results);
        int Place(int node) => Math.Max(0, Array.BinarySearch(needed, node));
        _steps =
        [
            .. needed
                .Select(number => graph[number])
                .Select(node => node with { A = Place(node.A), B = Place(node.B), C = Place(node.C) }),
        ];
        _results = [.. results.Select(Place)];
        _states = states;
        Count = values.Count;
    }

    public int Count { get; }

    public IReadOnlyList<Node> Steps => _steps;

    public IReadOnlyList<int> Results => _results;

    public int StateCount => _states;

    public int StepCount => _steps.Length;

    /// <summary>The Jacobian row by row, with null for each entry that varies.</summary>
    public IEnumerable<double?> ConstantSlopes => _results.Skip(Count).Select(place => _steps[place].Constant);

    /// <summary>
    /// Works out the values and the Jacobian. It allocates nothing: the scratch has room for every step.
    /// </summary>
    public void Evaluate(double[] state, double[] inputs, double[] scratch, double[] values, double[] jacobian)
    {
        for (int i = 0; i < _steps.Length; i++)
        {
            Node step = _steps[i];
            scratch[i] =
                step.Operation is { } operation ? operation.Apply(scratch[step.A], scratch[step.B], scratch[step.C])
                : step.Variable is int variable ? (variable < _states ? state[variable] : inputs[variable - _states])
                : step.Constant.GetValueOrDefault();
        }

        for (int i = 0; i < _results.Length; i++)
        {
            (i < Count ? values : jacobian)[i < Count ? i : i - Count] = scratch[_results[i]];
        }
    }

    /// <summary>The values and the Jacobian at a state, with every input zero.</summary>
    public (double[] Values, double[] Jacobian) At(params double[] state)
    {
        (double[] values, double[] jacobian) = (new double[Count], new double[Count * _states]);
        Evaluate(state, new double[ModelInfo.MaximumStates], new double[StepCount], values, jacobian);
        return (values, jacobian);
    }
}
