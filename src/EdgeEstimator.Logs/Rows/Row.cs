namespace EdgeEstimator.Logs.Rows;

/// <summary>
/// A row as numbers. A source hands out the same one again and again, so whoever keeps a row copies it.
/// </summary>
internal sealed record Row(double[] Numbers)
{
    public long Line { get; set; }

    /// <summary>In seconds; NaN if the row has none.</summary>
    public double Stamp { get; set; }

    /// <summary>The number that captured telemetry gives its tick.</summary>
    public double Tick { get; set; }

    public string? Series { get; set; }

    public Row Copy() => this with { Numbers = [.. Numbers] };
}
