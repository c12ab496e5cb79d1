namespace EdgeEstimator.Logs.Formats;

/// <summary>A log rewritten with one row a line, and the sentence that tells the user so.</summary>
internal sealed record Conversion(MemoryStream Text, string Remark);
