namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// Puts the labels of what a value lies within before its own, as in "pose.position.x". Braces nest values within a line,
/// and indentation nests lines. In "Rotation X: 1, Y: 2" the first axis lends its word to the others.
/// </summary>
internal sealed class LabelPaths
{
    private const int Deepest = 16;
    private const int LongestPath = 256;

    /// <summary>Less the braces that are open, this marks a level that a brace has opened on this line.</summary>
    private const int ByBrace = int.MaxValue;

    private readonly char[] _path = new char[LongestPath];
    private readonly Level[] _levels = new Level[Deepest];
    private char[] _line = new char[1024];
    private int _depth;
    private int _length;
    private bool _hasChanged;

    /// <summary>The hash of the last indented label, if it stood within no other.</summary>
    private int? _loose;

    private int PathLength => _depth == 0 ? 0 : _levels[_depth - 1].End;

    public static bool IsItem(ReadOnlySpan<char> line) => line.TrimStart() is ['-', ' ', not ' ', ..];

    /// <summary>What the last line gave, for a reader that has put it back.</summary>
    public ReadOnlySpan<char> Again(ReadOnlySpan<char> line) => _hasChanged ? _line.AsSpan(0, _length) : line;

    /// <summary>The line with full labels. It holds until the next call.</summary>
    public ReadOnlySpan<char> Qualify(ReadOnlySpan<char> line)
    {
        _hasChanged = false;
        int indent = line.IndexOfAnyExcept(" \t-");
        while (_depth > 0 && _levels[_depth - 1].Indent >= indent)
        {
            _depth--;
        }

        CloseIfRepeated(line, indent);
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

        (_length, _hasChanged) = (0, true);
        if (_depth > 0 && IsItem(line) && !line.Contains(':'))
        {
            Span<char> number = stackalloc char[11];
            (++_levels[_depth - 1].Items).TryFormat(number, out int digits, provider: null);
            Append(_path.AsSpan(0, PathLength));
            Append(number[..digits]);
            Append(":");
            Append(line.TrimStart()[1..]);
            return Again(line);
        }

        int braces = 0;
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
            braces += line[..end].Count('{');
            _depth -= line[end] == '}' && _depth > 0 && _levels[_depth - 1].Indent == ByBrace - braces ? 1 : 0;
            braces -= line[end] == '}' && braces > 0 ? 1 : 0;
            if (isLabel && rest is ([] or ['{', ..]))
            {
                Enter(label.TrimEnd("\"' "), rest.Length > 1 ? ByBrace - braces - 1 : indent);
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

    /// <summary>A label comes only once within another. If it comes again, what stood above it was a mere message.</summary>
    private void CloseIfRepeated(ReadOnlySpan<char> line, int indent)
    {
        if (indent > 0 && line.IndexOfAny(':', '=') is var end && end > indent && !IsItem(line))
        {
            int label = string.GetHashCode(line[..end]);
            if (_depth > 0)
            {
                ref Level level = ref _levels[_depth - 1];
                _depth -= label == (level.FirstLabel ?? _loose) ? 1 : 0;
                level.FirstLabel ??= label;
            }

            _loose = _depth == 0 ? label : null;
        }
    }

    private void Enter(ReadOnlySpan<char> label, int indent)
    {
        int end = PathLength + label.Length;
        if (_depth < Deepest && end < LongestPath)
        {
            label.CopyTo(_path.AsSpan(PathLength));
            _path[end] = '.';
            _levels[_depth++] = new Level { Indent = indent, End = end + 1 };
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

    private struct Level
    {
        public int Indent,
            End,
            Items;
        public int? FirstLabel;
    }
}
