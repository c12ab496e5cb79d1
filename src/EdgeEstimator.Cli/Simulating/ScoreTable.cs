using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeEstimator.Design;

namespace EdgeEstimator.Cli.Simulating;

/// <summary>What <c>simulate</c> prints: a row for each estimator and quantity, the same quantities together.</summary>
internal sealed class ScoreTable(IEnumerable<EstimatorScore> scores)
{
    private static readonly Column[] Columns =
    [
        new("rms_error", "rms error", "G4", row => Math.Sqrt(row.MeanSquare)),
        new("mean_square", "mean square", "G4", row => row.MeanSquare),
        new("median_error", "median", "G3", row => row.Median),
        new("gap_rms_error", "rms in gaps", "G4", row => Math.Sqrt(row.GapMeanSquare), Optional: true),
        new("within_two_sd", "within 2 sd", "0.0%", row => row.Coverage),
        new("no_estimate", "no estimate", "0.0%", row => row.ShareWithoutEstimate, Optional: true),
        new("runs_flagged", "runs flagged", "0.0%", row => row.FlaggedShare, Optional: true),
        new("ns_per_step", "ns/step", "0", row => row.StepNanoseconds),
        new("return_jump", "jump on return", "G4", row => Math.Sqrt(row.ReturnMeanSquare), Optional: true),
    ];

    private readonly EstimatorScore[] _rows = [.. scores.GroupBy(row => row.State).SelectMany(rows => rows)];

    /// <summary>An optional column is left out while it has nothing to say.</summary>
    public string ToText()
    {
        Column[] shown = [.. Columns.Where(column => !column.Optional || _rows.Any(row => column.Value(row) > 0))];
        string[][] cells =
        [
            ["state", "estimator", .. shown.Select(column => column.Title)],
            .. _rows.Select(row =>
                (string[])[row.State, row.Estimator, .. shown.Select(column => Text(column.Value(row), column.Format))]
            ),
        ];
        string Padded(string cell, int column)
        {
            int width = cells.Max(line => line[column].Length);
            return column < 2 ? cell.PadRight(width) : cell.PadLeft(width);
        }

        return string.Concat(cells.Select(line => string.Join("  ", line.Select(Padded)) + "\n"));
    }

    public string ToJson() =>
        new JsonArray([
            .. _rows.Select(row => new JsonObject([
                new("state", row.State),
                new("estimator", row.Estimator),
                .. Columns.Select(column =>
                    KeyValuePair.Create(
                        column.Key,
                        double.IsFinite(column.Value(row)) ? (JsonNode?)column.Value(row) : null
                    )
                ),
            ])),
        ]).ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";

    private static string Text(double value, string format) =>
        double.IsNaN(value) ? "-" : value.ToString(format, CultureInfo.InvariantCulture);

    private sealed record Column(
        string Key,
        string Title,
        string Format,
        Func<EstimatorScore, double> Value,
        bool Optional = false
    );
}
