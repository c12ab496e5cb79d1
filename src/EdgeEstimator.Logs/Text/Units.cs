using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

/// <summary>The units that logs write after a number or in a column's name.</summary>
internal static partial class Units
{
    private static readonly Dictionary<string, string> Spellings = Spell(
        "nm",
        "µm um",
        "mm millimeters millimetres",
        "cm centimeters centimetres",
        "m meter meters metre metres",
        "km",
        "in inch inches",
        "ft feet",
        "deg ° degree degrees",
        "rad",
        "V",
        "mV",
        "Pa",
        "hPa",
        "kPa",
        "mbar",
        "°C C",
        "°F",
        "%",
        "g",
        "kg",
        "counts",
        "ticks",
        "steps",
        "mm/s",
        "cm/s",
        "m/s",
        "km/h",
        "dB",
        "dBm",
        "Hz",
        "ns nsec nsecs nanos nanosec nanosecs nanosecond nanoseconds",
        "µs us μs usec usecs micros microsec microsecond microseconds",
        "ms msec msecs millis millisec millisecond milliseconds",
        "s sec secs second seconds",
        "min minute minutes",
        "h hr hour hours",
        "d day days"
    );

    private static readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> SpellingsBySpan =
        Spellings.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>The usual spelling of a unit; null if the word is none.</summary>
    public static string? Find(ReadOnlySpan<char> word) =>
        SpellingsBySpan.TryGetValue(word, out string? unit) ? unit : null;

    /// <summary>Ticks of a unit of time in one second; null if it is no such unit.</summary>
    public static double? PerSecond(string? unit) =>
        unit switch
        {
            "ns" => 1e9,
            "µs" => 1e6,
            "ms" => 1e3,
            "s" => 1,
            "min" => 1 / 60.0,
            "h" => 1 / 3600.0,
            "d" => 1 / 86400.0,
            _ => null,
        };

    /// <summary>The unit in a name such as "time (ms)", "range_mm", "t/s" or "millis()".</summary>
    public static string? InName(string name)
    {
        Match bracket = InBrackets().Match(name);
        if (bracket.Success && Find(bracket.Groups[1].Value.Trim()) is { } bracketed)
        {
            return bracketed;
        }

        // A lone letter is more likely a symbol, as d is for distance.
        string[] words = WordsOf(name);
        return
            words is [.., string last]
            && (words.Length > 1 || last.Length > 1)
            && last is not ("d" or "h" or "g" or "c" or "v" or "min" or "in")
            ? Find(last)
            : null;
    }

    /// <summary>The lower-case words of a name, split at punctuation and at capitals.</summary>
    public static string[] WordsOf(string name) =>
        [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    private static Dictionary<string, string> Spell(params string[] units) =>
        units
            .Select(unit => unit.Split(' '))
            .SelectMany(words => words.Select(word => (word, usual: words[0])))
            .DistinctBy(pair => pair.word, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(pair => pair.word, pair => pair.usual, StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"[(\[]([^()\[\]]+)[)\]]")]
    private static partial Regex InBrackets();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{L}+")]
    private static partial Regex Word();
}
