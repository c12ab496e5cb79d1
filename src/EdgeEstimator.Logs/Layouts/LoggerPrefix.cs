using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// What a firmware's logging library puts before each message: a level, a tag, and often its own clock.
/// </summary>
internal sealed partial record LoggerPrefix(Regex Pattern, string? ClockName)
{
    private static readonly LoggerPrefix[] Known =
    [
        new(EspIdf(), "uptime (ms)"),
        new(EspIdfWithClock(), "clock"),
        new(ArduinoEsp32(), "uptime (ms)"),
        new(Ros(), "clock (s)"),
        new(EspHome(), null),
        new(Syslog(), null),
    ];

    /// <summary>Null unless most of these lines have the same kind.</summary>
    public static LoggerPrefix? Detect(string[] lines) =>
        Known.FirstOrDefault(logger => 2 * lines.Count(logger.Pattern.IsMatch) > lines.Length);

    /// <summary>How much of one line is any logger's prefix.</summary>
    public static int LengthIn(ReadOnlySpan<char> line)
    {
        foreach (LoggerPrefix logger in Known)
        {
            foreach (ValueMatch prefix in logger.Pattern.EnumerateMatches(line))
            {
                return prefix.Length;
            }
        }

        return 0;
    }

    /// <summary>ESP-IDF's own components print tables of numbers at every start.</summary>
    public static bool IsBootMessage(ReadOnlySpan<char> line) => BootMessage().IsMatch(line);

    [GeneratedRegex(@"^[EWIDV] \((?<clock>[0-9]+)\) (?<tag>[^:]{1,40}): *")]
    private static partial Regex EspIdf();

    [GeneratedRegex(@"^[EWIDV] \((?<clock>[0-9:.]{8,})\) (?<tag>[^:]{1,40}): *")]
    private static partial Regex EspIdfWithClock();

    [GeneratedRegex(@"^\[ *(?<clock>[0-9]+)\]\[[EWIDV]\]\[[^\]]*\] *(?:[\w:~]+\(\): *)?")]
    private static partial Regex ArduinoEsp32();

    [GeneratedRegex(@"^\[ ?(?:DEBUG|INFO|WARN|ERROR)\] \[(?<clock>[0-9]+\.[0-9]+)[^\]]*\](?: \[(?<tag>[^\]]+)\])?: *")]
    private static partial Regex Ros();

    [GeneratedRegex(@"^\[(?:[EWICDVS]|VV)\]\[[^\]]*\](?:\[[^\]]*\])?:? *")]
    private static partial Regex EspHome();

    [GeneratedRegex(@"^[\w.-]+ (?<tag>[\w./-]+)\[[0-9]+\]: *")]
    private static partial Regex Syslog();

    [GeneratedRegex(
        @"^[EWIDV] \([0-9:.]+\) (?:boot[\w.]*|esp_image|cpu_start|heap_init|spi_flash|app_init|app_start|efuse_init|main_task|sleep\w*|gpio|phy_init|wifi(?:_init)?|esp_netif\w*|esp_psram|coexist):"
    )]
    private static partial Regex BootMessage();
}
