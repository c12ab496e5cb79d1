namespace EdgeEstimator.Translation.Tree;

/// <summary>Works out what an operator gives for known values.</summary>
internal static class Arithmetic
{
    /// <summary>For a unary, binary or converting node. Null if it divides an integer by zero.</summary>
    public static object? Apply(Node node, object left, object? right = null) =>
        (node.Op, left, right) switch
        {
            (Op.Convert, long whole, _) => node.Sort == Sort.Real ? (object)(double)whole : Fit(whole, node.Sort),
            (Op.Convert, double real, _) => Fit((long)real, node.Sort),
            (Op.Unary, bool truth, _) => !truth,
            (Op.Unary, double real, _) => -real,
            (Op.Unary, long whole, _) => node.Text == "~" ? ~whole : -whole,
            (_, double a, double b) => OfReals(a, node.Text, b),
            (_, long, 0L) when node.Text is "/" or "%" => null,
            (_, long a, long b) => OfIntegers(a, node.Text, b, node.Sort),
            (_, bool a, bool b) when node.Text is "&" or "|" => node.Text == "&" ? a & b : a | b,
            _ => left.Equals(right) == (node.Text == "=="),
        };

    private static long Fit(long value, Sort sort) => sort == Sort.Long ? value : (int)value;

    private static object OfReals(double a, string text, double b) =>
        text switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            _ => double.IsNaN(a) || double.IsNaN(b) ? text == "!=" : Holds(a.CompareTo(b), text),
        };

    private static object OfIntegers(long a, string text, long b, Sort sort) =>
        text switch
        {
            "+" => Fit(a + b, sort),
            "-" => Fit(a - b, sort),
            "*" => Fit(a * b, sort),
            "/" => a / b,
            "%" => a % b,
            "&" => a & b,
            "|" => a | b,
            "<<" => Fit(a << (int)b, sort),
            ">>" => a >> (int)b,
            _ => Holds(a.CompareTo(b), text),
        };

    private static bool Holds(int order, string text) =>
        text switch
        {
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            ">=" => order >= 0,
            "==" => order == 0,
            _ => order != 0,
        };
}
