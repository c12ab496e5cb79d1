using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeEstimator.Design.Models.Files;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating;

/// <summary>
/// What <c>design</c> prints. Each fact is added once, with a JSON key and a title, and comes out in both forms.
/// </summary>
internal sealed class DesignReport
{
    private readonly JsonObject _json = [];
    private readonly StringBuilder _text = new();

    public static DesignReport Of(Model model)
    {
        var report = new DesignReport();
        ModelInfo info = model.Info;
        report.Add("estimator", "Estimator", model.Definition.Settings.Kind.Word());
        report.Add("plant", "Plant", model.Definition.Plant.Kind.Word());
        report.Add("states", "States", [.. Enumerable.Range(0, info.StateCount).Select(info.Name)]);
        if (model.Definition.Sensor.Unit is { } unit)
        {
            report.Add("unit", "Unit", unit);
        }

        report.Add("period", "Period (s)", model.Definition.Period);
        report.Add("stale_after", "Stale after (samples)", info.StaleAfter);
        report.Add("fingerprint", "Fingerprint", info.Fingerprint.ToString("X8", CultureInfo.InvariantCulture));
        report.Add("memory_bytes", "Memory on .NET (bytes)", MeasureMemory(model));
        model.Design.Describe(report);
        report._json["warnings"] = new JsonArray([.. model.Design.Warnings.Select(warning => (JsonNode)warning)]);
        return report;
    }

    public void Add(string key, string title, string value) => AddLine(key, title, value, value);

    public void Add(string key, string title, double value) => AddLine(key, title, Json(value), Text(value));

    public void Add(string key, string title, string[] values) =>
        AddLine(key, title, new JsonArray([.. values.Select(value => (JsonNode)value)]), string.Join(", ", values));

    public void Add(string key, string title, Vector<double> values) =>
        AddLine(key, title, new JsonArray([.. values.Select(Json)]), string.Join(", ", values.Select(Text)));

    public void Add(string key, string title, Matrix<double> matrix)
    {
        double[][] rows = matrix.ToRowArrays();
        _json[key] = new JsonArray([.. rows.Select(row => new JsonArray([.. row.Select(Json)]))]);
        AddGrid(title, [.. rows.Select(row => row.Select(Text).ToArray())]);
    }

    /// <summary>Adds a table, which is a list of objects in the JSON.</summary>
    public void Add(string key, string title, string[] columns, IReadOnlyList<double[]> rows)
    {
        _json[key] = new JsonArray([
            .. rows.Select(row => new JsonObject(
                columns.Zip(row, (column, value) => KeyValuePair.Create(column, Json(value)))
            )),
        ]);
        AddGrid(title, [columns, .. rows.Select(row => row.Select(Text).ToArray())]);
    }

    public string ToText() => _text.ToString();

    public string ToJson() => _json.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";

    /// <summary>What one more estimator allocates; the first also pays for the runtime's own start-up.</summary>
    private static long MeasureMemory(Model model)
    {
        model.CreateEstimator();
        long before = GC.GetAllocatedBytesForCurrentThread();
        model.CreateEstimator();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static JsonNode? Json(double value) => double.IsFinite(value) ? JsonValue.Create(value) : null;

    private static string Text(double value) =>
        value.ToString(Math.Abs(value) is >= 1e5 and < 1e9 ? "F0" : "G5", CultureInfo.InvariantCulture);

    private void AddLine(string key, string title, JsonNode? json, string text)
    {
        _json[key] = json;
        _text.Append(title.PadRight(32)).Append(' ').Append(text).Append('\n');
    }

    private void AddGrid(string title, string[][] cells)
    {
        _text.Append('\n').Append(title).Append('\n');
        foreach (string[] row in cells)
        {
            _text
                .AppendJoin(
                    "",
                    row.Select((cell, column) => cell.PadLeft(cells.Max(other => other[column].Length) + 3))
                )
                .Append('\n');
        }
    }
}
