using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>What a column's name says about its contents.</summary>
internal static class ColumnNames
{
    /// <summary>The column that holds the name with which each line begins or ends.</summary>
    public const string Speaker = "sensor name";

    private static readonly string[] TimeWords =
    [
        "t",
        "ts",
        "time",
        "times",
        "timestamp",
        "stamp",
        "datetime",
        "date",
        "elapsed",
        "epoch",
        "uptime",
        "clock",
        "utc",
        "zeit",
        "temps",
        "tiempo",
        "tempo",
        "tijd",
        "tid",
        "czas",
    ];

    private static readonly string[] CounterWords =
    [
        "index",
        "idx",
        "i",
        "k",
        "n",
        "no",
        "nr",
        "row",
        "sample",
        "seq",
        "sequence",
        "frame",
        "step",
        "tick",
        "year",
        "unnamed",
    ];

    private static readonly string[] StatusWords =
    [
        "status",
        "state",
        "flag",
        "flags",
        "mode",
        "valid",
        "stale",
        "fault",
    ];

    private static readonly string[] BookkeepingWords =
    [
        .. StatusWords,
        "id",
        "channel",
        "address",
        "table",
        "comment",
        "start",
        "increment",
    ];

    private static readonly string[] SensorWords =
    [
        "sensor",
        "entity",
        "device",
        "field",
        "measurement",
        "topic",
        "anchor",
        "beacon",
        "node",
        "series",
        "metric",
        "probe",
    ];

    private static readonly string[] KeyWords =
    [
        "id",
        "name",
        "key",
        "channel",
        "ch",
        "port",
        "address",
        "addr",
        "mac",
        "source",
        "src",
        "tag",
        "label",
        "type",
        "axis",
        "side",
        "location",
        "table",
    ];

    public static bool IsTime(string name) =>
        Units.WordsOf(name) is var words && (words.Any(TimeWords.Contains) || IsUnitOfTime(name) || name == "X_Value");

    /// <summary>Whether the name says time and nothing else, as "t", "time (ms)" and "millis" do.</summary>
    public static bool IsPlainTime(string name) =>
        IsTime(name) && Units.WordsOf(name).All(word => TimeWords.Contains(word) || Units.Find(word) is not null);

    public static bool IsCounter(string name) => Units.WordsOf(name).Any(CounterWords.Contains);

    public static bool IsStatus(string name) => Units.WordsOf(name) is [.., string last] && StatusWords.Contains(last);

    public static bool IsBookkeeping(string name) =>
        Units.WordsOf(name) is [.., string last] && BookkeepingWords.Contains(last);

    public static bool IsTruth(string name) => Units.WordsOf(name).Any(word => word is "truth" or "true");

    /// <summary>
    /// Whether the name leaves no doubt that the column tells sensors apart, as "sensor" and "entity_id" do.
    /// </summary>
    public static bool NamesSensors(string name) =>
        Units.WordsOf(name) is var words
        && words.Any(SensorWords.Contains)
        && words.All(word => SensorWords.Contains(word) || KeyWords.Contains(word));

    public static bool MayNameSeries(string name) =>
        NamesSensors(name) || (Units.WordsOf(name) is [.., string last] && KeyWords.Contains(last));

    /// <summary>
    /// How many of this column's units make a second, if it could hold the fraction of a time, as ROS's "nanosec" does.
    /// </summary>
    public static double? PartsOfSecond(string name) =>
        Units.WordsOf(name) is [.., string last] && Units.PerSecond(Units.Find(last)) is > 1 and double parts
            ? parts
            : null;

    /// <summary>
    /// Whether a user means this name, letter case, spacing, punctuation and a unit in brackets aside.
    /// </summary>
    public static bool Resembles(string name, string given)
    {
        static string Bare(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        return Bare(given).Length > 0 && (Bare(name) == Bare(given) || Bare(name.Split('(', '[')[0]) == Bare(given));
    }

    /// <summary>Whether a user means this name or its end, as "position.x" is of "pose.position.x".</summary>
    public static bool EndsIn(string name, string given) =>
        Enumerable
            .Range(0, name.Length)
            .Any(at => (at == 0 || name[at - 1] is '.' or ' ') && Resembles(name[at..], given));

    private static bool IsUnitOfTime(string name) =>
        Units.WordsOf(name) is [_] && Units.PerSecond(Units.InName(name)) is not null;
}
