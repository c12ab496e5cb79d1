namespace EdgeEstimator.Design.Models;

/// <summary>
/// A definition that its estimator cannot use. The problem continues a sentence that starts with the key.
/// </summary>
internal sealed class ModelException(string key, string problem) : Exception($"{key} {problem}")
{
    public string Key => key;

    public string Problem => problem;
}
