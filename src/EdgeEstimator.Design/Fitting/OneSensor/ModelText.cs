using System.Globalization;
using System.Text;
using EdgeEstimator.Design.Models.Files;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>Writes a model file, line by line.</summary>
internal sealed class ModelText
{
    private readonly StringBuilder _text = new();

    /// <param name="heading">The first line's comment.</param>
    /// <param name="unit">The unit of the readings, if they have one.</param>
    public ModelText(string heading, string? unit)
    {
        // A unit with a rate in it cannot take another, so its numbers stand alone.
        Unit = unit is not null && (unit.Contains('/') || unit.Contains('"') || unit.Contains('\\')) ? null : unit;
        _text.Append("# ").Append(Plain(heading)).Append('\n');
    }

    public string? Unit { get; }

    public static string Number(double value) =>
        value
            .ToString(Math.Abs(value) is >= 1e15 ? "0.0###############e0" : "R", CultureInfo.InvariantCulture)
            .Replace('E', 'e');

    public static string Time(double seconds) =>
        seconds < 1 ? $"\"{Number(FittedModel.Round(seconds * 1e3, 9))} ms\"" : $"\"{Number(seconds)} s\"";

    public static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(c => char.IsControl(c) || c is '"' or '\\' ? $"\\u{(int)c:X4}" : $"{c}"))}\"";

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    public string Quantity(double value, int perSecond, int digits = 4) =>
        Unit is null
            ? Number(FittedModel.Round(value, digits))
            : $"\"{Number(FittedModel.Round(value, digits))} {Quantities.WithRate(Unit, perSecond)}\"";

    public void Section(string name, string? comment = null)
    {
        _text.Append('\n');
        Line($"[{name}]", comment);
    }

    public void Key(string key, string value, string? comment = null) => Line($"{key} = {value}", comment);

    /// <summary>Writes a size, unless it is zero.</summary>
    public void Stated(string key, double value, int perSecond, string comment)
    {
        if (value > 0)
        {
            Key(key, Quantity(value, perSecond), comment);
        }
    }

    public override string ToString() => _text.ToString();

    /// <summary>Names come from the user's log, and must not end the comment that they stand in.</summary>
    private static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c));

    private void Line(string text, string? comment) =>
        _text.Append(comment is null ? text : $"{text.PadRight(31)} # {Plain(comment)}").Append('\n');
}
