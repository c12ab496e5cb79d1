using System.Runtime.CompilerServices;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating.CodeGeneration;

/// <summary>
/// A C# expression of type double. Arithmetic folds constants, zeros and ones but never reorders, so the code that
/// comes out rounds exactly as the loops that it stands for.
/// </summary>
internal sealed class Term
{
    private readonly string _text;
    private readonly Binding _binding;

    private Term(string text, Binding binding, double? constant = null)
    {
        _text = text;
        _binding = binding;
        Constant = constant;
    }

    private enum Binding
    {
        Choice,
        Sum,
        Product,
        Atom,
    }

    public double? Constant { get; }

    public static implicit operator Term(double value) =>
        new(CodeWriter.Literal(value == 0 ? 0 : value), Binding.Atom, value);

    public static Term operator +(Term left, Term right) =>
        (left.Constant, right.Constant) switch
        {
            (double a, double b) => a + b,
            (0, _) => right,
            (_, 0) => left,
            _ => right._text[0] == '-' && right._binding >= Binding.Product
                ? new Term($"{left.Within(Binding.Sum)} - {right._text[1..]}", Binding.Sum)
                : new Term($"{left.Within(Binding.Sum)} + {right.Within(Binding.Product)}", Binding.Sum),
        };

    public static Term operator -(Term left, Term right) => left + (-1 * right);

    public static Term operator *(Term left, Term right) =>
        (left.Constant, right.Constant) switch
        {
            (double a, double b) => a * b,
            (0, _) or (_, 0) => 0,
            (1, _) => right,
            (-1, _) => right.Negated(),
            (null, double) => right * left,
            _ => new Term($"{left.Within(Binding.Product)} * {right.Within(Binding.Atom)}", Binding.Product),
        };

    public static Term operator /(Term left, Term right) =>
        (left.Constant, right.Constant) switch
        {
            (double a, double b) => a / b,
            (0, _) or (_, 1) => left,
            _ => new Term($"{left.Within(Binding.Product)} / {right.Within(Binding.Atom)}", Binding.Product),
        };

    /// <summary>A variable, an array element or a call.</summary>
    public static Term Named(string text) => new(text, Binding.Atom);

    /// <summary>A constant of the core that floats need another value for. The translator knows it by its label.</summary>
    public static Term Bound(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Named($"{CodeWriter.Literal(value)} /* {name.Split('.')[^1]} */");

    public static Term Choose(string condition, Term whenTrue, Term whenFalse) =>
        whenTrue._text == whenFalse._text
            ? whenTrue
            : new Term(
                $"{condition} ? {whenTrue.Within(Binding.Sum)} : {whenFalse.Within(Binding.Sum)}",
                Binding.Choice
            );

    public static Term Sum(IEnumerable<Term> terms) => terms.Aggregate((Term)0, (sum, term) => sum + term);

    public static Term Dot(IEnumerable<Term> left, IEnumerable<Term> right) => Sum(left.Zip(right, (a, b) => a * b));

    public static Term[] Constants(IEnumerable<double> values) => [.. values.Select(value => (Term)value)];

    /// <summary>The rows of a row-major matrix of constants.</summary>
    public static Term[][] Rows(double[] values, int rows) =>
        [
            .. Enumerable
                .Range(0, rows)
                .Select(i => Constants(values.Skip(i * values.Length / rows).Take(values.Length / rows))),
        ];

    /// <summary>As <see cref="FactoredCovariance.Divide"/>.</summary>
    public static Term Divide(Term value, Term variance) =>
        variance.Constant is { } constant
            ? (constant < FactoredCovariance.Tiny ? 0 : value / variance)
            : Choose($"{variance} < {Bound(FactoredCovariance.Tiny)}", 0, value / variance);

    /// <summary>As <see cref="FactoredCovariance.Remainder"/>.</summary>
    public static Term Remainder(Term rest, Term whole) =>
        (rest.Constant, whole.Constant) is (double a, double b)
            ? FactoredCovariance.Remainder(a, b)
            : Choose($"{rest} <= {Bound(FactoredCovariance.Cancelled) * whole}", 0, rest);

    public override string ToString() => _text;

    /// <summary>A product's sign sits on its first factor, and moving it there changes no digit.</summary>
    private Term Negated() =>
        _binding < Binding.Product
            ? new Term($"-({_text})", Binding.Atom)
            : new Term(_text[0] == '-' ? _text[1..] : "-" + _text, _binding);

    private string Within(Binding least) => _binding >= least ? _text : $"({_text})";
}
