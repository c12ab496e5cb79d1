using System.Text.RegularExpressions;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests;

/// <summary>Keeps the manual in step with the tool.</summary>
public sealed class ManualTests
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. new[] { "docs", "hardware" }
            .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.md", SearchOption.AllDirectories))
            .Where(page => !page.Contains("packages", StringComparison.Ordinal)),
    ];

    [Fact]
    public void Every_command_has_an_example_in_its_help_and_each_option_is_on_the_commands_page()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/commands.md"));
        string[] commands =
        [
            .. Regex
                .Matches(Tool.Run("--help").Output, @"Example: edge-estimator (\w+)")
                .Select(match => match.Groups[1].Value),
        ];
        Assert.Equal(["run", "monitor", "hil", "fit", "replay", "design", "simulate", "examples", "ports"], commands);
        Assert.All(commands, command =>
        {
            string help = Tool.Run(command, "--help").Output;
            string section = page.Split($"## {command}\n")[1].Split("\n## ")[0];
            Assert.Contains($"Example: edge-estimator {command}", help, StringComparison.Ordinal);
            Assert.All(Regex.Matches(help, @"^  (--[a-z-]+)", RegexOptions.Multiline), option =>
                Assert.Matches($"{option.Groups[1]}[ \\]`]", section)
            );
        });
    }

    [Fact]
    public void The_packages_page_has_no_link_that_a_gallery_cannot_follow()
    {
        string packing = File.ReadAllText(Repository.PathOf("Directory.Build.targets"));
        string page = Regex.Match(packing, @"\)([\w/]+\.md)"" Pack=").Groups[1].Value;
        Assert.DoesNotMatch(@"\]\((?!https:)", File.ReadAllText(Repository.PathOf(page)));
    }

    [Fact]
    public void Each_model_on_the_ESP32s_page_has_a_period_with_room_for_its_tick_and_its_line()
    {
        string page = File.ReadAllText(Repository.PathOf("hardware/esp32/README.md"));
        MatchCollection offered = Regex.Matches(page, @"design (\w+) --emit-csharp");
        Assert.NotEmpty(offered);
        Assert.All(offered.Select(match => match.Groups[1].Value).Append("demo"), name =>
        {
            Match row = Regex.Match(page, $@"\| `{name}` \| (\d+) ms \| \d+ bytes \| (\d+) ms");
            Assert.True(row.Success, name);
            int[] milliseconds = [.. row.Groups.Values.Skip(1).Select(group => int.Parse(group.Value, null))];
            int bytes =
                1
                + Tool.Run("run", "--model", name, "--sensor", "sim", "--fast", "--samples", "400")
                    .Lines.Max(line => line.Length);
            Assert.InRange(milliseconds[0] + (bytes / 11.52), 0, milliseconds[1]);
        });
    }

    [Fact]
    public void Every_model_key_is_documented()
    {
        string manual = string.Concat(Pages.Select(File.ReadAllText));
        Assert.All(ModelKeys.All, key => Assert.Matches($@"`(\w+\.)?{key.Split('.')[^1]}[` ]", manual));
    }

    [Fact]
    public void Every_whole_model_in_the_manual_loads()
    {
        MatchCollection models = Regex.Matches(
            string.Concat(Pages.Select(File.ReadAllText)),
            "```toml\n(period.*?)```",
            RegexOptions.Singleline
        );
        Assert.InRange(models.Count, 6, 100);
        Assert.All(models, model => Assert.InRange(Design.Model.Parse(model.Groups[1].Value).Info.StateCount, 1, 12));
    }

    [Fact]
    public void Every_link_within_the_manual_leads_somewhere() =>
        Assert.All(Pages, page =>
            Assert.All(Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)"), link =>
            {
                string target =
                    link.Groups[1].Length == 0
                        ? page
                        : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.True(Path.Exists(target), $"{page}: {link}");
                if (link.Groups[2].Success)
                {
                    IEnumerable<string> anchors = File.ReadLines(target)
                        .Where(line => line.StartsWith('#'))
                        .Select(line => Regex.Replace(line.TrimStart('#', ' '), @"[^\w -]", "").Replace(' ', '-'));
                    Assert.Contains(link.Groups[2].Value, anchors, StringComparer.OrdinalIgnoreCase);
                }
            })
        );
}
