using System.Globalization;
using System.Text.RegularExpressions;
using EdgeEstimator.Design.Models.Text;

namespace EdgeEstimator.Design.Models.Expressions;

/// <summary>Reads an expression into a graph. Each method reads one level of precedence, loosest first.</summary>
internal sealed partial class ExpressionParser
{
    private const int DeepestNesting = 100;

    private static readonly Dictionary<string, double> Constants = new() { ["pi"] = Math.PI, ["e"] = Math.E };

    private static readonly Dictionary<string, string> Comparisons = new()
    {
        ["=="] = "(a <= b) * (b <= a)",
        ["!="] = "(a < b) + (b < a)",
        [">"] = "b < a",
        [">="] = "b <= a",
    };

    private readonly ExpressionGraph _graph;
    private readonly IReadOnlyDictionary<string, int> _names;
    private readonly MatchCollection _tokens;
    private int _next;
    private int _depth;

    private ExpressionParser(ExpressionGraph graph, string text, IReadOnlyDictionary<string, int> names)
    {
        _graph = graph;
        _names = names;
        _tokens = Token().Matches(text);
    }

    private string Next => _next < _tokens.Count ? _tokens[_next].Value : "";

    /// <exception cref="FormatException">The text is wrong. The message says how, and starts in lower case.</exception>
    public static int Parse(ExpressionGraph graph, string text, IReadOnlyDictionary<string, int> names)
    {
        var parser = new ExpressionParser(graph, text, names);
        int result = parser.Either();
        return parser.Next == "" ? result : throw parser.Unexpected("an operator such as *");
    }

    /// <summary>Reads one of our own formulas, over the nodes a, b and y.</summary>
    public static int Expand(ExpressionGraph graph, string formula, int a, int b, int y = 0) =>
        Parse(
            graph,
            formula,
            new Dictionary<string, int>
            {
                ["a"] = a,
                ["b"] = b,
                ["y"] = y,
            }
        );

    [GeneratedRegex(@"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z_][A-Za-z0-9_]*|\*\*|[<>=!]=|&&|\|\||\S")]
    private static partial Regex Token();

    private int Either()
    {
        int left = Both();
        while (Takes("or", "||"))
        {
            left = Expand(_graph, "if(a, 1, if(b, 1, 0))", left, Both());
        }

        return left;
    }

    private int Both()
    {
        int left = Comparison();
        while (Takes("and", "&&"))
        {
            left = Expand(_graph, "if(a, if(b, 1, 0), 0)", left, Comparison());
        }

        return left;
    }

    /// <summary>A chain such as 0 &lt;= x &lt;= 1 holds if every link does.</summary>
    private int Comparison()
    {
        int left = Sum();
        int? all = null;
        for (string sign = Next; Takes("<", "<=", ">", ">=", "==", "!="); sign = Next)
        {
            int right = Sum();
            int link = Comparisons.TryGetValue(sign, out string? formula)
                ? Expand(_graph, formula, left, right)
                : _graph.Apply(sign == "<" ? Operation.Less : Operation.AtMost, left, right);
            (all, left) = (all is { } before ? _graph.Apply(Operation.Multiply, before, link) : link, right);
        }

        return all ?? left;
    }

    private int Sum()
    {
        int left = Product();
        for (string sign = Next; Takes("+", "-"); sign = Next)
        {
            left = _graph.Apply(sign == "+" ? Operation.Add : Operation.Subtract, left, Product());
        }

        return left;
    }

    private int Product()
    {
        int left = Signed();
        for (string sign = Next; Takes("*", "/"); sign = Next)
        {
            left = _graph.Apply(sign == "*" ? Operation.Multiply : Operation.Divide, left, Signed());
        }

        return left;
    }

    /// <summary>As in mathematics, -x^2 is -(x^2), and 2^3^2 is 2^(3^2).</summary>
    private int Signed()
    {
        if (++_depth > DeepestNesting)
        {
            throw new FormatException($"it is nested more than {DeepestNesting} deep");
        }

        int result =
            Takes("-") ? _graph.Apply(Operation.Multiply, _graph.Constant(-1), Signed())
            : Takes("+") ? Signed()
            : Atom();
        result = Takes("^", "**") ? _graph.Apply(Operation.Power, result, Signed()) : result;
        _depth--;
        return result;
    }

    private int Atom()
    {
        string token = Next;
        if (Takes("("))
        {
            int inner = Either();
            return Takes(")") ? inner : throw Unexpected("a closing bracket");
        }

        if (token is [>= '0' and <= '9', ..] or ['.', _, ..])
        {
            _next++;
            return _graph.Constant(double.Parse(token, CultureInfo.InvariantCulture));
        }

        if (token == "" || !char.IsAsciiLetter(token[0]))
        {
            throw Unexpected("a number, a name or a bracket");
        }

        _next++;
        return Takes("(") ? Call(token)
            : _names.TryGetValue(token, out int node) ? node
            : Constants.TryGetValue(token, out double value) ? _graph.Constant(value)
            : throw new FormatException(
                $"there is no \"{token}\". Did you mean \"{Spelling.Nearest(token, _names.Keys)}\"? The names here are {string.Join(", ", _names.Keys)}"
            );
    }

    private int Call(string name)
    {
        Operation? operation = Operation.Functions.GetValueOrDefault(name);
        (int arity, string? body) = operation is null
            ? Operation.Shorthands.GetValueOrDefault(name)
            : (operation.Arity, null);
        if (arity == 0)
        {
            throw new FormatException(
                $"there is no function \"{name}\". Did you mean \"{Spelling.Nearest(name, Operation.Functions.Keys.Concat(Operation.Shorthands.Keys))}\""
            );
        }

        List<int> operands = [Either()];
        while (Takes(","))
        {
            operands.Add(Either());
        }

        return !Takes(")") ? throw Unexpected("a comma or a closing bracket")
            : operands.Count != arity
                ? throw new FormatException(
                    $"{name} takes {arity} value{(arity == 1 ? "" : "s")}, not {operands.Count}"
                )
            : operation is null ? Expand(_graph, body!, operands[0], operands[^1])
            : _graph.Apply(operation, operands[0], operands.ElementAtOrDefault(1), operands.ElementAtOrDefault(2));
    }

    private bool Takes(params string[] tokens)
    {
        bool found = tokens.Contains(Next);
        _next += found ? 1 : 0;
        return found;
    }

    private FormatException Unexpected(string wanted) =>
        new(
            Next == ""
                ? $"it ends where {wanted} should come"
                : $"\"{Next}\" at character {_tokens[_next].Index + 1} stands where {wanted} should come"
        );
}
