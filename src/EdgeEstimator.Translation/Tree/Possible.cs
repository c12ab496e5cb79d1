namespace EdgeEstimator.Translation.Tree;

/// <summary>What a value may be: nothing yet, one number, some of the estimator's things, or anything.</summary>
internal sealed class Possible
{
    /// <summary>No step has been found that gives it a value.</summary>
    public static readonly Possible None = new([]);

    public static readonly Possible Any = new([]);

    private readonly object[] _values;

    private Possible(object[] values) => _values = values;

    /// <summary>The value, if there can be no other.</summary>
    public object? Certain => _values is [object only] ? only : null;

    public IEnumerable<Thing> Things => _values.OfType<Thing>().Where(thing => thing != Thing.Null);

    public bool MayBeNull => _values.Contains(Thing.Null);

    public Possible NotNull => MayBeNull ? Join(Things.Select(Only)) : this;

    public static Possible Only(object value) => new([value]);

    public static Possible Join(IEnumerable<Possible> all) => all.Aggregate(None, (so, next) => so.Or(next));

    /// <summary>Both together. It is this same object if the other adds nothing.</summary>
    public Possible Or(Possible other)
    {
        if (this == None || other == Any)
        {
            return other;
        }

        object[] added = [.. other._values.Where(value => !_values.Any(known => AreSame(known, value)))];
        return this == Any || added is [] ? this
            : added[0] is Thing ? new Possible([.. _values, .. added])
            : Any;
    }

    private static bool AreSame(object first, object second) =>
        first.Equals(second)
        && (first is not 0.0 || double.IsNegative((double)first) == double.IsNegative((double)second));
}
