using System.Globalization;
using EdgeEstimator.Maths;
using EdgeEstimator.Translation.Tree;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EdgeEstimator.Translation.Reading;

internal sealed partial class Lowering
{
    private static Node IsPresent(Node reference) => Node.Binary(Sort.Bool, reference, "!=", Node.Zero(reference.Sort));

    private Node Expression(IOperation operation)
    {
        Sort sort = Symbols.SortOf(operation.Type) ?? throw Refusal(operation);
        return operation switch
        {
            // Only leaves are taken as constants, since a bound among them may have another value in floats.
            ILiteralOperation => Constant(operation, sort, LabelOf(operation.Syntax)),
            IFieldReferenceOperation { Field.IsConst: true } named => Constant(named, sort, named.Field.Name),
            ILocalReferenceOperation { Local.IsConst: true } named => Constant(named, sort, named.Local.Name),
            IConversionOperation { ConstantValue: { HasValue: true, Value: null } } => Node.Zero(sort),
            IConversionOperation cast => Converted(Expression(cast.Operand), sort, cast),
            IInstanceReferenceOperation => Node.Of(self!),
            ILocalReferenceOperation local => Node.Of(symbols.VariableOf(local.Local, sort)),
            IParameterReferenceOperation { Parameter.ContainingSymbol.Name: ".ctor" } captured => Field(
                captured.Parameter,
                sort,
                Node.Of(self!)
            ),
            IParameterReferenceOperation { Parameter.RefKind: RefKind.None } parameter => Node.Of(
                symbols.VariableOf(parameter.Parameter, sort)
            ),
            IFieldReferenceOperation field => Field(field.Field, sort, Receiver(field.Instance)),
            IPropertyReferenceOperation { Arguments: [] } property => Property(property, sort),
            IArrayElementReferenceOperation { Indices: [{ } index] } element => new Node(
                Op.Element,
                sort,
                Expression(element.ArrayReference),
                Expression(index)
            ),
            IUnaryOperation
            {
                Syntax: PrefixUnaryExpressionSyntax { OperatorToken.Text: "-" or "!" or "~" } syntax
            } unary => new Node(Op.Unary, sort, Expression(unary.Operand)) { Text = syntax.OperatorToken.Text },
            IBinaryOperation { Syntax: BinaryExpressionSyntax syntax } binary => Binary(
                binary,
                sort,
                syntax.OperatorToken.Text
            ),
            IConditionalOperation { WhenFalse: { } otherwise } choice => new Node(
                Op.Choice,
                sort,
                Expression(choice.Condition),
                Expression(choice.WhenTrue),
                Expression(otherwise)
            ),
            ICoalesceOperation first when Repeatable(first.Value) is var value => new Node(
                Op.Choice,
                sort,
                IsPresent(value),
                value,
                Expression(first.WhenNull)
            ),
            ISwitchExpressionOperation choice => Arms(choice, sort, 0),
            IAssignmentOperation
            {
                Syntax: AssignmentExpressionSyntax { OperatorToken.Text: not "??=" } syntax
            } store => new Node(Op.Assign, sort, Place(store.Target), Expression(store.Value))
            {
                Text = Operator(store, sort, syntax.OperatorToken.Text[..^1]),
            },
            IIncrementOrDecrementOperation step when sort == Sort.Int => new Node(Op.Step, sort, Place(step.Target))
            {
                Text = (step.Kind == OperationKind.Increment ? "++" : "--").Insert(step.IsPostfix ? 0 : 2, "x"),
            },
            IInvocationOperation call => Call(
                call,
                call.TargetMethod,
                call.IsVirtual,
                [.. Receiver(call.Instance), .. call.Arguments.Select(Argument)]
            ),
            IConditionalAccessInstanceOperation => Expression(AccessOf(operation).Operation),
            _ => throw Refusal(operation),
        };
    }

    /// <summary>A generated class labels each bound of the core with a comment after it.</summary>
    private static string LabelOf(SyntaxNode literal) =>
        literal.GetTrailingTrivia().ToString().Split("/*") is [_, string label] ? label.Trim(' ', '*', '/') : "";

    private static IConditionalAccessOperation AccessOf(IOperation operation) =>
        operation as IConditionalAccessOperation ?? AccessOf(operation.Parent!);

    /// <summary>Bytes and shorts are only ever read from tables, so nothing needs to wrap as they do.</summary>
    private static bool IsNarrow(IOperation value) =>
        value.Type?.SpecialType is SpecialType.System_Byte or SpecialType.System_Int16;

