using System.Globalization;
using EdgeEstimator.Maths;
using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Writing;

/// <summary>Writes expressions as C, with the brackets that it needs and those that its compilers ask for.</summary>
/// <param name="layout">Where things lie.</param>
/// <param name="written">The functions so far.</param>
internal sealed class ExpressionWriter(Layout layout, IReadOnlyDictionary<Function, Signature> written)
{
    private enum Binding
    {
        Store,
        Choice,
        Or,
        And,
        Bits,
        Comparison,
        Sum,
        Product,
        Unary,
        Atom,
    }

    public string Text(Node node) => Within(node, Binding.Choice);

    /// <summary>An expression whose value is not used.</summary>
    public string Action(Node node) =>
        node.Op switch
        {
            Op.Sequence => string.Join(", ", node.Parts.Select(Action)),
            Op.Assign => Store(node),
            Op.Choice => $"{Within(node[0], Binding.Or)} ? {Unused(node[1])} : {Unused(node[2])}",
            _ => Text(node),
        };

    /// <summary>A value as a field or an element holds it.</summary>
    public string Stored(Node value) =>
        !value.IsReference ? Within(value, Binding.Store)
        : value.Value == Thing.Null ? "0"
        : value.Op is Op.Field or Op.Element ? Place(value)
        : $"{layout.Prefix}_{(value.Possible.MayBeNull ? "OffsetOrZero" : "Offset")}({Layout.Root}, {Text(value)})";

    private static Binding BindingOf(string text) =>
        text switch
        {
            "||" => Binding.Or,
            "&&" => Binding.And,
            "&" or "|" or "<<" or ">>" => Binding.Bits,
            "+" or "-" => Binding.Sum,
            "*" or "/" or "%" => Binding.Product,
            _ => Binding.Comparison,
        };

    private string Unused(Node node) => node.IsEmpty ? "(void)0" : $"(void)({Action(node)})";

    private string Within(Node node, Binding least) =>
        Write(node) is var (text, binding) && binding >= least ? text : $"({text})";

    private (string, Binding) Write(Node node) =>
        node.Op switch
        {
            Op.Constant => Constant(node),
            Op.Local => (Place(node), Binding.Atom),
            Op.Element when layout.Tables.Contains(node[0].Possible.Things.First()) => (FromTable(node), Binding.Unary),
            Op.Field or Op.Element => node.IsReference ? Loaded(node, Place(node)) : (Place(node), Binding.Atom),
            Op.Assign => node.IsReference && node[0].Op != Op.Local
                ? Loaded(node, Store(node))
                : (Store(node), Binding.Store),
            Op.Step => (node.Text.Replace("x", Place(node[0]), StringComparison.Ordinal), Binding.Unary),
            Op.Unary => (node.Text + Within(node[0], Binding.Atom), Binding.Unary),
            Op.Convert => ($"({layout.TypeOf(node.Sort)}){Within(node[0], Binding.Unary)}", Binding.Unary),
            Op.Binary or Op.Logical => Binary(node, BindingOf(node.Text)),
            Op.Choice => (
                $"{Within(node[0], Binding.Or)} ? {Within(node[1], Binding.Or)} : {Text(node[2])}",
                Binding.Choice
            ),
            Op.Sequence => (
                $"({string.Join(", ", node.Parts[..^1].Select(Action))}, {Text(node.Parts[^1])})",
                Binding.Atom
            ),
            Op.Call => (
                written[node.Function!].Call(node.Parts.Where(part => !part.IsEmpty).Select(Text)),
                Binding.Atom
            ),
            Op.Intrinsic => Intrinsic(node, string.Join(", ", node.Parts.Select(Text))),
            _ => throw new UntranslatableException(
                $"One of the arrays {string.Join(", ", node[0].Possible.Things.Select(array => array.Name))} is asked for its length."
            ),
        };

