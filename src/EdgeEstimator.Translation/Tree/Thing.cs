namespace EdgeEstimator.Translation.Tree;

/// <summary>One object or array of a constructed estimator. No step makes another, so all are known beforehand.</summary>
/// <param name="instance">The object itself.</param>
/// <param name="name">After the field by which it was first reached.</param>
/// <param name="owner">The thing that has that field.</param>
internal sealed class Thing(object instance, string name, Thing? owner)
{
    public static readonly Thing Null = new(new object(), "null", null);

    public object Instance => instance;

    public string Name => name;

    public Thing? Owner => owner;

    public Type Type => instance.GetType();

    /// <summary>The fields that have been asked for.</summary>
    public Dictionary<Variable, Cell> Fields { get; } = [];

    /// <summary>For an array: what the constructor left in it.</summary>
    public object[] Elements { get; set; } = [];

    /// <summary>For an array: the place that stands for all its elements.</summary>
    public Cell? Content { get; set; }

    /// <summary>Whether it holds nothing from one call of the estimator to the next, and so can lie on the stack.</summary>
    public bool IsScratch { get; set; }

    /// <summary>An array of the caller's, such as the readings.</summary>
    public bool IsGiven { get; init; }
}
