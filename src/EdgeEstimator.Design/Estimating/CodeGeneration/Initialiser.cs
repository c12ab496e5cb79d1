using System.Diagnostics.CodeAnalysis;
using EdgeEstimator.Adaptive;

namespace EdgeEstimator.Design.Estimating.CodeGeneration;

/// <summary>
/// Writes the expression that rebuilds an object of the core's settings, naming only what differs from a new one.
/// </summary>
internal static class Initialiser
{
    public static string Of<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>(
        T? settings
    )
        where T : class, new()
    {
        static IEnumerable<string> Assignments(T of) =>
            typeof(T).GetProperties().Select(property => $"{property.Name} = {Literal(property.GetValue(of))}");
        if (settings is null)
        {
            return "null";
        }

        string[] stated = [.. Assignments(settings).Except(Assignments(new T()))];
        return $"new {typeof(T).FullName!["EdgeEstimator.".Length..]}{(stated is [] ? "()" : $" {{ {string.Join(", ", stated)} }}")}";
    }

    private static string Literal(object? value) =>
        value switch
        {
            double number => CodeWriter.Literal(number),
            bool flag => CodeWriter.Literal(flag),
            ReadingScreen screen => CodeWriter.Literal(screen),
            AdaptiveSettings settings => Of(settings),
            _ => FormattableString.Invariant($"{value}"),
        };
}
