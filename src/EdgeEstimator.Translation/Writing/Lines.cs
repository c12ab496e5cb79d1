using System.Text;

namespace EdgeEstimator.Translation.Writing;

/// <summary>Indented lines of C, broken where they are long.</summary>
internal sealed class Lines
{
    private const int Width = 120;

    /// <summary>Where a line may be broken, the most willing first. It breaks at the space.</summary>
    private static readonly string[] Joints = [" : ", " ? ", ", ", " || ", " && ", " < ", " <= ", " + ", " - ", " * "];

    private readonly StringBuilder _text = new();
    private int _depth;

    /// <summary>A declaration, with a pointer's star beside the name.</summary>
    public static string Typed(string type, string name) => type.EndsWith('*') ? type + name : $"{type} {name}";

    public void Add(string line)
    {
        for (int indent = 4 * _depth, further = indent + 4; ; indent = further)
        {
            int end = line.Length + indent <= Width ? -1 : BestBreak(line, Width - indent);
            _text.Append(' ', indent).Append(end < 0 ? line : line[..end]).Append('\n');
            if (end < 0)
            {
                return;
            }

            line = line[(end + 1)..];
        }
    }

    /// <summary>Lines that stay as they are.</summary>
    public void Verbatim(string text) => _text.Append(text.ReplaceLineEndings("\n")).Append('\n');

    public void Comment(params IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            _text.Append(' ', 4 * _depth).Append("// ").Append(line).Append('\n');
        }
    }

    /// <summary>A blank line, unless a block has just begun or there is one already.</summary>
    public void Gap() => _text.Append(_text.Length < 2 || _text[^2] is '\n' or '{' ? "" : "\n");

    public void Block(string header, Action body, string close = "}")
    {
        Add($"{header} {{".TrimStart());
        _depth++;
        body();
        _depth--;
        if (close != "")
        {
            Add(close);
        }
    }

    public override string ToString() => _text.ToString();

    /// <summary>The last of the most willing joints within the fewest brackets, or -1.</summary>
    private static int BestBreak(string line, int room)
    {
        (int Depth, int Joint, int Before) best = (int.MaxValue, 0, 1);
        for (int at = 0, depth = 0; at < room; at++)
        {
            depth +=
                line[at] is '(' or '[' ? 1
                : line[at] is ')' or ']' ? -1
                : 0;
            int joint = Array.FindIndex(Joints, each => line.AsSpan(at).StartsWith(each));
            if (joint >= 0 && at > room / 3 && (depth, joint, -at).CompareTo(best) < 0)
            {
                best = (depth, joint, -line.IndexOf(' ', at));
            }
        }

        return -best.Before;
    }
}
