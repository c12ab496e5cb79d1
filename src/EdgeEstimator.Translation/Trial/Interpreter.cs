using EdgeEstimator.Maths;
using EdgeEstimator.Translation.Specialising;
using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Trial;

/// <summary>Runs a translated estimator as a chip would, rounding every number to a float.</summary>
internal sealed class Interpreter(Translated translated) : Estimator(translated.Info)
{
    private readonly Dictionary<Cell, object> _values = [];
    private readonly Dictionary<Thing, object[]> _arrays = [];

    private enum Flow
    {
        Next,
        Continue,
        Break,
        Return,
    }

    public override bool IsStale => (bool)Call(Entry.IsStale);

    public override bool HasFault => (bool)Call(Entry.HasFault);

    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        _arrays[translated.Readings] = [.. readings.Select(value => Rounded(value))];
        _arrays[translated.Inputs] = [.. (inputs ?? []).Select(value => Rounded(value))];
        return (SampleStatus)
            (long)Call(Entry.Update, translated.Readings, inputs is null ? Thing.Null : translated.Inputs);
    }

    public override double State(int index) => (double)Call(Entry.State, (long)index);

    public override double Deviation(int index) => (double)Call(Entry.Deviation, (long)index);

    public override void Reset() => Call(Entry.Reset);

    /// <summary>The constructors ran in doubles. This gives a new filter the bounds for floats, as a reset does.</summary>
    public static void StartInFloats(Translated translated)
    {
        var fresh = new Interpreter(translated);
        fresh.Reset();
        foreach ((Cell cell, object value) in fresh._values.Where(each => each.Key.Initial is not null))
        {
            cell.Initial = value;
        }

        foreach ((Thing array, object[] elements) in fresh._arrays)
        {
            array.Elements = elements;
        }
    }

    private static object Rounded(object value) => value is double real ? (double)(float)real : value;

    private static object Intrinsic(string name, object[] arguments) =>
        name == Intrinsics.IsNaN ? double.IsNaN((double)arguments[0])
        : name == Intrinsics.Exponent ? (long)PortableMath.Exponent((double)arguments[0])
        : typeof(PortableMath).GetMethod(name)!.Invoke(null, arguments)!;

    private object Call(Entry entry, params object[] arguments) =>
        Call(translated.Entries[entry], [translated.Heap.Root, .. arguments]);

    private object Call(Function function, object[] arguments)
    {
        foreach ((Cell parameter, object argument) in function.Parameters.Zip(arguments))
        {
            _values[parameter] = argument;
        }

        Run(function.Body);
        return _values.GetValueOrDefault(function.Result, Thing.Null);
    }

    private Flow Run(Node node)
    {
        Flow flow = Flow.Next;
        switch (node.Op)
        {
            case Op.Block:
                for (int at = 0; at < node.Parts.Length && flow == Flow.Next; at++)
                {
                    flow = Run(node[at]);
                }

                return flow;
            case Op.If:
                return Run(node[(bool)Value(node[0]) ? 1 : 2]);
            case Op.Loop:
                while ((bool)Value(node[0]) && (flow = Run(node[1])) < Flow.Break)
                {
                    Value(node[2]);
                }

                return flow == Flow.Return ? flow : Flow.Next;
            case Op.Jump:
                return Enum.Parse<Flow>(node.Text, ignoreCase: true);
            case Op.Declare or Op.Return:
                _values[node.Cells[0]] = Value(node[0]);
                return node.Op == Op.Return ? Flow.Return : flow;
            default:
                Value(node);
                return flow;
        }
    }

    private object Value(Node node) =>
        Rounded(
            node.Op switch
            {
                Op.Constant => node.Value!,
                Op.Local or Op.Field or Op.Element => Read(PlaceOf(node)),
                Op.Unary or Op.Convert => Arithmetic.Apply(node, Value(node[0]))!,
                Op.Binary => Arithmetic.Apply(node, Value(node[0]), Value(node[1]))!,
                Op.Logical => Value(node[0]) is var left && left.Equals(node.Text == "||") ? left : Value(node[1]),
                Op.Choice => Value(node[(bool)Value(node[0]) ? 1 : 2]),
                Op.Assign or Op.Step => Store(node, PlaceOf(node[0])),
                Op.Call => Call(node.Function!, Array.ConvertAll(node.Parts, Value)),
                Op.Intrinsic => Intrinsic(node.Text, Array.ConvertAll(node.Parts, Value)),
                _ => Array.ConvertAll(node.Parts, Value).LastOrDefault(Thing.Null),
            }
        );

    private Place PlaceOf(Node node)
    {
        if (node.Op != Op.Element)
        {
            return new(node.Op == Op.Local ? node.Cells[0] : ((Thing)Value(node[0])).Fields[node.Variable!], [], 0);
        }

        var array = (Thing)Value(node[0]);
        return new(
            null,
            _arrays.GetValueOrDefault(array) ?? (_arrays[array] = [.. array.Elements]),
            (long)Value(node[1])
        );
    }

    private object Read(Place place) =>
        Rounded(place.Cell is { } cell ? _values.GetValueOrDefault(cell, cell.Initial!) : place.Array[place.At]);

    private object Store(Node node, Place place)
    {
        object old = node.Text == "" ? Thing.Null : Read(place),
            value = node.Op == Op.Step ? (long)old + (node.Text.Contains('+') ? 1 : -1)
            : node.Text == "" ? Value(node[1])
            : Arithmetic.Apply(node, old, Value(node[1]))!;
        _ = place.Cell is { } cell ? _values[cell] = value : place.Array[place.At] = value;
        return node.Text.StartsWith('x') ? old : value;
    }

    private readonly record struct Place(Cell? Cell, object[] Array, long At);
}
