namespace EdgeEstimator.Translation.Tree;

/// <summary>A method or a property's getter, as the source has it. A receiver is its first parameter.</summary>
internal sealed class Method(string owner, string name, Sort result, Variable[] parameters, Func<Node> read)
{
    public const string Self = "self";

    public string Owner => owner;

    public string Name => name;

    public Sort Result => result;

    public Variable[] Parameters => parameters;

    public bool HasReceiver => parameters is [{ Name: Self }, ..];

    public string[] Summary { get; init; } = [];

    /// <summary>For a call that depends on the receiver's class: the method that a class runs.</summary>
    public Func<Type, Method>? Override { get; init; }

    /// <exception cref="UntranslatableException">It says something that has no form in C.</exception>
    public Node Body => field ??= read();
}
