namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// Puts the labels of what a value lies within before its own, as in "pose.position.x". Braces nest values within a line,
/// and indentation nests lines. In "Rotation X: 1, Y: 2" the first axis lends its word to the others.
/// </summary>
internal sealed class LabelPaths
{
    private const int Deepest = 16;
    private const int LongestPath = 256;

    /// <summary>A level that a brace has opened on this line, and no indentation ends.</summary>
    private const int ByBrace = int.MaxValue;

    private readonly char[] _path = new char[LongestPath];
    private readonly (int Indent, int End)[] _levels = new (int, int)[Deepest];
    private char[] _line = new char[1024];
    private int _depth;
    private int _length;

    private int PathLength => _depth == 0 ? 0 : _levels[_depth - 1].End;

    /// <summary>The line with full labels. It holds until the next call, which may be for the same line again.</summary>
    public ReadOnlySpan<char> Qualify(ReadOnlySpan<char> line)
    {
        int indent = line.IndexOfAnyExcept(" \t-");
        while (_depth > 0 && _levels[_depth - 1].Indent >= indent)
        {
            _depth--;
        }

        if (
            indent < 0
            || (
                _depth == 0
                && line.Count('{') < 2
                && !line.Contains("X:", StringComparison.OrdinalIgnoreCase)
                && line.TrimEnd(" {") is not [.., ':']
            )
        )
        {
            return line;
        }

        _length = 0;
        ReadOnlySpan<char> lent = default;
        for (int end; (end = line.IndexOfAny(":,}")) >= 0; line = line[(end + 1)..])
        {
            int start = line[..end].LastIndexOf('{') + 1;
            ReadOnlySpan<char> label = line[start..end].TrimStart(" \t-\"'"),
                rest = line[(end + 1)..].Trim();
            bool isLabel = line[end] == ':' && label is [char first, ..] && (char.IsLetter(first) || first == '_');
            Append(line[..(end - label.Length)]);
            Append(isLabel ? _path.AsSpan(0, PathLength) : default);
            Append(isLabel && label is ['Y' or 'y' or 'Z' or 'z'] ? lent : default);
            Append(line[(end - label.Length)..(end + 1)]);
            lent = isLabel && label is [_, .., ' ', 'X' or 'x'] ? label[..^1] : lent;
            _depth -= line[end] == '}' && _depth > 0 && _levels[_depth - 1].Indent == ByBrace ? 1 : 0;
            if (isLabel && rest is ([] or ['{', ..]))
            {
                Enter(label.TrimEnd("\"' "), rest.Length > 1 ? ByBrace : indent);
            }
            else if (isLabel)
            {
                // A colon within the value, as in a time of day, begins no label.
                int valueEnd = line[(end + 1)..].IndexOfAny(",}{") is >= 0 and int found
                    ? end + found
                    : line.Length - 1;
                Append(line[(end + 1)..(valueEnd + 1)]);
                end = valueEnd;
            }
        }

        Append(line);
        return _line.AsSpan(0, _length);
    }

    private void Enter(ReadOnlySpan<char> label, int indent)
    {
        int end = PathLength + label.Length;
        if (_depth < Deepest && end < LongestPath)
        {
            label.CopyTo(_path.AsSpan(PathLength));
            _path[end] = '.';
            _levels[_depth++] = (indent, end + 1);
        }
    }

    private void Append(ReadOnlySpan<char> text)
    {
        if (_length + text.Length > _line.Length)
        {
            Array.Resize(ref _line, 2 * (_length + text.Length));
        }

        text.CopyTo(_line.AsSpan(_length));
        _length += text.Length;
    }
}