    private (string, Binding) Binary(Node node, Binding binding)
    {
        (Binding left, Binding right) = binding switch
        {
            Binding.Or => (node[0].Text == "||" ? binding : Binding.Comparison, Binding.Comparison),
            Binding.And => (binding, Binding.Comparison),
            Binding.Bits => (Binding.Atom, Binding.Atom),
            Binding.Comparison when node[0].Sort == Sort.Bool => (Binding.Atom, Binding.Atom),
            Binding.Comparison => (Binding.Sum, Binding.Sum),
            _ => (binding, binding + 1),
        };
        return ($"{Within(node[0], left)} {node.Text} {Within(node[1], right)}", binding);
    }

    private string Place(Node place) =>
        place.Op == Op.Local ? Names.Safe(place.Variable!.Name)
        : place.Op == Op.Element ? $"{Within(place[0], Binding.Atom)}[{Text(place[1])}]"
        : place[0].Value is Thing owner && owner != layout.Filter
            ? $"{layout.PathTo(owner)}.{Names.Safe(place.Variable!.Name)}"
        : $"{Within(place[0], Binding.Atom)}->{Names.Safe(place.Variable!.Name)}";

    private string Store(Node store) =>
        $"{Place(store[0])} {store.Text}= {(store[0].Op == Op.Local ? Within(store[1], Binding.Store) : Stored(store[1]))}";

    private (string, Binding) Loaded(Node reference, string offset) =>
        (
            $"({layout.PointerTo(reference.Possible)}){layout.Prefix}_{(reference.Possible.MayBeNull ? "AtOrNull" : "At")}({Layout.Root}, {offset})",
            Binding.Unary
        );

    private string FromTable(Node element) =>
        element[0].Possible.Things.First().Instance switch
        {
            double[] => $"EDGE_READ(float, {Place(element)})",
            byte[] => $"EDGE_READ(byte, {Place(element)})",
            short[] => $"(int16_t)EDGE_READ(word, {Place(element)})",
            var other => throw new UntranslatableException($"A table is of {other.GetType().Name}."),
        };

    private (string, Binding) Intrinsic(Node node, string arguments) =>
        node.Text switch
        {
            Intrinsics.IsNaN or Intrinsics.ToBits or Intrinsics.FromBits or Intrinsics.Exponent => (
                $"{layout.Prefix}_{node.Text}({arguments})",
                Binding.Atom
            ),

            // On an AVR these are other names for the functions of doubles.
            nameof(PortableMath.Abs) => ($"(float)fabsf({arguments})", Binding.Unary),
            _ => ($"(float){Names.Lower(node.Text)}f({arguments})", Binding.Unary),
        };

    private (string, Binding) Constant(Node constant)
    {
        string text = constant.Value switch
        {
            bool truth => truth ? "true" : "false",
            long status when constant.Sort == Sort.Status =>
                $"EDGE_{((SampleStatus)status).ToString().ToUpperInvariant()}",
            long whole => whole.ToString(CultureInfo.InvariantCulture),
            double real => Real(real),
            Thing thing when thing == Thing.Null => "NULL",
            Thing thing when thing == layout.Filter => Layout.Root,
            var thing => (((Thing)thing!).Content is null ? "&" : "") + layout.PathTo((Thing)thing),
        };
        bool isLabelled = constant.Text != "" && (char.IsAsciiDigit(text[0]) || text[0] == '-');
        return (
            isLabelled ? $"{text} /* {constant.Text} */" : text,
            text[0] is '-' or '&' or '(' ? Binding.Unary : Binding.Atom
        );
    }

    private string Real(double value)
    {
        bool inFloats = layout.Translated.InFloats;
        double size = Math.Abs(value);
        string digits = inFloats
            ? (float.IsSubnormal((float)size) ? 0 : (float)size).ToString("R", CultureInfo.InvariantCulture)
            : size.ToString("R", CultureInfo.InvariantCulture);
        return double.IsNaN(value)
            ? $"({layout.Real})NAN"
            : (double.IsNegative(value) ? "-" : "")
                + (
                    double.IsInfinity(size) ? $"({layout.Real})INFINITY"
                    : size >= (inFloats ? float.MaxValue : double.MaxValue) ? (inFloats ? "FLT_MAX" : "DBL_MAX")
                    : digits.ToLowerInvariant()
                        + (digits.AsSpan().ContainsAny('.', 'E') ? "" : ".0")
                        + (inFloats ? "f" : "")
                );
    }
}
