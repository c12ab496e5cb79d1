using System.Text.RegularExpressions;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>
/// State names become CSV columns, serial fields and C# members, so only names that are safe in all three are taken.
/// </summary>
internal static partial class StateNames
{
    private const string Key = "plant.states";

    public static bool IsPlain(string name) => PlainName().IsMatch(name);

    public static string[]? Read(ModelDocument document)
    {
        string[]? names = document.Texts(Key);
        if (names is [])
        {
            throw document.Error(Key, "is empty. Name each state, as in [\"position\", \"velocity\"].");
        }

        var taken = new HashSet<string>();
        foreach (string name in names ?? [])
        {
            if (!IsPlain(name))
            {
                throw document.Error(
                    Key,
                    $"cannot hold \"{name}\". Use up to 32 ASCII letters, digits and underscores, starting with a letter."
                );
            }

            if (OutputField().IsMatch(name))
            {
                throw document.Error(
                    Key,
                    $"cannot hold \"{name}\", which the output already uses for a field. Choose another name."
                );
            }

            if (!taken.Add(name) || !taken.Add(Words.Deviation(name)))
            {
                throw document.Error(
                    Key,
                    $"would give two output fields the same name with \"{name}\". Choose another name."
                );
            }
        }

        return names;
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,31}\z")]
    private static partial Regex PlainName();

    [GeneratedRegex(@"\A(seq|time|status|cause|stale|fault|truth[1-6]?|reading[1-6]?)\z")]
    private static partial Regex OutputField();
}
