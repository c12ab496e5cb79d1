using System.Globalization;
using System.Text;

namespace EdgeEstimator.Design.Estimating.CodeGeneration;

/// <summary>Writes indented C#. Text from a model reaches it only as numbers and checked names.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _wantsGap;
    private bool _atBlockStart = true;

    /// <summary>A double that reads back with the same bits.</summary>
    public static string Literal(double value)
    {
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        return double.IsNaN(value) ? "double.NaN"
            : double.IsInfinity(value) ? (value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity")
            : text.AsSpan().ContainsAny('.', 'E') ? text
            : text + ".0";
    }

    public static string Literal(IEnumerable<double> values) =>
        values.Any() ? $"new double[] {{ {string.Join(", ", values.Select(Literal))} }}" : "new double[0]";

    public static string Literal(bool value) => value ? "true" : "false";

    public static string Literal(ReadingScreen screen) =>
        screen is { Minimum: -ReadingScreen.Limit, Maximum: ReadingScreen.Limit, FailureCodes: [] }
            ? "new ReadingScreen()"
            : $"new ReadingScreen({Literal(screen.Minimum)}, {Literal(screen.Maximum)}, {Literal(screen.FailureCodes)})";

    /// <summary>The expression that rebuilds a model's description.</summary>
    public static string Literal(ModelInfo info)
    {
        string names = string.Join(", ", Enumerable.Range(0, info.StateCount).Select(i => $"\"{info.Name(i)}\""));
        return $"new ModelInfo(new string[] {{ {names} }}, {info.ChannelCount}, {info.InputCount}, {info.PeriodMicroseconds}, {info.StaleAfter}, {Literal(info.Screen)}, 0x{info.Fingerprint:X8}u)";
    }

    public void Line(string text)
    {
        if (_wantsGap && !_atBlockStart && !text.StartsWith("else", StringComparison.Ordinal))
        {
            _text.Append('\n');
        }

        _wantsGap = _atBlockStart = false;
        _text.Append(' ', 4 * _depth).Append(text).Append('\n');
    }

    /// <summary>Asks for a blank line before whatever comes next in this block.</summary>
    public void Gap() => _wantsGap = true;

    public void Comment(string text)
    {
        Gap();
        Line("// " + text);
    }

    public void Summary(string text)
    {
        Gap();
        Line($"/// <summary>{text}</summary>");
    }

    public void Block(string header, Action body, string close = "}")
    {
        Line(header);
        Line("{");
        _atBlockStart = true;
        _depth++;
        body();
        _depth--;
        _wantsGap = false;
        Line(close);
        Gap();
    }

    public override string ToString() => _text.ToString();
}
