namespace EdgeEstimator.Translation.Writing;

/// <summary>A function that a header offers. It takes the filter before its own parameters.</summary>
/// <param name="Name">Without the header's name.</param>
/// <param name="Result">Its type.</param>
/// <param name="Parameters">Their types and names.</param>
/// <param name="Summary">What it is for.</param>
/// <param name="Body">Its statements.</param>
internal sealed record Offer(
    string Name,
    string Result,
    (string Type, string Name)[] Parameters,
    string[] Summary,
    params string[] Body
)
{
    public IEnumerable<string> Declarations => Parameters.Select(each => Lines.Typed(each.Type, each.Name));
}
