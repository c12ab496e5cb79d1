using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

/// <summary>
/// Finds every value that each field, local and expression can have in one model. It starts from what the constructors
/// left, and goes through the code that those values reach until nothing more turns up. What can have only one value
/// becomes that constant, and a branch that is never taken goes. This file has the functions and statements.
/// </summary>
internal sealed partial class Specialiser(Heap heap, bool inFloats)
{
    private readonly List<(Function Function, Thing[][] Arrays)> _functions = [];
    private Function _present = null!;
    private bool _hasNews;

    /// <summary>Notes that a method is called with such arguments, and gives its function for them.</summary>
    public Function Enter(Method method, Possible[] arguments)
    {
        // Lengths and tables stay known only if each choice of arrays has a function of its own.
        Thing[][] arrays =
        [
            .. arguments
                .Where((_, at) => method.Parameters[at].Sort == Sort.Array)
                .Select(each => each.Things.ToArray()),
        ];
        Function? known = _functions
            .Find(each =>
                each.Function.Method == method
                && each.Arrays.Zip(arrays).All(pair => pair.First.ToHashSet().SetEquals(pair.Second))
            )
            .Function;
        Function function = known ?? new Function(method);
        foreach ((Cell parameter, Possible argument) in function.Parameters.Zip(arguments))
        {
            Admit(parameter, argument);
        }

        if (known is null)
        {
            _functions.Add((function, arrays));
            Specialise(function);
        }

        return function;
    }

    public void Finish()
    {
        while (_hasNews)
        {
            _hasNews = false;
            for (int at = 0; at < _functions.Count; at++)
            {
                Specialise(_functions[at].Function);
            }
        }
    }

    private void Admit(Cell cell, Possible value)
    {
        Possible both = cell.Possible.Or(value);
        _hasNews |= both != cell.Possible;
        cell.Possible = both;
    }

    private void Specialise(Function function)
    {
        Function caller = _present;
        _present = function;
        function.Body = Statement(function.Method.Body);
        _present = caller;
    }

    private Node Statement(Node node) =>
        node.Op switch
        {
            Op.Block => Block(node),
            Op.Jump => node.Value is UntranslatableException refusal ? throw refusal : node,
            Op.Return => Keep(node, _present.Result),
            Op.Declare => Keep(node, _present.Local(node.Variable!)),
            Op.If => If(node, Expression(node[0])),
            Op.Loop => Loop(node, Expression(node[0])),
            _ => Expression(node) is var done && done != Never ? done : Node.Nothing,
        };

    private Node Block(Node block)
    {
        List<Node> statements = [];
        foreach (Node statement in block.Parts.TakeWhile(_ => statements is not [.., Node last] || !last.Leaves))
        {
            statements.Add(Statement(statement) with { Remark = statement.Remark });
        }

        return Node.Block(statements);
    }

    private Node Keep(Node statement, Cell cell)
    {
        Node value = Expression(statement[0]);
        Admit(cell, value.Possible);
        return statement.With(value == Never ? Node.Zero(cell.Variable.Sort) : value) with { Cells = [cell] };
    }

    private Node If(Node node, Node condition) =>
        condition == Never ? Node.Nothing
        : condition.Possible.Certain is bool holds ? Node.Block(condition, Statement(node[holds ? 1 : 2]))
        : node.With(condition, Statement(node[1]), Statement(node[2]));

    private Node Loop(Node node, Node condition) =>
        condition == Never ? Node.Nothing
        : condition.Possible.Certain is false ? condition
        : node.With(condition, Statement(node[1]), Statement(node[2]));
}
