using System.Globalization;
using System.Text.RegularExpressions;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests;

/// <summary>
/// Replays each folder of Cases through the tool. The expected values come from independent implementations.
/// </summary>
public sealed class AcceptanceTests
{
    private static readonly string Cases = Repository.PathOf("tests/EdgeEstimator.Tests/Cases");

    public static TheoryData<string> Names =>
        [.. Directory.GetDirectories(Cases).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Names))]
    public void Replay_gives_the_expected_values(string name)
    {
        string File(string file) => Path.Combine(Cases, name, file);
        Dictionary<string, string> spec = System
            .IO.File.ReadLines(File("case.toml"))
            .Select(line => line.Split(" = ", 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        ToolResult result = Tool.Run([
            "replay",
            File("log.csv"),
            "--model",
            File("model.toml"),
            .. Regex.Matches(spec["args"], "\"([^\"]*)\"").Select(match => match.Groups[1].Value),
        ]);
        Assert.True(result.ExitCode == 0, result.Error);

        string[][] got = [.. result.Lines.Select(line => line.Split(','))],
            want = [.. System.IO.File.ReadLines(File("expected.csv")).Select(line => line.Split(','))];
        Assert.Equal(want.Length, got.Length);
        (double Got, double Want)[] pairs =
        [
            .. from row in Enumerable.Range(1, want.Length - 1)
            from column in Enumerable.Range(1, want[0].Length - 1)
            where want[row][column].Length > 0
            select (Number(got[row][Array.IndexOf(got[0], want[0][column])]), Number(want[row][column])),
        ];
        if (spec.TryGetValue("rmse_at_most", out string? bound))
        {
            Assert.InRange(Math.Sqrt(pairs.Average(pair => Math.Pow(pair.Got - pair.Want, 2))), 0, Number(bound));
        }
        else
        {
            Assert.All(pairs, pair =>
                Assert.InRange(Math.Abs(pair.Got - pair.Want) / (1 + Math.Abs(pair.Want)), 0, Number(spec["tolerance"]))
            );
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
