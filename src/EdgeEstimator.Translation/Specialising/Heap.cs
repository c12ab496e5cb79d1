using System.Globalization;
using System.Reflection;
using EdgeEstimator.Translation.Reading;
using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

/// <summary>What the constructors have built. They run on .NET, so only the steps are translated.</summary>
internal sealed class Heap
{
    /// <summary>The name of the fields that hold the period in seconds.</summary>
    public const string Period = "_period";

    private readonly Dictionary<object, Thing> _things = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Variable, Variable> _lengths = [];
    private readonly Thing _statics = new(new object(), "", null);
    private readonly bool _inFloats,
        _hasAnyPeriod;

    /// <param name="estimator">One that has seen no sample.</param>
    /// <param name="inFloats">Whether bounds take their values for floats.</param>
    /// <param name="hasAnyPeriod">Whether the period is left open until run time.</param>
    public Heap(Estimator estimator, bool inFloats, bool hasAnyPeriod)
    {
        (_inFloats, _hasAnyPeriod) = (inFloats, hasAnyPeriod);
        Root = (Thing)ValueOf(estimator, "filter", null);
    }

    public Thing Root { get; }

    /// <summary>An array that the caller will pass.</summary>
    public static Thing Given(string name, int length) =>
        new(new double[length], name, null)
        {
            IsGiven = true,
            Elements = new object[length],
            Content = new Cell(new Variable(name, Sort.Real)) { Possible = Possible.Any },
        };

    public bool IsOpen(Variable field) => _hasAnyPeriod && field.Name == Period;

    /// <summary>A field that C# lacks, with the length of the array in another.</summary>
    public Variable LengthOf(Variable array) =>
        _lengths.TryGetValue(array, out Variable? length)
            ? length
            : _lengths[array] = new Variable(array.Name + "Length", Sort.Int) { Position = array.Position };

    /// <summary>A thing's field, or with no thing a static one.</summary>
    public Cell FieldOf(Thing? thing, Variable field)
    {
        Dictionary<Variable, Cell> fields = (thing ?? _statics).Fields;
        if (fields.TryGetValue(field, out Cell? known))
        {
            return known;
        }

        if (_lengths.FirstOrDefault(pair => pair.Value == field).Key is { } array)
        {
            long length = ((Thing)FieldOf(thing, array).Initial!).Elements.Length;
            return fields[field] = new Cell(field) { Initial = length, Possible = Possible.Only(length) };
        }

        // The compiler hides the field of a property, or of a constructor's parameter, under a name of its own.
        FieldInfo stored = (Root.Type.Assembly.GetType(field.Owner) ?? typeof(Estimator).Assembly.GetType(field.Owner)!)
            .GetTypeInfo()
            .DeclaredFields.First(each =>
                each.Name == field.Name || each.Name.StartsWith($"<{field.Name}>", StringComparison.Ordinal)
            );
        object value = ValueOf(stored.GetValue(thing?.Instance), field.Name.TrimStart('_'), thing);
        if (field.IsScratch)
        {
            ((Thing)value).IsScratch = true;
        }

        return fields[field] = new Cell(field)
        {
            Initial = value,
            Possible = IsOpen(field) ? Possible.Any : Possible.Only(value),
        };
    }

    private static Sort SortOf(Type element) =>
        element == typeof(double) ? Sort.Real
        : element == typeof(bool) ? Sort.Bool
        : element == typeof(SampleStatus) ? Sort.Status
        : element.IsValueType ? Sort.Int
        : Sort.Object;

    private object ValueOf(object? value, string name, Thing? owner) =>
        value switch
        {
            null => Thing.Null,
            double real => _inFloats ? Bounds.InFloats(real) : real,
            bool => value,
            ValueType => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            _ => _things.GetValueOrDefault(value) ?? Discover(value, name, owner),
        };

    private Thing Discover(object instance, string name, Thing? owner)
    {
        Thing thing = _things[instance] = new Thing(instance, name, owner);
        if (instance is Array array)
        {
            thing.Elements = [.. array.Cast<object?>().Select((each, at) => ValueOf(each, $"{name}{at}", owner))];
            thing.Content = new Cell(new Variable(name, SortOf(thing.Type.GetElementType()!)))
            {
                Possible = Possible.Join(thing.Elements.Select(Possible.Only)),
            };
        }

        return thing;
    }
}
