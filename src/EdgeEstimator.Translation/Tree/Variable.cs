namespace EdgeEstimator.Translation.Tree;

/// <summary>A local, a parameter or a field, as the source declares it.</summary>
internal sealed class Variable(string name, Sort sort)
{
    public string Name => name;

    public Sort Sort => sort;

    /// <summary>For a field: the full name of the class that declares it.</summary>
    public string Owner { get; init; } = "";

    /// <summary>For a field: where it is declared, so that a struct keeps the order of its class.</summary>
    public int Position { get; init; }

    /// <summary>For a field: whether what it refers to holds nothing from one call of the estimator to the next.</summary>
    public bool IsScratch { get; init; }

    public string[] Summary { get; init; } = [];
}
