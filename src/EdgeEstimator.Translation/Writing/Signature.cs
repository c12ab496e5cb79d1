namespace EdgeEstimator.Translation.Writing;

/// <summary>How a function that has been written is called.</summary>
/// <param name="Name">Its name in C.</param>
/// <param name="Shared">Which of the filter and the scratch it takes before its own parameters.</param>
internal sealed record Signature(string Name, string[] Shared)
{
    public string Call(IEnumerable<string> arguments) => $"{Name}({string.Join(", ", Shared.Concat(arguments))})";
}
