using EdgeEstimator.Translation.Tree;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EdgeEstimator.Translation.Reading;

/// <summary>Turns one method's C# into nodes, and refuses what has no form in C. This file has the statements.</summary>
internal sealed partial class Lowering(Symbols symbols, Variable? self)
{
    public Node BodyOf(IMethodSymbol method)
    {
        SyntaxNode syntax = method.DeclaringSyntaxReferences[0].GetSyntax();
        IOperation body = symbols.Source.MeaningOf(syntax.SyntaxTree).GetOperation(syntax)!;
        return BlockOf(body is IMethodBodyOperation whole ? whole.BlockBody ?? whole.ExpressionBody : body);
    }

    private static UntranslatableException Refusal(IOperation operation)
    {
        FileLinePositionSpan place = operation.Syntax.GetLocation().GetLineSpan();
        return new UntranslatableException(
            $"{place.Path}({place.StartLinePosition.Line + 1}): this {operation.Kind} has no form in C: {operation.Syntax.ToString().Split('\n')[0]}"
        );
    }

    private static Node Declare(Variable local, Node value) => new(Op.Declare, Sort.Void, value) { Variable = local };

    private Node BlockOf(IOperation? operation) =>
        Node.Block(
            operation switch
            {
                null => [],
                IBlockOperation block => block.Operations.SelectMany(Remarked),
                _ => Statements(operation),
            }
        );

    private IEnumerable<Node> Remarked(IOperation statement) =>
        Statements(statement)
            .Select((node, place) => place == 0 ? node with { Remark = Remarks.Above(statement.Syntax) } : node);

    private IEnumerable<Node> Statements(IOperation operation) =>
        operation switch
        {
            IBlockOperation => [BlockOf(operation)],
            IExpressionStatementOperation { Operation: IConditionalAccessOperation access } => [IfPresent(access)],
            IExpressionStatementOperation statement => [Expression(statement.Operation)],
            IVariableDeclarationGroupOperation group => group
                .Declarations.SelectMany(declaration => declaration.Declarators)
                .Where(declarator => !declarator.Symbol.IsConst)
                .Select(Declaration),
            IConditionalOperation test =>
            [
                new Node(Op.If, Sort.Void, Expression(test.Condition), BlockOf(test.WhenTrue), BlockOf(test.WhenFalse)),
            ],
            IForLoopOperation { Condition: { } condition } loop =>
            [
                Node.Block([
                    .. loop.Before.SelectMany(Statements),
                    Loop(
                        Expression(condition),
                        BlockOf(loop.Body),
                        Node.InOrder(loop.AtLoopBottom.SelectMany(Statements))
                    ),
                ]),
            ],
            IWhileLoopOperation { ConditionIsTop: true, Condition: { } condition } loop =>
            [
                Loop(Expression(condition), BlockOf(loop.Body), Node.Nothing),
            ],
            IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation item } loop => [Each(loop, item)],
            IReturnOperation { Kind: OperationKind.Return } end =>
            [
                end.ReturnedValue is { } value
                    ? new Node(Op.Return, Sort.Void, Expression(value))
                    : Node.Jump("return"),
            ],
            IThrowOperation => [Node.Jump("throw") with { Value = Refusal(operation) }],
            IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump =>
            [
                Node.Jump(jump.BranchKind == BranchKind.Break ? "break" : "continue"),
            ],
            _ => throw Refusal(operation),
        };

    private static Node Loop(Node condition, Node body, Node next) => new(Op.Loop, Sort.Void, condition, body, next);

    private Node Declaration(IVariableDeclaratorOperation declarator)
    {
        Variable local = LocalOf(declarator);
        return Declare(local, declarator.Initializer is { } given ? Expression(given.Value) : Node.Zero(local.Sort));
    }

    private Variable LocalOf(IVariableDeclaratorOperation declarator) =>
        declarator.Symbol.IsRef || Symbols.SortOf(declarator.Symbol.Type) is not { } sort
            ? throw Refusal(declarator)
            : symbols.VariableOf(declarator.Symbol, sort);

    private Node IfPresent(IConditionalAccessOperation access) =>
        new(
            Op.If,
            Sort.Void,
            IsPresent(Repeatable(access.Operation)),
            Node.Block(Expression(access.WhenNotNull)),
            Node.Block()
        );

    private Node Each(IForEachLoopOperation loop, IVariableDeclaratorOperation item)
    {
        Node array = Repeatable(loop.Collection is IConversionOperation cast ? cast.Operand : loop.Collection);
        Variable each = LocalOf(item),
            counter = new(each.Name + "At", Sort.Int);
        var at = Node.Of(counter);
        return Node.Block(
            Declare(counter, Node.Zero(Sort.Int)),
            Loop(
                Node.Binary(Sort.Bool, at, "<", new Node(Op.Length, Sort.Int, array)),
                Node.Block([Declare(each, new Node(Op.Element, each.Sort, array, at)), .. BlockOf(loop.Body).Parts]),
                new Node(Op.Step, Sort.Int, at) { Text = "x++" }
            )
        );
    }
}
