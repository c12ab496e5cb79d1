namespace EdgeEstimator.Logs;

/// <summary>Which mark comes before a number's decimals. The other one may group its thousands.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}
