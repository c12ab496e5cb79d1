using System.Globalization;
using EdgeEstimator.Tests.Support;
using Tomlyn;
using Tomlyn.Model;

namespace EdgeEstimator.Tests.Logs;

/// <summary>Each folder of Saved is a log as its owner might save it, with what the tool must make of it.</summary>
public sealed class SavedLogTests
{
    private static readonly string Folder = Repository.PathOf("tests/EdgeEstimator.Tests/Logs/Saved");

    public static IEnumerable<object[]> Cases =>
        Directory.GetDirectories(Folder).Order().Select(folder => (object[])[Path.GetFileName(folder)]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void It_is_read_right_or_refused_by_name(string name)
    {
        string In(string file) => Path.Combine(Folder, name, file);
        TomlTable wanted = TomlSerializer.Deserialize<TomlTable>(File.ReadAllText(In("case.toml")))!;
        string[] Words(string key) =>
            wanted.TryGetValue(key, out object? words) ? [.. ((TomlArray)words).Cast<string>()] : [];
        string log = wanted.TryGetValue("log", out object? given) ? (string)given : "log.csv";
        string[] model = Words("args").Contains("--model") ? [] : ["--model", "hand"];
        ToolResult result = Tool.Run([
            "replay",
            In(log),
            .. model,
            .. Words("args").Select(word => word.EndsWith(".toml", StringComparison.Ordinal) ? In(word) : word),
        ]);
        if (wanted.ContainsKey("refusal") && (result.ExitCode != 0 || !File.Exists(In("expected.csv"))))
        {
            Assert.Equal(2, result.ExitCode);
            Assert.All(Words("refusal"), word => Assert.Contains(word, result.Error, StringComparison.Ordinal));
            return;
        }

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.All((TomlTable)wanted["largest_error"], bound =>
            Assert.Equal(
                Column(File.ReadAllLines(In("expected.csv")), bound.Key),
                Column(result.Lines, bound.Key),
                (expected, read) => expected.Equals(read) || Math.Abs(expected - read) <= (double)bound.Value
            )
        );
    }

    private static double[] Column(string[] lines, string name)
    {
        int column = Array.IndexOf(lines[0].Split(','), name);
        return
        [
            .. lines
                .Skip(1)
                .Select(line => line.Split(',')[column])
                .Select(cell => cell is "" or "nan" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)),
        ];
    }
}
