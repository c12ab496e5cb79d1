using System.Text.Json;

namespace EdgeEstimator.Cli;

internal static class Words
{
    /// <summary>
    /// How a choice is written in files and on the command line: ConstantVelocity is constant-velocity.
    /// </summary>
    public static string Word<T>(this T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());
}
