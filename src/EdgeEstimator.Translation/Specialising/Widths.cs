using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

/// <summary>
/// Tells which integers need 32 bits on a chip whose int has 16. One is wide if it is given a wide value. The core
/// stops every count at a bound, so that it cannot wrap, and so a count is also wide if it is compared with one.
/// </summary>
internal sealed class Widths
{
    /// <summary>Sums of a few numbers up to this still fit.</summary>
    private const long Small = 1 << 12;

    private readonly HashSet<Variable> _wide = [];

    public Widths(IEnumerable<Function> functions)
    {
        Node[] nodes = [.. functions.SelectMany(function => function.Body.All)];
        HashSet<Variable> counts = [.. nodes.Where(Counts).SelectMany(store => VariablesIn(store[0]))];
        int known = -1;
        while (known < _wide.Count)
        {
            known = _wide.Count;
            foreach (Node node in nodes)
            {
                _wide.UnionWith(
                    node.Op switch
                    {
                        Op.Field when node.Cells.Any(cell => IsLarge(cell.Initial)) => VariablesIn(node),
                        Op.Assign when IsWide(node[1]) => VariablesIn(node[0]),
                        Op.Declare or Op.Return when IsWide(node[0]) => [node.Cells[0].Variable],
                        Op.Call => node.Function!.Method.Parameters.Where((_, at) => IsWide(node[at])),
                        Op.Binary when node.Sort == Sort.Bool && node.Parts.Any(IsWide) => node
                            .Parts.SelectMany(VariablesIn)
                            .Where(variable =>
                                counts.Contains(variable) || node.Parts.Any(part => IsLarge(part.Value))
                            ),
                        _ => [],
                    }
                );
            }
        }
    }

    public bool IsWide(Variable variable) => _wide.Contains(variable);

    private static bool IsLarge(object? value) => value is long and (> Small or < -Small);

    private static bool Counts(Node node) =>
        node.Op == Op.Step
        || (node.Op == Op.Assign && (node.Text != "" || VariablesIn(node[1]).Intersect(VariablesIn(node[0])).Any()));

    /// <summary>The integers that make up an expression's value.</summary>
    private static IEnumerable<Node> Terms(Node node) =>
        node switch
        {
            { Sort: not Sort.Int } => [],
            { Op: Op.Sequence } => Terms(node.Parts[^1]),
            { Op: Op.Assign, Text: "" } => Terms(node[1]),
            { Op: Op.Unary or Op.Binary or Op.Choice or Op.Assign or Op.Step } => node.Parts.SelectMany(Terms),
            _ => [node],
        };

    private static IEnumerable<Variable> VariablesIn(Node node) =>
        Terms(node)
            .SelectMany(term => term.Op == Op.Call ? [term.Function!.Result] : term.Cells)
            .Select(cell => cell.Variable);

    private bool IsWide(Node node) =>
        Terms(node).Any(term => term.Op == Op.Convert || IsLarge(term.Value)) || VariablesIn(node).Any(IsWide);
}
