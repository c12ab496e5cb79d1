namespace EdgeEstimator.Logs.Wire;

/// <summary>What a printed line says besides its numbers.</summary>
/// <param name="Labels">A hash of its labels and its unit.</param>
/// <param name="Remark">A hash of a lone longer word after its last number, such as "near", which may change, or 0.</param>
/// <param name="SoundsLikeMessage">Whether it has a word such as "failed" or "starting".</param>
internal readonly record struct LineShape(int Labels, int Remark, bool SoundsLikeMessage);
