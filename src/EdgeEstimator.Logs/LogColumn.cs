using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs;

/// <summary>A column of readings.</summary>
public sealed partial class LogColumn
{
    internal LogColumn(Column column)
    {
        (Title, Unit) = (column.Title, column.Unit);
        Axis = PlaceColumns.AxisOf(column.Label);
        Match end = TrailingUnit().Match(column.Label);
        string bare =
            end.Success && Unit is not null && Units.Find(end.Groups[1].Value) == Unit
                ? column.Label[..end.Index]
                : column.Label;
        Quantity = SaysNothing().IsMatch(bare) ? column.Series : bare;
    }

    /// <summary>What messages call it: its name in quotes, or its number.</summary>
    public string Title { get; }

    /// <summary>Its name without the unit; null if it has none, or one such as "value" that says nothing.</summary>
    public string? Quantity { get; }

    /// <summary>The coordinate that its name speaks of: x, y, z, latitude, longitude or altitude; or null.</summary>
    public string? Axis { get; }

    /// <summary>The unit that is written after its numbers or in its name, if any.</summary>
    public string? Unit { get; }

    [GeneratedRegex(@"[ _/]*[ _/(\[]([^ _/()\[\]]+)[)\]]?$")]
    private static partial Regex TrailingUnit();

    [GeneratedRegex(
        @"^_?(?:reading[0-9]*|value|(?:sending )?state|data|)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SaysNothing();
}