    private static string Operator(IOperation operation, Sort sort, string text) =>
        text is "^" or ">>>" || (text == "%" && sort == Sort.Real) ? throw Refusal(operation) : text;

    private static Node Converted(Node value, Sort sort, IConversionOperation cast) =>
        IsNarrow(cast) ? throw Refusal(cast)
        : value.Sort == sort ? value
        : new Node(Op.Convert, sort, value);

    private Node Constant(IOperation operation, Sort sort, string name) =>
        Node.Of(
            sort,
            operation.ConstantValue.Value switch
            {
                (double or bool) and var value => symbols.InFloats ? Bounds.InFloats(name, value) : value,
                var whole => Convert.ToInt64(whole, CultureInfo.InvariantCulture),
            },
            name
        );

    private Node Binary(IBinaryOperation binary, Sort sort, string text)
    {
        // C# compares references as plain objects.
        Node Operand(IOperation operand) =>
            operand is IConversionOperation { Type.SpecialType: SpecialType.System_Object } cast
                ? (cast.Operand.Type is null ? Node.Zero(Sort.Object) : Expression(cast.Operand))
                : Expression(operand);
        return new Node(
            text is "&&" or "||" ? Op.Logical : Op.Binary,
            sort,
            Operand(binary.LeftOperand),
            Operand(binary.RightOperand)
        )
        {
            Text = Operator(binary, sort, text),
        };
    }

    private Node Argument(IArgumentOperation argument, int place) =>
        argument.Parameter is { RefKind: RefKind.None } parameter && parameter.Ordinal == place
            ? Expression(argument.Value)
            : throw Refusal(argument);

    private Node[] Receiver(IOperation? instance) => instance is null ? [] : [Expression(instance)];

    private Node Field(ISymbol symbol, Sort sort, params Node[] owner) =>
        new(Op.Field, sort, owner) { Variable = symbols.VariableOf(symbol, sort) };

    private Node Place(IOperation target) =>
        Expression(target) is { Op: Op.Local or Op.Field or Op.Element } place && !IsNarrow(target)
            ? place
            : throw Refusal(target);

    /// <summary>An expression that will be written twice, and so must do nothing.</summary>
    private Node Repeatable(IOperation operation) =>
        Expression(operation) is var node && node.All.All(part => part.Op is Op.Local or Op.Field)
            ? node
            : throw Refusal(operation);

    private Node Property(IPropertyReferenceOperation reference, Sort sort)
    {
        IPropertySymbol property = reference.Property;
        bool isVirtual = property.IsVirtual || property.IsAbstract || property.IsOverride,
            isField = property
                .ContainingType.GetMembers()
                .Any(member => member is IFieldSymbol { AssociatedSymbol: { } owner } && owner.Name == property.Name);
        return property is { Name: nameof(Array.Length), ContainingType.SpecialType: SpecialType.System_Array }
                ? new Node(Op.Length, sort, Receiver(reference.Instance))
            : isField && !isVirtual ? Field(property, sort, Receiver(reference.Instance))
            : Call(reference, property.GetMethod!, isVirtual, Receiver(reference.Instance));
    }

    private Node Arms(ISwitchExpressionOperation choice, Sort sort, int first) =>
        choice.Arms.ElementAtOrDefault(first) switch
        {
            { Guard: null, Pattern: IDiscardPatternOperation } last => Expression(last.Value),
            { Guard: null, Pattern: IConstantPatternOperation pattern } arm => new Node(
                Op.Choice,
                sort,
                Node.Binary(Sort.Bool, Repeatable(choice.Value), "==", Expression(pattern.Value)),
                Expression(arm.Value),
                Arms(choice, sort, first + 1)
            ),
            _ => throw Refusal(choice),
        };

    private Node Call(IOperation call, IMethodSymbol method, bool isVirtual, Node[] arguments)
    {
        Sort sort = Symbols.SortOf(method.ReturnType)!.Value;
        bool isMaths = method.ContainingType.Name == nameof(PortableMath) && method.Name != nameof(PortableMath.Divide);
        return (isMaths && symbols.InFloats) || Intrinsics.OfDotNet.Contains(method.Name)
                ? new Node(Op.Intrinsic, sort, arguments) { Text = method.Name }
            : method.DeclaringSyntaxReferences is [] || method.IsGenericMethod ? throw Refusal(call)
            : new Node(Op.Call, sort, arguments) { Method = symbols.MethodOf(method, isVirtual) };
    }
}
