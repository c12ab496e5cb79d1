using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Models.Expressions;

/// <summary>One kind of step in an expression: how to work it out, how to write it in C#, and its derivative.</summary>
/// <param name="Arity">How many operands it takes.</param>
/// <param name="Code">C# for it, with {0}, {1} and {2} for the operands. It must round exactly as Apply does.</param>
/// <param name="Apply">Its value.</param>
/// <param name="Slopes">
/// The derivative by each operand, as an expression of the operands a and b and the result y; none if it is flat.
/// </param>
internal sealed record Operation(
    int Arity,
    string Code,
    Func<double, double, double, double> Apply,
    params string[] Slopes
)
{
    public static readonly Operation Add = new(2, "{0} + {1}", (a, b, _) => a + b, "1", "1");
    public static readonly Operation Subtract = new(2, "{0} - {1}", (a, b, _) => a - b, "1", "-1");
    public static readonly Operation Multiply = new(2, "{0} * {1}", (a, b, _) => a * b, "b", "a");
    public static readonly Operation Divide = Call("Divide", PortableMath.Divide, "1 / b", "-y / b");
    public static readonly Operation Power = Call("Pow", PortableMath.Pow, "b * a ^ (b - 1)", "y * log(a)");

    /// <summary>Division by a constant, which needs no guard against zero.</summary>
    public static readonly Operation Scale = new(2, "{0} / {1}", (a, b, _) => a / b, "1 / b", "0");

    // A test is 1 or 0. It compares a difference with zero, as only then is it false for NaN on nanoFramework too.
    public static readonly Operation Less = new(2, "{0} - {1} < 0 ? 1.0 : 0.0", (a, b, _) => a - b < 0 ? 1 : 0);
    public static readonly Operation AtMost = new(2, "{0} - {1} <= 0 ? 1.0 : 0.0", (a, b, _) => a - b <= 0 ? 1 : 0);
    public static readonly Operation Choose = new(3, "{0} == 0 ? {2} : {1}", (test, a, b) => test == 0 ? b : a);

    /// <summary>The functions that a model may call.</summary>
    public static readonly IReadOnlyDictionary<string, Operation> Functions = new Dictionary<string, Operation>
    {
        ["sin"] = Call("Sin", PortableMath.Sin, "cos(a)"),
        ["cos"] = Call("Cos", PortableMath.Cos, "-sin(a)"),
        ["tan"] = Call("Tan", PortableMath.Tan, "1 + y * y"),
        ["asin"] = Call("Asin", PortableMath.Asin, "1 / sqrt(1 - a * a)"),
        ["acos"] = Call("Acos", PortableMath.Acos, "-1 / sqrt(1 - a * a)"),
        ["atan"] = Call("Atan", PortableMath.Atan, "1 / (1 + a * a)"),
        ["atan2"] = Call("Atan2", PortableMath.Atan2, "b / (a * a + b * b)", "-a / (a * a + b * b)"),
        ["sinh"] = Call("Sinh", PortableMath.Sinh, "cosh(a)"),
        ["cosh"] = Call("Cosh", PortableMath.Cosh, "sinh(a)"),
        ["tanh"] = Call("Tanh", PortableMath.Tanh, "1 - y * y"),
        ["exp"] = Call("Exp", PortableMath.Exp, "y"),
        ["log"] = Call("Log", PortableMath.Log, "1 / a"),
        ["sqrt"] = Call("Sqrt", PortableMath.Sqrt, "0.5 / y"),
        ["abs"] = Call("Abs", PortableMath.Abs, "if(a < 0, -1, 1)"),
        ["floor"] = Call("Floor", PortableMath.Floor),
        ["pow"] = Power,
        ["if"] = Choose,
    };

    /// <summary>Further functions, written with those above.</summary>
    public static readonly IReadOnlyDictionary<string, (int Arity, string Body)> Shorthands = new Dictionary<
        string,
        (int, string)
    >
    {
        ["ln"] = (1, "log(a)"),
        ["log10"] = (1, "log(a) / log(10)"),
        ["sign"] = (1, "(a > 0) - (a < 0)"),
        ["min"] = (2, "if(b < a, b, a)"),
        ["max"] = (2, "if(b > a, b, a)"),
        ["hypot"] = (2, "sqrt(a * a + b * b)"),
        ["mod"] = (2, "a - b * floor(a / b)"),
    };

    private static Operation Call(string name, Func<double, double> function, params string[] slopes) =>
        new(1, $"Maths.PortableMath.{name}({{0}})", (a, _, _) => function(a), slopes);

    private static Operation Call(string name, Func<double, double, double> function, params string[] slopes) =>
        new(2, $"Maths.PortableMath.{name}({{0}}, {{1}})", (a, b, _) => function(a, b), slopes);
}
