namespace EdgeEstimator.Logs;

/// <summary>Options of the tool that would settle what an error about a log asks for, as an example.</summary>
public sealed class LogAdvice
{
    private const string Key = "EdgeEstimator.Logs.LogAdvice";

    internal LogAdvice(
        IReadOnlyList<(string Option, string Value)> add,
        IReadOnlyList<(string Option, string Value)> remove
    ) => (Add, Remove) = (add, remove);

    /// <summary>The options to add, such as ("--value", "left").</summary>
    public IReadOnlyList<(string Option, string Value)> Add { get; }

    /// <summary>The options that were given, and that those replace.</summary>
    public IReadOnlyList<(string Option, string Value)> Remove { get; }

    /// <summary>The advice that comes with an error; null if there is none.</summary>
    public static LogAdvice? In(InputException error) => error.Data[Key] as LogAdvice;

    internal InputException With(string message) => new(message) { Data = { [Key] = this } };
}
