using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>A line, taken apart. The body is empty if the line lacks the frame that the others have.</summary>
internal ref struct FramedLine
{
    public ReadOnlySpan<char> Stamp { get; set; }

    public ReadOnlySpan<char> Clock { get; set; }

    public ReadOnlySpan<char> Name { get; set; }

    public ReadOnlySpan<char> Body { get; set; }
}

/// <summary>
/// What stands around the values on every line: a terminal's stamp, a logger's prefix, and the name of
/// the sensor that speaks.
/// </summary>
internal sealed partial record LineFrame(TerminalStamp? Terminal, LoggerPrefix? Logger, bool HasNames)
{
    /// <summary>Whether the name stands last, as in "Distance: 401 mm (left)".</summary>
    private bool EndsInName { get; init; }

    private bool IsInflux { get; init; }

    /// <summary>Whether a dash begins an item of a list, as in ROS's messages, and is no sign.</summary>
    private bool HasLists { get; init; }

    /// <summary>The column of the clock that the frame holds; null if it holds none.</summary>
    public string? ClockName { get; private init; }

    public static LineFrame None { get; } = new(null, null, false);

    /// <summary>The columns that the frame adds after the values, so that those keep their numbers.</summary>
    public IEnumerable<string> LastColumns =>
        new[] { ClockName, HasNames ? Columns.ColumnNames.Speaker : null }.OfType<string>();

    public static LineFrame Detect(IReadOnlyList<string> head)
    {
        var frame = new LineFrame(TerminalStamp.Detect(head), null, false);
        string[] WithDigits() =>
            [.. frame.BodiesOf(head).Where(body => body.Any(char.IsAsciiDigit) && !LoggerPrefix.IsBootMessage(body))];
        string[] unframed = WithDigits(),
            lines = [.. unframed.Where(line => !line.StartsWith('#'))],
            points = [.. lines.Where(line => InfluxPoint.IsPoint(line))];
        if (2 * points.Length > lines.Length)
        {
            bool hasClock = points.Any(point => !InfluxPoint.Split(point.ToCharArray()).Clock.IsEmpty);
            return frame with { IsInflux = true, HasNames = true, ClockName = hasClock ? "clock" : null };
        }

        LoggerPrefix? logger = LoggerPrefix.Detect(unframed);
        frame = frame with { Logger = logger, ClockName = logger?.ClockName };
        string[] bodies = WithDigits();
        string[] unsigned = [.. (frame with { HasLists = true }).BodiesOf(head)];
        bool endsInName = EndInTurns(bodies);
        return frame with
        {
            HasNames = frame.Logger is not null || 2 * bodies.Count(SensorName().IsMatch) > bodies.Length || endsInName,
            EndsInName = endsInName,
            HasLists =
                unsigned
                    .Zip(unsigned.Skip(1))
                    .Count(pair => pair.First.TrimEnd().EndsWith(':') && LabelPaths.IsItem(pair.Second)) > 1,
        };
    }

    public IEnumerable<string> BodiesOf(IEnumerable<string> lines) =>
        lines.Select(line => Split(line).Body.ToString()).Where(body => !string.IsNullOrWhiteSpace(body));

    public FramedLine Split(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> stamp = default;
        var line = new FramedLine { Body = Terminal is null ? text : Terminal.Split(text, out stamp), Stamp = stamp };
        if (IsInflux)
        {
            FramedLine point = InfluxPoint.IsPoint(line.Body) ? InfluxPoint.Split(line.Body.ToArray()) : default;
            return point with { Stamp = stamp };
        }

        if (Logger is not null)
        {
            Match prefix = Logger.Pattern.Match(line.Body.ToString());
            line.Clock = prefix.Groups["clock"].ValueSpan;
            line.Name = prefix.Groups["tag"].ValueSpan;
            line.Body =
                !prefix.Success || LoggerPrefix.IsBootMessage(line.Body)
                    ? default
                    : WithoutAccuracy(line.Body[prefix.Length..]);
        }

        if (HasNames && SensorName().Match(line.Body.ToString()) is { Success: true } named)
        {
            line.Name = named.Groups["name"].ValueSpan;
            line.Body = line.Body[named.Length..];
        }

        if (EndsInName && LastName().Match(line.Body.ToString()) is { Success: true } last)
        {
            line.Name = last.Groups["name"].ValueSpan;
            line.Body = line.Body[..last.Index];
        }

        line.Body = HasLists && LabelPaths.IsItem(line.Body) ? line.Body : SplitNumbers.Join(line.Body);
        return line;
    }

    /// <summary>A remark such as "(near)" stays the same for a while, and sensors take turns.</summary>
    private static bool EndInTurns(string[] bodies)
    {
        string[] names =
        [
            .. bodies.Select(body => LastName().Match(body).Groups["name"].Value).Where(name => name.Length > 0),
        ];
        return 2 * names.Zip(names.Skip(1)).Count(pair => pair.First != pair.Second) > bodies.Length;
    }

    [GeneratedRegex(@" *[(\[](?<name>[A-Za-z][\w -]{0,40})[)\]] *$")]
    private static partial Regex LastName();

    /// <summary>ESPHome ends a state with "with 2 decimals of accuracy".</summary>
    public static ReadOnlySpan<char> WithoutAccuracy(ReadOnlySpan<char> body) =>
        body.EndsWith(" decimals of accuracy") && body.LastIndexOf(" with ") is > 0 and int end ? body[..end] : body;

    /// <summary>
    /// A name in quotes or brackets, an MQTT topic, or words that are set off from a second label.
    /// </summary>
    [GeneratedRegex(
        """
            ^[ ]*(?:\[(?:DEBUG|INFO|WARN(?:ING)?|ERROR)\][ ]*)?(?!\[(?:DEBUG|INFO|WARN(?:ING)?|ERROR)\])(?:
              '(?<name>[^']{1,80})'[ ]*(?:-[ ]|:|>>)
            | (?<name>[A-Za-z][\w/.\#+-]{0,80})(?=[ ]+\{")
            | \[(?<name>[A-Za-z][^\[\]:=,]{0,40})\]:?
            | (?<name>[A-Za-z\#](?:[\w\ /\#-]{0,40}\w)?)(?::|[ ]-[ ]|[ ]->|[ ]\|)(?![ ]*(?:nan|inf|ovf)\b)(?=[ ]*\p{L}[\p{L}\ ()_]{0,40}(?:[:=]|[ ]-?[0-9]))
            | (?<name>[A-Za-z][A-Za-z_]{0,20}[ ]?\#?[0-9]{1,3})(?::|[ ]-[ ])(?=[ ]*\p{L})
            )[ ]*
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex SensorName();
}
