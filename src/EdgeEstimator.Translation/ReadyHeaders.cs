using EdgeEstimator.Design;

namespace EdgeEstimator.Translation;

/// <summary>The Arduino library's headers, which take their period at run time.</summary>
internal static class ReadyHeaders
{
    private static readonly Dictionary<string, string> Examples = new()
    {
        ["AdaptiveFilter"] = "untuned",
        ["TiltFilter"] = "imu",
    };

    public static IEnumerable<string> Names => Examples.Keys;

    public static string Text(string name) =>
        new CHeader(Model.Example(Examples[name]), name, inDoubles: false, hasAnyPeriod: true).Text;
}
