using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// A line of InfluxDB's line protocol: a measurement with its tags, a space, the fields, and perhaps a space and a time
/// stamp. A backslash escapes the next character, and a field that is text stands in quotes.
/// </summary>
internal static partial class InfluxPoint
{
    private const string Name = @"(?:\\.|[^\\ ,=])+";
    private const string Field =
        Name + @"=(?:""(?:\\.|[^\\""])*""|[-+]?[0-9.]+(?:[eE][-+]?[0-9]+|[iu])?|[tT](?:rue|RUE)?|[fF](?:alse|ALSE)?)";

    /// <summary>"Distance d=12" is a point too, so one must have a tag, a time stamp or an integer's suffix to be taken for one.</summary>
    public static bool IsPoint(ReadOnlySpan<char> line) => line.Contains('=') && Point().IsMatch(line);

    /// <summary>Takes a point apart where it lies. The body is its numbers, as any other labelled line has them.</summary>
    public static FramedLine Split(Span<char> point)
    {
        point = point.Trim();
        Span<char> series = Take(ref point, ' '),
            fields = Take(ref point, ' ', inFields: true),
            body = fields;
        int length = 0;
        while (!fields.IsEmpty)
        {
            Span<char> key = Unescaped(Take(ref fields, '=')),
                value = Take(ref fields, ',', inFields: true).TrimEnd("iu");
            if (value[0] is '-' or '+' or '.' or (>= '0' and <= '9'))
            {
                foreach (char letter in key)
                {
                    body[length++] = letter is ',' or '=' or ':' or ';' or '|' or '"' ? ' ' : letter;
                }

                body[length++] = '=';
                value.CopyTo(body[length..]);
                length += value.Length;
                body[length..(fields.IsEmpty ? length : ++length)].Fill(',');
            }
        }

        return new FramedLine
        {
            Name = Unescaped(series),
            Body = body[..length],
            Clock = point,
        };
    }

    /// <summary>Gives the text up to a mark that is neither escaped nor in a field's quotes, and leaves what follows.</summary>
    private static Span<char> Take(scoped ref Span<char> text, char mark, bool inFields = false)
    {
        int end = 0;
        for (bool isQuoted = false; end < text.Length && (isQuoted || text[end] != mark); end++)
        {
            isQuoted ^= inFields && text[end] == '"' && (isQuoted || end == 0 || text[end - 1] == '=');
            end += text[end] == '\\' ? 1 : 0;
        }

        Span<char> taken = text[..Math.Min(end, text.Length)];
        text = text[Math.Min(end + 1, text.Length)..];
        return taken;
    }

    private static Span<char> Unescaped(Span<char> text)
    {
        int length = 0;
        for (int at = 0; at < text.Length; at++)
        {
            text[length++] = text[text[at..] is ['\\', ' ' or ',' or '=' or '\\', ..] ? ++at : at];
        }

        return text[..length];
    }

    [GeneratedRegex(
        $@"^ *(?!#)(?:\\.|[^\\ ,])+(?:(?:,{Name}={Name})+ {Field}(?:,{Field})*(?: -?[0-9]{{1,19}})?| {Field}(?:,{Field})*(?: [0-9]{{10,19}}|(?<==-?[0-9]+[iu]))) *$"
    )]
    private static partial Regex Point();
}
