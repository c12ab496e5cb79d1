namespace EdgeEstimator.Translation.Tree;

/// <summary>The type of a value. Which class or array a reference means is found out by specialising.</summary>
internal enum Sort
{
    Void,
    Bool,
    Int,
    Long,
    Real,

    /// <summary>A <see cref="SampleStatus"/>. Other enumerations are integers.</summary>
    Status,
    Object,
    Array,
}
