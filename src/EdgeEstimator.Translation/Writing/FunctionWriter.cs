using System.Text.RegularExpressions;
using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Writing;

/// <summary>Writes the core's functions, each before those that call it. Two that come out the same are written once.</summary>
internal sealed class FunctionWriter
{
    private const int MostFieldsToCopy = 2;

    private readonly Layout _layout;
    private readonly ILookup<Function?, Node> _calls;
    private readonly Names _names = new();
    private readonly Dictionary<Function, Signature> _signatures = [];
    private readonly Dictionary<(Method, string), Signature> _byText = [];
    private readonly Lines _all = new();
    private Lines _lines = new();

    public FunctionWriter(Layout layout)
    {
        _layout = layout;
        _calls = layout.Translated.Functions.SelectMany(caller => caller.Body.All).ToLookup(node => node.Function);
        Expressions = new ExpressionWriter(layout, _signatures);
        foreach (Function function in layout.Translated.Functions)
        {
            _signatures[function] = Write(function);
        }
    }

    public ExpressionWriter Expressions { get; }

    public string Text => _all.ToString();

    public Signature this[Function function] => _signatures[function];

    private static bool IsCountingLoop(ReadOnlySpan<Node> statements) =>
        statements is [{ Op: Op.Declare }, { Op: Op.Loop }];

    private Signature Write(Function function)
    {
        _lines = new Lines();
        _lines.Block("", () => WriteBody(function));
        string body = _lines.ToString();
        string[] shared =
        [
            .. new[] { Layout.Root, Layout.Scratch }.Where(name => Regex.IsMatch(body, $@"(?m)^(?! *//).*\b{name}\b")),
        ];
        string[] parameters =
        [
            .. shared.Select(name => $"{(name == Layout.Root ? _layout.Prefix : _layout.ScratchStruct)} *{name}"),
            .. function.Parameters.Where(parameter => parameter.IsNeeded).Select(Declaration),
        ];
        string result = function.Result.IsNeeded ? _layout.TypeOf(function.Result) : "void",
            list = parameters is [] ? "void" : string.Join(", ", parameters);
        Method method = function.Method;
        if (_byText.TryGetValue((method, result + list + body), out Signature? same))
        {
            return same;
        }

        string name = _names.Take($"{_layout.Prefix}_{method.Owner}_{method.Name}");
        _all.Gap();
        _all.Comment(method.Summary);
        _all.Add(
            $"{(IsShared(function) ? "EDGE_SHARED_FUNCTION" : "EDGE_FUNCTION")} {Lines.Typed(result, name)}({list})"
        );
        _all.Verbatim(body);
        return _byText[(method, result + list + body)] = new Signature(name, shared);
    }

    /// <summary>Whether it is called from several places, and does too much with fields to be copied into each.</summary>
    private bool IsShared(Function function) =>
        _calls[function].Count() > 1 && function.Body.All.Count(node => node.Op == Op.Field) > MostFieldsToCopy;

    private string Declaration(Cell local) => Lines.Typed(_layout.TypeOf(local), Names.Safe(local.Variable.Name));

    private void WriteBody(Function function)
    {
        function.Temporaries.ForEach(temporary => _lines.Add(Declaration(temporary) + ";"));
        Node[] statements = function.Body.Parts;
        Statements(statements is [.., { Op: Op.Jump }] ? statements[..^1] : statements);
        if (function.Result.IsNeeded && !function.Body.Leaves)
        {
            _lines.Add($"return {Expressions.Text(Node.Zero(function.Method.Result))};");
        }
    }

    private void Statements(Node[] statements)
    {
        foreach ((int at, Node statement) in statements.Index())
        {
            if (statement.Remark is not [] || (at > 0 && statements[at - 1].Op is Op.If or Op.Loop or Op.Block))
            {
                _lines.Gap();
            }

            _lines.Comment(statement.Remark);
            if (IsCountingLoop(statements.AsSpan(at)))
            {
                Loop(statements[at + 1], Declared(statement));
                return;
            }

            Statement(statement);
        }
    }

    private void Statement(Node node)
    {
        switch (node)
        {
            case { Op: Op.Declare or Op.Return or Op.If, Parts: [{ Op: Op.Sequence } first, ..] }:
                Statements([
                    .. first.Parts[..^1],
                    node.With([first.Parts[^1], .. node.Parts[1..]]) with
                    {
                        Remark = [],
                    },
                ]);
                break;
            case { Op: Op.Sequence }:
            case { Op: Op.Block } when IsCountingLoop(node.Parts):
                Statements(node.Parts);
                break;
            case { Op: Op.Block }:
                _lines.Block("", () => Statements(node.Parts));
                break;
            case { Op: Op.Choice }:
                Node[] blocks =
                [
                    .. node.Parts[1..].Select(effect => effect.IsEmpty ? Node.Block() : Node.Block(effect)),
                ];
                Statement(Node.If(node[0], blocks[0], blocks[1]));
                break;
            case { Op: Op.If }:
                If(node, "if");
                break;
            case { Op: Op.Loop }:
                Loop(node, "");
                break;
            default:
                _lines.Add(Simple(node) + ";");
                break;
        }
    }

    private string Simple(Node node) =>
        node.Op switch
        {
            Op.Declare => Declared(node),
            Op.Return => $"return {Expressions.Text(node[0])}",
            Op.Jump => node.Text,
            _ => Expressions.Action(node),
        };

    private string Declared(Node declaration) =>
        $"{Declaration(declaration.Cells[0])} = {Expressions.Text(declaration[0])}";

    private void If(Node test, string keyword)
    {
        _lines.Block(
            $"{keyword} ({Expressions.Text(test[0])})",
            () => Statements(test[1].Parts),
            test[2].IsEmpty ? "}" : ""
        );
        if (test[2].Parts is [{ Op: Op.If, Remark: [] } next])
        {
            If(next, "} else if");
        }
        else if (!test[2].IsEmpty)
        {
            _lines.Block("} else", () => Statements(test[2].Parts));
        }
    }

    private void Loop(Node loop, string start) =>
        _lines.Block(
            start == "" && loop[2].IsEmpty
                ? $"while ({Expressions.Text(loop[0])})"
                : $"for ({start}; {Expressions.Text(loop[0])}; {Expressions.Action(loop[2])})",
            () => Statements(loop[1].Parts)
        );
}
