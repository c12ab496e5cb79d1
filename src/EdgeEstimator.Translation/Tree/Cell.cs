namespace EdgeEstimator.Translation.Tree;

/// <summary>A place for a value: a function's local, one object's field, or all the elements of one array.</summary>
internal sealed class Cell(Variable variable)
{
    public Variable Variable => variable;

    /// <summary>For a field: what the constructor left in it.</summary>
    public object? Initial { get; set; }

    public Possible Possible { get; set; } = Possible.None;

    /// <summary>Whether any step stores to it.</summary>
    public bool IsWritten { get; set; }

    /// <summary>Whether any result depends on it.</summary>
    public bool IsNeeded { get; set; }
}
